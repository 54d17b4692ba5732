"""What there is to solve in a workbook: its lanes, and the carriers each may use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..errors import InputError
from .grid import Grid
from .labels import key
from .lane_form import labelled_inputs, read_form
from .lane_table import headed_inputs, heading_row, read_table
from .lanes import LaneSheet, check_format
from .numbers import NumberReader
from .tariff_layout import Line
from .tariffs import NO_CARRIER, Carrier, holds_tariff, read_carriers

FREIGHT_IGNORED = "No tariff was found, so freight is left out (the paper's Model 1)."


@dataclass(eq=False)
class Book:
    name: str
    sheets: list[Grid]
    # The decimal mark that the kind of file implies, for when its numbers do not tell.
    usual_mark: str | None = None
    notes: list[str] = field(default_factory=list)
    _carriers: dict[tuple[Grid, str], list[Carrier]] = field(default_factory=dict, init=False)

    @cached_property
    def numbers(self) -> NumberReader:
        return NumberReader(self.sheets, self.usual_mark)

    @cached_property
    def lane_sheets(self) -> list[Grid]:
        """Sheets that name only a few inputs, as results do, count only if there are no others."""
        named = {grid: _inputs_named(grid) for grid in self.sheets}
        return [grid for grid in named if named[grid] >= 5] or [grid for grid in named if named[grid] >= 3]

    @cached_property
    def tariff_sheets(self) -> list[Grid]:
        return [grid for grid in self.sheets if grid not in self.lane_sheets and holds_tariff(grid)]

    def sheet(self, name: str) -> Grid | None:
        return next((grid for grid in self.sheets if grid.name.strip().casefold() == name.strip().casefold()), None)

    def carriers(self, grid: Grid, freight_class: str) -> list[Carrier]:
        """The tariffs on a sheet, which may be a lane form. Each is read once, however many choices name it."""
        if (grid, freight_class) not in self._carriers:
            self._carriers[grid, freight_class] = self._read_carriers(grid, freight_class)
        return self._carriers[grid, freight_class]

    def _read_carriers(self, grid: Grid, freight_class: str) -> list[Carrier]:
        is_form = grid in self.lane_sheets and heading_row(grid) is None
        lines = read_form(grid, self.numbers)[1] if is_form else None
        if carriers := read_carriers(grid, self.numbers, freight_class, lines):
            return carriers
        raise InputError(f"{grid.name} holds no rates and no trucks", "tariff")

    def only_tariff(self, freight_class: str) -> list[Carrier]:
        sheets = self.tariff_sheets or self.lane_sheets or self.sheets
        if len(sheets) > 1:
            names = ", ".join(grid.name for grid in sheets)
            raise InputError(f"{self.name} has several tariff sheets ({names}); name one under Tariff", "tariff")
        if not sheets:
            raise InputError(f"{self.name} is empty")
        return self.carriers(sheets[0], freight_class)


@dataclass
class Job:
    """`groups` pairs a choice of carriers with the lanes that share it. Refused lanes are in `sheet.errors`."""

    source: str
    sheet: LaneSheet
    groups: list[tuple[list[Carrier], list[int]]]
    notes: list[str]

    @property
    def carriers(self) -> list[Carrier]:
        found = {(c.name, c.tariff): c for carriers, _ in self.groups for c in carriers if c is not NO_CARRIER}
        return list(found.values())


def read_job(book: Book, sheet_name: str | None = None, tariffs: Book | None = None, freight_class: str = "") -> Job:
    """`tariffs` stands in for a form's own tariff, and serves a table's lanes that name none."""
    grid = _lane_sheet(book, sheet_name)
    for other in book.sheets:
        check_format(other)
    own: list[Line] = []
    if (top := heading_row(grid)) is not None:
        sheet = read_table(grid, top, book.numbers)
    else:
        sheet, own = read_form(grid, book.numbers)

    wanted: dict[tuple[str, str], list[int]] = {}
    for lane in range(sheet.size):
        choice = (sheet.text(lane, "tariff").strip(), sheet.text(lane, "freight_class").strip() or freight_class)
        wanted.setdefault(choice, []).append(lane)
    groups = []
    notes = [*book.notes, *(tariffs.notes if tariffs else []), *sheet.notes]
    for (names, lane_class), lanes in wanted.items():
        try:
            if names:
                carriers = _named(names, lane_class, [book, *([tariffs] if tariffs else [])])
            else:
                carriers = _unnamed(book, tariffs, sheet, own, lane_class)
        except InputError as error:
            if len(wanted) == 1 and not names:
                raise
            for lane in lanes:
                sheet.refuse(lane, error)
            continue
        if not carriers:
            notes.append(FREIGHT_IGNORED)
        _check_weight_units(sheet, carriers, lanes)
        groups.append((carriers or [NO_CARRIER], lanes))
    return Job(book.name, sheet, groups, list(dict.fromkeys(notes)))


def _inputs_named(grid: Grid) -> int:
    top = heading_row(grid)
    return labelled_inputs(grid) if top is None else headed_inputs(grid.rows[top])


def _lane_sheet(book: Book, name: str | None) -> Grid:
    named = book.sheet(name) if name else None
    if name and named is None:
        raise InputError(f"{book.name} has no sheet {name!r}; it has {', '.join(g.name for g in book.sheets)}")
    if named in book.lane_sheets:
        return named
    if not book.lane_sheets:
        raise InputError(
            f"{book.name} has no lane: no sheet has labels or headings such as Setup cost, Order cost and Demand"
        )
    if len(book.lane_sheets) > 1:
        names = ", ".join(grid.name for grid in book.lane_sheets)
        raise InputError(f"{book.name} has lanes on several sheets ({names}); open one, or choose it with --sheet")
    return book.lane_sheets[0]


def _unnamed(book: Book, tariffs: Book | None, sheet: LaneSheet, own: list[Line], freight_class: str) -> list[Carrier]:
    if tariffs:
        return tariffs.only_tariff(freight_class)
    if carriers := read_carriers(sheet.grid, book.numbers, freight_class, own):
        return carriers
    if book.tariff_sheets:
        return book.only_tariff(freight_class)
    if any(sheet.text(lane, "tariff") for lane in range(sheet.size)):
        raise InputError("tariff is blank; name a tariff sheet, or write none to leave freight out", "tariff")
    return []


def _named(text: str, freight_class: str, books: Sequence[Book]) -> list[Carrier]:
    def find(name: str) -> tuple[Book, Grid] | None:
        return next(((book, grid) for book in books if (grid := book.sheet(name))), None)

    if key(text) == "none" and not find(text):
        return [NO_CARRIER]
    carriers: dict[str, Carrier] = {}
    for name in [text] if find(text) else dict.fromkeys(filter(None, map(str.strip, re.split("[;,|\n]", text)))):
        if (found := find(name)) is None:
            known = ", ".join(grid.name for book in books for grid in book.tariff_sheets) or "none"
            raise InputError(f"there is no tariff sheet {name!r} (tariff sheets: {known})", "tariff")
        for carrier in found[0].carriers(found[1], freight_class):
            unique = carrier.name if carrier.name not in carriers else f"{carrier.name} ({name})"
            carriers[unique] = carrier._replace(name=unique)
    if not carriers:
        raise InputError(f"tariff is {text!r}; it must name a tariff sheet", "tariff")
    return list(carriers.values())


def _check_weight_units(sheet: LaneSheet, carriers: list[Carrier], lanes: list[int]) -> None:
    stated = [carrier for carrier in carriers if carrier.weight_unit]
    for lane in lanes if stated else ():
        unit = sheet.weight_unit(lane) or stated[0].weight_unit
        for carrier in stated:
            if carrier.weight_unit != unit:
                cause = f"unit_weight is in {unit}, but the tariff {carrier.name} is in {carrier.weight_unit}"
                sheet.refuse(lane, InputError(cause, "unit_weight"))
