"""A table of plain values, and how its numbers are written."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

Kind = Literal["text", "count", "units", "money", "rate", "percent", "change", "general"]


class Column(NamedTuple):
    """`span` is how many of a report's columns it needs."""

    heading: str
    kind: Kind = "money"
    span: int = 1


class Table(NamedTuple):
    """`marked` is the row to highlight. None in a row is an empty cell."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    marked: int | None = None
    note: str = ""

    def around_mark(self, most: int) -> "Table":
        """At most `most` rows, the marked one among them."""
        if len(self.rows) <= most:
            return self
        start = min(max((self.marked or 0) - most // 2, 0), len(self.rows) - most)
        note = f"{self.note} Showing {most} of {len(self.rows):,} rows.".strip()
        marked = None if self.marked is None else self.marked - start
        return self._replace(rows=self.rows[start : start + most], marked=marked, note=note)


def quantity(value: float) -> str:
    """640, 110.34, 0.0125: as many decimals as a person needs."""
    return f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"


def money(value: float) -> str:
    return f"{value:,.2f}"


def counted(count: float, noun: str) -> str:
    return f"{quantity(count)} {noun}{'' if count == 1 else 's'}"
