"""Tables of lanes as people save them."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest

from jelp_xl import solve
from jelp_xl.inputs import files as reading
from tests import files, paper
from tests.files import HEADINGS, PAPER_ROW
from tests.inputs.test_tariffs import GRID

SECOND = ["B", 1250.5, 12.5, 4, 5, 32000, 2000, 25]
ROWS = [HEADINGS, PAPER_ROW, SECOND]
COSTS = [9282.8125, solve(paper.lane(**dict(zip(HEADINGS[1:], SECOND[1:], strict=True))), paper.TARIFF).total_cost]


@pytest.fixture
def costs(solved):
    tariff = files.text_file("tariff.csv", paper.TARIFF_ROWS)
    return lambda path: [lane["total_cost"] or lane["error"] for lane in solved(path, "--tariff", tariff)]


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [(code, "부산 공장") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp949")]
    + [("cp1252", "Köln €")],
)
def test_encodings_and_separators(solved, encoding, name, delimiter):
    path = files.text_file("lanes.csv", [HEADINGS, [name, *SECOND[1:]]], encoding, delimiter)
    (lane,) = solved(path, "--tariff", files.text_file("tariff.csv", paper.TARIFF_ROWS, encoding, delimiter))
    assert (lane["lane"], lane["total_cost"]) == (name, COSTS[1])


@pytest.mark.parametrize("save", [files.text_file, lambda path, rows: files.workbook("lanes.xlsx", Lanes=rows)])
@pytest.mark.parametrize(
    "rows",
    [
        [["Lanes for 2027"], [], *([None, *row[:3], None, *row[3:]] for row in (*ROWS[:2], [], SECOND))],
        [row[::-1] for row in ROWS],
        [["LANE", "A_v", "Ab", "h_v", "HB", "P", "D", "w"], *ROWS[1:]],
        [["Name", "Set-up cost ($/run)", "Ordering cost, $", "Supplier holding cost", "Buyer holding cost h_b", "Production rate [units/yr]", "Annual demand", "Weight lb"], *ROWS[1:]],  # noqa: E501
        [HEADINGS, [None, "$", "$", "$/yr", "$/yr", "units", "units", "lb"], *ROWS[1:]],
        [HEADINGS, [None, "$", "$"], *ROWS[1:]],
        [HEADINGS, [None, "$", "$", "-", "-", "-", "-", "-"], *ROWS[1:]],
        [["Lane", "Setup cost（원, per changeover）", *HEADINGS[2:]], *ROWS[1:]],
        [HEADINGS, ["Einheit", "€", "€", "€/Jahr", "€/Jahr", "Stück/Jahr", "Stück/Jahr", None], *ROWS[1:]],
        [["Lane", "Setup cost", "Order cost", *HEADINGS[3:]], [None, "A_v", "A_b", "h_v", "h_b", "P", "D", "w"], *ROWS[1:]],  # noqa: E501
        [*ROWS[:2], ["B", "$1,250.50", "$12.50", " 4", "5 ", "32,000", "2,000", "25 lb"]],
        [*ROWS[:2], ["B", "1.250,50 €", "12,5", 4, 5, "32.000", "2 000", 25]],
        [*ROWS, ["Total", 1650.5, 37.5, 8, 10, 35200, 3000, 50], [], ["Source: the ERP"]],
        [*ROWS, [None, None, None, None, None, None, 3000, None]],
        [*ROWS[:2], HEADINGS, SECOND],
    ],
)  # fmt: skip
def test_untidy_tables_give_the_clean_result(costs, save, rows):
    assert costs(save("lanes.csv", rows)) == COSTS


@pytest.mark.parametrize("name", ["A", None])
def test_a_first_lane_of_placeholders_is_refused_and_not_skipped(costs, name):
    unknown = [name, "tbd", "n/a", "?", "ask", "tbd", "tbd", "-"]
    first, second = costs(files.text_file("lanes.csv", [HEADINGS, unknown, SECOND]))
    assert first == "lanes!B2: setup_cost is 'tbd'; it must be a number"
    assert second == COSTS[1]


def test_one_stray_byte_does_not_garble_utf_8(solved):
    path = files.text_file("lanes.csv", [[*HEADINGS, "note"], ["Köln–Zürich", *PAPER_ROW[1:], "?"]])
    path.write_bytes(path.read_bytes().replace(b"?", b"\xe9"))
    assert solved(path)[0]["lane"] == "Köln–Zürich"


def test_a_lane_whose_name_begins_with_total_is_a_lane(costs):
    assert costs(files.text_file("lanes.csv", [*ROWS[:2], ["Total Energies", *SECOND[1:]]])) == COSTS


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("#DIV/0!", "pack_size is #DIV/0!"),
        ("=1+1", "pack_size is a formula with no saved result"),
        (datetime.date(2026, 1, 2), "pack_size is a date"),
        (True, "pack_size is TRUE"),
        ("20%", "not a percentage"),
        ("1,000", "could mean 1 or 1000"),
        (-1, "pack_size is -1"),
    ],
)
def test_a_bad_cell_refuses_its_lane_and_no_other(costs, value, cause):
    first, second = costs(files.workbook("lanes.xlsx", Lanes=[[*HEADINGS, "pack_size"], PAPER_ROW, [*SECOND, value]]))
    assert first == COSTS[0]
    assert second.startswith("Lanes!I3: ")
    assert cause in second


@pytest.mark.parametrize(
    ("code", "is_percent"),
    [("0%", True), ("0.00%", True), ("0.0%;[Red]-0.0%", True), ("0.00", False), ('0" (20%)"', False), (r"0_%", False)],
)
def test_a_holding_cost_shown_as_a_percentage_is_not_an_amount(costs, code, is_percent):
    book = openpyxl.load_workbook(files.workbook("lanes.xlsx", Lanes=[*ROWS[:2], [], SECOND]))
    book.active["E4"].number_format = code
    book.save("lanes.xlsx")
    first, second = costs("lanes.xlsx")
    assert first == COSTS[0]
    assert second.startswith("Lanes!E4: buyer_holding is 500%") if is_percent else second == COSTS[1]


@pytest.mark.parametrize(("value", "code", "fraction"), [(0.2, "0%", 0.2), (0.005, "0.0%", 0.005), (20, '0"%"', 0.2)])
def test_a_surcharge_under_a_percent_label_is_read_as_it_is_shown(solved, value, code, fraction):
    book = openpyxl.load_workbook(files.workbook("a.xlsx", Lanes=ROWS[:2], Rates=[["Fuel %", value], [0, 0.5]]))
    book["Rates"]["B1"].number_format = code
    book.save("a.xlsx")
    assert solved("a.xlsx")[0]["freight_cost"] == pytest.approx(25_000 * 0.5 * (1 + fraction))


def test_an_unquoted_separator_does_not_shift_a_row(costs):
    Path("lanes.csv").write_text(
        ",".join(HEADINGS)
        + ",notes\nA,400,25,4,5,3200,1000,25,\nB,1,400,25,4,5000,3200,25,\nC,1,400,25,4,5,3200,1000,25,\n"
    )
    assert "quote values" in costs("lanes.csv")[2]


def test_a_merged_cell_counts_in_each_of_its_rows(solved):
    book = openpyxl.load_workbook(
        files.workbook("lanes.xlsx", Lanes=[[*HEADINGS, "Max shipment"], [*PAPER_ROW, 50], PAPER_ROW])
    )
    book.active.merge_cells("I2:I3")
    book.save("lanes.xlsx")
    assert [lane["shipment_size"] for lane in solved("lanes.xlsx")] == [50, 50]


@pytest.mark.parametrize(
    ("headings", "cause"),
    [
        ({"demand": "Demand per month"}, "G1: 'Demand per month' is not a yearly figure"),
        ({"demand": "Demand (000s)"}, "is scaled"),
        ({"buyer_holding": "Buyer holding (%)"}, "is a percentage"),
        ({"demand": "Demnad"}, "no column is headed demand"),
        ({"lane": "Pack sze"}, "did you mean 'Pack size'"),
        ({"lane": "Demand (2025)"}, "both head demand"),
    ],
)
def test_misleading_headings_are_refused(jelp, headings, cause):
    code, _, err = jelp("solve", files.text_file("lanes.csv", [[headings.get(h, h) for h in HEADINGS], PAPER_ROW]))
    assert code == 2
    assert cause in err


def test_kilograms_are_not_priced_as_pounds(solved):
    path = files.workbook(
        "lanes.xlsx", Lanes=[[*HEADINGS[:-1], "Weight (kg)"], PAPER_ROW], Rates=[["L5C", "M5C"], [60, 50]]
    )
    assert "unit_weight is in kg, but the tariff Rates is in lb" in solved(path)[0]["error"]


def test_each_lane_takes_the_tariffs_it_names(solved):
    names = ["paper", "Paper; Cheap", "none", "Nowhere", None, "Broken"]
    path = files.workbook(
        "lanes.xlsx",
        Lanes=[[*HEADINGS, "tariff"], *([*PAPER_ROW, name] for name in names)],
        Paper=paper.TARIFF_ROWS,
        Cheap=[["Truck capacity", 16000], ["Truck cost", 3596]],
        Broken=[["From weight", "Rate"], [0, 1], [9, 2]],
    )
    lanes = solved(path)
    assert [(lane["carrier"], lane["total_cost"]) for lane in lanes[:2]] == [("Paper", 9282.8125), ("Cheap", 8282.8125)]
    assert lanes[2]["freight_cost"] == 0
    for lane, cause in zip(lanes[3:], ("Lanes!I5: there is no tariff sheet", "Lanes!I6: ", "Broken!B3: "), strict=True):
        assert lane["error"].startswith(cause)


@pytest.mark.parametrize(
    "tariff",
    [
        paper.TARIFF_ROWS,
        [*paper.TARIFF_ROWS[:3], ["Weight", "Rate"], *paper.TARIFF_ROWS[4:]],
        [["Class", 77.5], *GRID[2:], *paper.TARIFF_ROWS[1:3]],
    ],
)
def test_a_lane_as_labels_and_values_with_its_tariff_beneath(solved, tariff):
    rows = [[name.replace("_", " ").title(), value] for name, value in paper.LANE_TERMS.items()]
    assert solved(files.text_file("lane.csv", [*rows, [], *tariff]))[0]["total_cost"] == 9282.8125


def _encrypted_xlsx():
    return b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + "EncryptedPackage".encode("utf-16-le")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[: len(data) // 2], "is damaged"),
        (lambda data: b"", "is empty"),
        (lambda data: _encrypted_xlsx(), "protected by a password"),
        (lambda data: _encrypted_xlsx()[:500], "is damaged"),
        (lambda data: b"<html><table>", "is a web page"),
        (lambda data: b'a,"b\nc', "quotation mark"),
        (lambda data: bytes(range(256)), "not a workbook"),
    ],
)
def test_an_unreadable_file_gets_one_line(jelp, damage, cause):
    path = files.workbook("lanes.xlsx", Lanes=ROWS)
    path.write_bytes(damage(path.read_bytes()))
    code, _, err = jelp("solve", path)
    assert (code, err.count("\n")) == (2, 1)
    assert cause in err


def test_limits_on_size(jelp, monkeypatch):
    book = openpyxl.load_workbook(files.workbook("far.xlsx", Lanes=ROWS))
    book.active["XFD1000000"] = "stray"
    book.save("far.xlsx")
    assert "reaches to XFD1000000" in jelp("solve", "far.xlsx")[2]

    monkeypatch.setattr("jelp_xl.inputs.lane_table.MAX_LANES", 1)
    assert "has 2 lanes; the limit is 1" in jelp("solve", files.text_file("lanes.csv", ROWS))[2]

    monkeypatch.setattr(reading, "MAX_BYTES", 2_000_000)
    with zipfile.ZipFile(files.workbook("packed.xlsx", Lanes=ROWS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(5_000_000))
    assert "holds 5 MB of data; the limit is 2 MB" in jelp("solve", "packed.xlsx")[2]
