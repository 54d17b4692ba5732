"""Finds what python-calamine reads as blank: error cells, and formulas saved without a result.

The same pass refuses a sheet too large to hold, before calamine tries to.
"""

import io
import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from .grid import UNCALCULATED, CellError, check_size, column_index

Errors = dict[tuple[int, int], CellError]

_SUSPECT = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[ >/]""")
_WIDE_CELL = re.compile(rb""" r=["']([A-Z]{2,3})\d+["'][^>]*(?<!/)>""")
_ROW_NUMBER = re.compile(rb""" r=["'][A-Z]+(\d+)["'][^>]*(?<!/)>""")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def in_xlsx(archive: ZipFile) -> dict[str, Errors]:
    def targets(part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part)
        links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", name + ".rels")))
        return {
            link.attrib["Id"]: (
                link.attrib["Type"],
                posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))[1:],
            )
            for link in links
        }

    workbook = next(path for kind, path in targets("").values() if kind.endswith("/officeDocument"))
    parts, found = targets(workbook), {}
    for element in ElementTree.fromstring(archive.read(workbook)).iter():
        if _local(element.tag) == "sheet":
            link = next(value for name, value in element.attrib.items() if _local(name) == "id")
            found[element.attrib["name"]] = _in_sheet(element.attrib["name"], archive.read(parts[link][1]))
    return found


def _in_sheet(name: str, xml: bytes) -> Errors:
    if letters := set(_WIDE_CELL.findall(xml)):
        check_size(name, max(map(int, _ROW_NUMBER.findall(xml))), max(column_index(c.decode()) for c in letters) + 1)
    errors: Errors = {}
    if not _SUSPECT.search(xml):
        return errors
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if _local(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            column = column_index(cell.attrib["r"].rstrip("0123456789")) if "r" in cell.attrib else column + 1
            parts = {_local(part.tag): part.text for part in cell}
            if cell.get("t") == "e":
                errors[row, column] = CellError(parts.get("v") or "#VALUE!")
            elif "f" in parts and not parts.get("v") and not (cell.get("t") == "str" and "v" in parts):
                errors[row, column] = UNCALCULATED
        element.clear()
    return errors


def in_ods(archive: ZipFile) -> dict[str, Errors]:
    found: dict[str, Errors] = {}
    errors: Errors = {}
    row = height = width = 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            tag, attributes = _local(element.tag), {_local(k): v for k, v in element.attrib.items()}
            if tag == "table-row":
                rows = range(row, row := row + int(attributes.get("number-rows-repeated", 1)))
                if used := _in_ods_row(element, rows, errors):
                    height, width = row, max(width, used)
                element.clear()
            elif tag == "table":
                check_size(attributes.get("name", ""), height, width)
                found[attributes.get("name", "")], errors = errors, {}
                row = height = width = 0
    return found


def _in_ods_row(element: ElementTree.Element, rows: range, errors: Errors) -> int:
    """Returns how many columns the row uses."""
    column = used = 0
    for cell in element:
        attributes = {_local(name): value for name, value in cell.attrib.items()}
        columns = range(column, column := column + int(attributes.get("number-columns-repeated", 1)))
        if not (len(cell) or "value-type" in attributes or "formula" in attributes):
            continue
        used = column
        check_size("in this file", rows.stop, used)
        is_error = any(_local(name) == "value-type" and value == "error" for name, value in cell.attrib.items())
        if is_error or ("formula" in attributes and "value-type" not in attributes and not len(cell)):
            error = CellError("".join(cell.itertext()) or "#VALUE!") if is_error else UNCALCULATED
            errors.update({(r, c): error for r in rows for c in columns})
    return used
