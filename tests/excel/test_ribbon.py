"""The ribbon's actions, through xlwings' own Book, Sheet and Range."""

import datetime
import re
from pathlib import Path

import pytest

from jelp_xl import solve
from tests import files, paper
from tests.excel import memory_engine as memory
from tests.excel.windows import xw

NA = -2146826246


@pytest.fixture
def app(monkeypatch):
    app = memory.App()
    monkeypatch.setattr(xw.Book, "caller", lambda: xw.Book(impl=memory.Book(memory.App(), "JELP.xlam", {})))
    monkeypatch.setattr(xw.Book, "app", property(lambda book: xw.App(impl=app)))
    monkeypatch.setattr(xw.App, "activate", lambda *_, **__: None)
    return app


def click(app, action):
    """As JelpBridge does; returns the workbook in front afterwards."""
    xw.com_server.XLPython().CallUDF("jelp_xl.excel.udfs", "ribbon_action", (action,))
    return Path(app.open_books[-1].name) if app.open_books else None


@pytest.fixture
def lane(app, jelp):
    jelp("new", "lane.xlsx")
    return memory.Book(app, "lane.xlsx", files.contents("lane.xlsx"))


def test_solve_sheet_gives_the_command_lines_report_from_unsaved_edits(app, lane, jelp):
    lane.active_sheet.filled[10, 4] = 2000
    report = click(app, "solve")
    jelp("solve", files.edited("lane.xlsx", demand=2000), "-o", "expected.xlsx")
    assert files.contents(report) == files.contents("expected.xlsx")
    assert app.alerts == []


def test_solve_sheet_overwrites_nothing(app, lane):
    before, first = dict(lane.active_sheet.filled), click(app, "solve")
    first.write_bytes(b"the planner's notes")
    app.open_books.pop()
    assert click(app, "solve") != first
    assert (first.read_bytes(), lane.active_sheet.filled) == (b"the planner's notes", before)


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ((9, 4), 900, "Lane!D9: production_rate is 900; it must be greater than demand (1000)"),
        ((26, 4), NA, "Lane!D26: pack_size is #N/A; it must be a number"),
        ((10, 4), datetime.datetime(2026, 1, 2), "Lane!D10: demand is a date or time"),
        ((8, 4), memory.Percent(0.2), "Lane!D8: buyer_holding is 20%; it must be an amount"),
        ((17, 8), 0.9, "Lane!H17: the rate is 0.9"),
    ],
)
def test_a_bad_input_is_selected_and_explained(app, lane, place, value, message):
    lane.active_sheet.filled[place] = value
    lane.active_sheet = lane.all_sheets[1]
    assert click(app, "solve").name == "lane.xlsx"
    assert app.alerts[0].startswith(message)
    assert app.selection_made == ("Lane", *place)


def test_a_table_with_currency_rates_and_merged_cells(app):
    rows = [[*files.HEADINGS, "max_shipment"], [*files.PAPER_ROW, 500], [*files.PAPER_ROW, None]]
    book = memory.Book(
        app, "Book1", {"Lanes": rows, "Rates": [["From weight", "Rate"], [0, memory.Currency(0.123456)]]}
    )
    book.active_sheet.merges.append(book.active_sheet.range((2, 9), (3, 9)))
    report = click(app, "solve")
    assert app.alerts == []
    lanes = files.contents(report)["Lanes"]
    costs = [row[lanes[1].index("Total cost TC")] for row in lanes[2:]]
    assert costs == pytest.approx([solve(paper.LANE).total_cost + 25_000 * 0.123456] * 2)
    assert lanes[3][-1] == 500


def test_only_the_lanes_with_a_percentage_for_a_holding_cost_are_refused(app):
    holdings = [memory.Percent(0.2) if row in (3, 4, 8) else 0.2 for row in range(2, 9)]
    rows = [[*files.PAPER_ROW[:3], holding, *files.PAPER_ROW[4:]] for holding in holdings]
    memory.Book(app, "Book1", {"Lanes": [files.HEADINGS, *rows]})
    refused = re.findall(r"Lanes!(\w+): vendor_holding is 20%", files.texts(click(app, "solve")))
    assert set(refused) == {"D3", "D4", "D8"}


def test_new_lane_opens_a_template(app, solved):
    assert solved(click(app, "new"))[0]["total_cost"] == 9282.8125


def test_help_an_empty_sheet_and_a_failure_are_plain_messages(app, tmp_path):
    memory.Book(app, "Book1", {"Sheet1": []})
    (tmp_path / "JELP").write_text("in the way")
    for action in ("help", "solve", "new"):
        click(app, action)
    assert "JELP_SOLVE" in app.alerts[0]
    assert "Book1 has no lane" in app.alerts[1]
    assert "could not finish" in app.alerts[2]
