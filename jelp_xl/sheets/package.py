"""Finishes what openpyxl saved, where it falls short: it stores no formula results and writes rows slowly."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from ..inputs.grid import Rows
from .style import new_workbook, set_value, styled, writable

_ROWS_AT_ONCE = 5000


class Package:
    """A workbook, with formula results and bulk rows to add when it is saved."""

    def __init__(self) -> None:
        self.book: Workbook = new_workbook()
        self._results: dict[Worksheet, dict[str, Any]] = {}
        self._bulk: dict[Worksheet, tuple[str, Iterable[str]]] = {}

    def formula(self, cell: Any, text: str, result: Rows) -> None:
        """Enter a formula with its result, so that a reader without the add-in still shows it."""
        sheet, (height, width) = cell.parent, (len(result), len(result[0]))
        for down, row in enumerate(result):
            for across, value in enumerate(row):
                set_value(cell.offset(down, across), None if value == "" else value)
        end = cell.offset(height - 1, width - 1).coordinate
        cell.value = ArrayFormula(f"{cell.coordinate}:{end}", text) if height * width > 1 else text
        self._results.setdefault(sheet, {})[cell.coordinate] = result[0][0]

    def value_of(self, cell: Any) -> Any:
        """What a spreadsheet would read from the cell."""
        value = self._results.get(cell.parent, {}).get(cell.coordinate, cell.value)
        return unescape(value) if isinstance(value, str) else value

    def style_id(self, sheet: Worksheet, style: str, kind: str = "general", align: str = "") -> int:
        return int(styled(Cell(sheet, 1, 1), style, kind, align).style_id)

    def append_rows(self, sheet: Worksheet, columns: Sequence[tuple[Sequence[Any], int | Sequence[int]]]) -> None:
        """Rows below the sheet's last, from (values, a style id for all or for each) per column."""
        first, count = sheet.max_row + 1, len(columns[0][0])
        dates = self.style_id(sheet, "cell", "yyyy-mm-dd"), self.style_id(sheet, "cell", "yyyy-mm-dd hh:mm")
        corner = f"{get_column_letter(max(len(columns), sheet.max_column))}{first + count - 1}"
        self._bulk[sheet] = corner, _row_xml(columns, first, count, dates)

    def to_bytes(self) -> bytes:
        saved, finished = io.BytesIO(), io.BytesIO()
        self.book.save(saved)
        sheets = {sheet.path[1:]: sheet for sheet in self.book.worksheets}
        with ZipFile(saved) as source, ZipFile(finished, "w", ZIP_DEFLATED, compresslevel=1) as target:
            for name in source.namelist():
                with target.open(name, "w") as part:
                    if name in sheets:
                        part.writelines(map(str.encode, self._finished(sheets[name], source.read(name).decode())))
                    else:
                        part.write(source.read(name))
        return finished.getvalue()

    def _finished(self, sheet: Worksheet, xml: str) -> Iterator[str]:
        def with_result(match: re.Match[str]) -> str:
            result = self._results[sheet][match["cell"]]
            kind, text = (' t="str"', escape(writable(result))) if isinstance(result, str) else ("", repr(result))
            return f'<c r="{match["cell"]}"{match["style"] or ""}{kind}>{match["formula"]}<v>{text}</v></c>'

        pattern = r'<c r="(?P<cell>\w+)"(?P<style> s="\d+")?[^>]*>(?P<formula><f[ >][^<]*</f>)<v ?(?:/>|></v>)</c>'
        xml = re.sub(pattern, with_result, xml)
        if sheet not in self._bulk:
            yield xml
            return
        corner, rows = self._bulk[sheet]
        head, end, tail = xml.partition("</sheetData>")
        yield re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', head, count=1)
        yield from rows
        yield end + tail


def _row_xml(
    columns: Sequence[tuple[Sequence[Any], int | Sequence[int]]], first: int, count: int, dates: tuple[int, int]
) -> Iterator[str]:
    def cell(address: str, value: Any, style: int) -> str:
        if value is None or value == "":
            return f'<c r="{address}" s="{style}"/>'
        if isinstance(value, bool):
            return f'<c r="{address}" s="{style}" t="b"><v>{value:d}</v></c>'
        if isinstance(value, date | time | timedelta):
            value, style = to_excel(value), dates[type(value) is not date]
        if isinstance(value, int | float):
            return f'<c r="{address}" s="{style}"><v>{value!r}</v></c>'
        text = escape(writable(str(value)))
        return f'<c r="{address}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'

    for start in range(0, count, _ROWS_AT_ONCE):
        window = slice(start, start + _ROWS_AT_ONCE)
        numbers = [str(first + row) for row in range(count)[window]]
        parts = [[f'<row r="{number}">' for number in numbers]]
        for index, (values, styles) in enumerate(columns, 1):
            letter = get_column_letter(index)
            each = [styles] * len(numbers) if isinstance(styles, int) else styles[window]
            parts.append(
                [
                    f'<c r="{letter}{number}" s="{style}"><v>{value!r}</v></c>'
                    if type(value) is float
                    else cell(letter + number, value, style)
                    for number, value, style in zip(numbers, values[window], each, strict=True)
                ]
            )
        yield "".join(["".join(row) + "</row>" for row in zip(*parts, strict=True)])
