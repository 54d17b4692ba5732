"""Tells a blank cell from a zero.

Calc hands a function 0.0 for a reference to one blank cell, and does not say which formula is calling. So when
a zero arrives, the document is searched for a call that refers to a blank cell there and agrees in the rest.
"""

from __future__ import annotations

import re
import time
from functools import lru_cache
from typing import Any

from .formulas import PREFIX, QUOTED, jelp_formulas

_BLANK, _UNKNOWN = "blank", "unknown"
_TOKEN = re.compile(rf"{QUOTED}|{re.escape(PREFIX)}(\w+)\s*\(|[(){{}};]")
_CELL = re.compile(r"(?:\$?('.+'|[^.'$:()]+)\.)?\$?([A-Z]{1,3})\$?(\d+)")
# With many formulas, one search serves a whole recalculation: calls that follow each other this closely.
_MANY, _SAME_RECALCULATION = 50, 0.005


@lru_cache(maxsize=100_000)
def calls_in(formula: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """(function, argument texts) for each JELP call."""
    calls = []
    open_calls: list[tuple[str | None, list[int]]] = []
    for token in _TOKEN.finditer(formula):
        if token[0][-1] in "({":
            open_calls.append((token[1], [token.end()]))
        elif token[0] in ";)}" and open_calls:
            name, starts = open_calls[-1]
            starts.append(token.end())
            if token[0] != ";":
                open_calls.pop()
                texts = tuple(formula[starts[at] : starts[at + 1] - 1].strip() for at in range(len(starts) - 1))
                calls += [(name, texts)] if name else []
    return tuple(calls)


def _constant(document: Any, sheet: Any, text: str) -> float | str:
    """An argument's value where it can be known without calculating anything."""
    if re.fullmatch(r"-?[\d.]+(E[-+]?\d+)?", text):
        return float(text)
    cell = None
    if match := _CELL.fullmatch(text):
        name = re.sub(r"^'|'$", "", match[1] or "").replace("''", "'")
        if not name or document.Sheets.hasByName(name):
            cell = (document.Sheets.getByName(name) if name else sheet).getCellRangeByName(match[2] + match[3])
    elif re.fullmatch(r"[\w.]+", text):
        names = next((names for names in (sheet.NamedRanges, document.NamedRanges) if names.hasByName(text)), None)
        cell = names.getByName(text).getReferredCells() if names is not None else None
    kind = cell.Type.value if hasattr(cell, "Type") and cell is not None else None
    return _BLANK if kind == "EMPTY" else cell.Value if kind == "VALUE" and cell is not None else _UNKNOWN


class BlankFinder:
    def __init__(self) -> None:
        self._document: Any = None
        self._calls: set[tuple[str, tuple[float | str, ...]]] = set()
        self._good_until = 0.0

    def restored(self, document: Any, function: str, arguments: tuple[Any, ...]) -> list[Any]:
        """The arguments, with "" for each zero that is really a blank."""
        if time.monotonic() > self._good_until:
            self._document = None
        if 0.0 not in arguments:
            return list(arguments)
        if self._document is None or self._document != document:
            self._search(document)
        for name, known in self._calls:
            pairs = list(zip(known, arguments))
            if name == function and all(k == _UNKNOWN or a == (0.0 if k == _BLANK else k) for k, a in pairs):
                return ["" if k == _BLANK else a for k, a in pairs] + list(arguments[len(pairs) :])
        return list(arguments)

    def call_ended(self) -> None:
        self._good_until = time.monotonic() + _SAME_RECALCULATION

    def _search(self, document: Any) -> None:
        calls = [(sheet, call) for sheet, _, _, text in jelp_formulas(document) for call in calls_in(text)]
        known = {(name, tuple(_constant(document, sheet, text) for text in texts)) for sheet, (name, texts) in calls}
        self._calls = {call for call in known if _BLANK in call[1]}
        self._document = document if len(calls) > _MANY else None
