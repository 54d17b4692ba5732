"""Finds JELP's formulas in a document, and re-enters those that Calc did not recognise when it loaded them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from . import FUNCTIONS

_FORMULA_CELLS = 16
PREFIX = "ORG.JELP.IMPL."
QUOTED = r'"[^"]*"' + r"|'[^']*'"
# Excel saves a call to its add-in as [1]!NAME, which Calc shows with the add-in's path.
_LINK = r"\[\d+\]!|'[^']*jelp[^']*\.xlam'[#!]|_xludf\."
_CALL = re.compile(rf"(?<![\w.#!])(?:{_LINK})?({'|'.join(FUNCTIONS)})(?=\s*\()|{QUOTED}", re.IGNORECASE)
_MENTION = re.compile("|".join(FUNCTIONS), re.IGNORECASE)


def jelp_formulas(document: Any) -> Iterator[tuple[Any, int, int, str]]:
    """(sheet, column, row, text) for each formula that may call JELP. Nothing is calculated."""
    for sheet in document.Sheets:
        for block in sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses:
            cells = sheet.getCellRangeByPosition(block.StartColumn, block.StartRow, block.EndColumn, block.EndRow)
            for row, texts in enumerate(cells.getFormulaArray(), block.StartRow):
                for column, text in enumerate(texts, block.StartColumn):
                    if _MENTION.search(text):
                        yield sheet, column, row, text


def qualified(text: str) -> str:
    return _CALL.sub(lambda match: PREFIX + match[1].upper() if match[1] else match[0], text)


def repair(document: Any) -> int:
    """Returns how many formulas were re-entered."""
    changes = [
        (sheet, column, row, mended)
        for sheet, column, row, text in jelp_formulas(document)
        if (mended := qualified(text)) != text
    ]
    count = 0
    for sheet, column, row, text in changes:
        cell = sheet.getCellByPosition(column, row)
        if text.startswith("{"):
            array = sheet.createCursorByRange(cell)
            array.collapseToCurrentArray()
            if (array.RangeAddress.StartColumn, array.RangeAddress.StartRow) != (column, row):
                continue
            array.setArrayFormula(text[1:-1])
        else:
            cell.setFormula(text)
        count += 1
    return count
