"""An xlwings engine that holds cells in memory, and hands them over as Excel's COM interface does."""

from decimal import Decimal
from types import SimpleNamespace

from tests.excel.windows import xw

base = xw.base_classes


class Currency(float):
    """A number in a currency-formatted cell."""


class Percent(float):
    """A number in a percent-formatted cell."""


class App(base.App):
    pid = 1
    engine = xw.engines["excel"].impl

    def __init__(self):
        self.open_books, self.alerts, self.selection_made = [], [], None

    books = property(lambda self: Books(self))

    def alert(self, prompt, title, buttons, mode, callback):
        self.alerts.append(prompt)


class Books(base.Books):
    def __init__(self, app):
        self.app = app

    active = property(lambda self: self.app.open_books[-1])

    def __call__(self, name):
        raise KeyError(name)

    def open(self, fullname, *options):
        return Book(self.app, fullname, {})


class Book(base.Book):
    app = name = None

    def __init__(self, app, name, sheets):
        self.app, self.name = app, name
        self.all_sheets = [Sheet(self, title, rows) for title, rows in sheets.items()]
        self.active_sheet = next(iter(self.all_sheets), None)
        app.open_books.append(self)

    sheets = property(lambda self: Sheets(self))

    def activate(self):
        pass


class Sheets(base.Sheets):
    def __init__(self, book):
        self.book = book

    active = property(lambda self: self.book.active_sheet)

    def __call__(self, name):
        return next(sheet for at, sheet in enumerate(self.book.all_sheets, 1) if name in (sheet.name, at))

    def __len__(self):
        return len(self.book.all_sheets)

    def __iter__(self):
        return iter(self.book.all_sheets)


class Sheet(base.Sheet):
    book = name = None

    def __init__(self, book, name, rows):
        self.book, self.name, self.merges = book, name, []
        self.filled = {(r, c): v for r, row in enumerate(rows, 1) for c, v in enumerate(row, 1) if v is not None}

    @property
    def used_range(self):
        rows, columns = zip(*self.filled or [(1, 1)], strict=True)
        return Range(self, min(rows), min(columns), max(rows), max(columns))

    def range(self, first, last=None):
        if isinstance(first, tuple) and len(first) == 4:
            first, last = first[:2], (first[0] + first[2] - 1, first[1] + first[3] - 1)
        first, last = ((c.row, c.column) if isinstance(c, Range) else c for c in (first, last or first))
        return Range(self, *first, *last)

    def activate(self):
        self.book.active_sheet = self


class Range(base.Range):
    sheet = row = column = shape = None

    def __init__(self, sheet, row, column, last_row, last_column):
        self.sheet, self.row, self.column = sheet, row, column
        self.shape = last_row - row + 1, last_column - column + 1
        self.places = [[(r, c) for c in range(column, last_column + 1)] for r in range(row, last_row + 1)]

    def _values(self, currency):
        def sent(value):
            is_number = isinstance(value, Percent) or (type(value) is int and value > -2e9)
            return currency(value) if isinstance(value, Currency) else float(value) if is_number else value

        rows = tuple(tuple(sent(self.sheet.filled.get(place)) for place in row) for row in self.places)
        return rows[0][0] if self.shape == (1, 1) else rows

    raw_value = property(lambda self: self._values(lambda value: round(Decimal(value), 4)))
    api = property(lambda self: SimpleNamespace(Value2=self._values(float)))

    @property
    def number_format(self):
        values = [self.sheet.filled.get(place) for row in self.places for place in row]
        codes = {"0%" if isinstance(value, Percent) else "General" for value in values}
        return codes.pop() if len(codes) == 1 else None

    def __call__(self, row, column):
        return self.sheet.range((self.row + row - 1, self.column + column - 1))

    def _overlapping(self):
        places = {place for row in self.places for place in row}
        return [merge for merge in self.sheet.merges if any(place in places for row in merge.places for place in row)]

    merge_cells = property(lambda self: None if self._overlapping() else False)
    merge_area = property(lambda self: next(iter(self._overlapping()), self))

    def select(self):
        self.sheet.book.app.selection_made = self.sheet.name, self.row, self.column
