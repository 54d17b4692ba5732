"""The shipped VBA, executed."""

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from jelp_xl.functions import call
from jelp_xl.functions.catalogue import FUNCTIONS
from tests import paper
from tests.excel.vba import excel_with

LANE = "400, 25, 4, 5, 3200, 1000, 25"
TARIFF = 'Range("A1:B10")'
VALUE, NUM, NA, DIV0, REF = map(VBAErrorValue, (2015, 2036, 2042, 2007, 2023))


@pytest.fixture
def host(addin):
    excel, server = excel_with(addin)
    for row, (label, value) in enumerate(paper.TARIFF_ROWS, 1):
        excel.sheet().set_value(f"A{row}", label)
        excel.sheet().set_value(f"B{row}", value)
    return excel, server


@pytest.fixture
def excel(host):
    return host[0]


def run(excel, statements):
    excel.add_module(f"Sub Scratch()\n{statements}\nEnd Sub", name="Scratch")
    excel.run("Scratch")


def test_the_papers_example(excel):
    assert excel.evaluate(f"JELP_SOLVE({LANE}, {TARIFF})") == [640, 640, 1, 1, 9282.8125, 2664.0625, 6618.75]
    assert excel.evaluate(f"TC(640, 1, {LANE}, {TARIFF})") == 9282.8125
    assert excel.evaluate(f"FREIGHT_COST(640, 25, {TARIFF})") == 4236


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_wrapper_returns_what_python_does(excel, name):
    values = paper.LANE_TERMS | {"shipment_size": 658, "shipments": 2, "step": 1, "topic": "sharing"}
    names = [argument.name for argument in FUNCTIONS[name].arguments if not argument.optional]
    typed = ", ".join(TARIFF if n == "tariff" else repr(values[n]).replace("'", '"') for n in names)
    expected = call(name, *(paper.TARIFF_ROWS if n == "tariff" else values[n] for n in names))
    expected = expected if len(expected) > 1 else expected[0] if len(expected[0]) > 1 else expected[0][0]
    assert excel.evaluate(f"{name}({typed})") == expected


def test_each_bad_lane_gets_a_real_error_in_its_own_row(excel):
    run(excel, 'Range("D1") = 1000: Range("D2") = 5000: Range("D3") = "x": Range("D4").Formula = "=1/0"')
    arguments = f'400, 25, 4, 5, 3200, Range("D1:D5"), 25, {TARIFF}, "total_cost"'
    assert excel.evaluate(f"JELP_SOLVE({arguments})") == [[9282.8125], [NUM], [VALUE], [DIV0], [""]]
    assert excel.evaluate(f"JELP_CHECK({arguments})")[3] == ["demand is #DIV/0!; it must be a number"]
    assert excel.evaluate(f"JELP_SOLVE(400, 25, 4, 5, 1, 1000, 25, {TARIFF})") == [NUM] * 7


def test_errors_newer_than_xlwings_are_not_taken_for_numbers(excel):
    assert "an error value" in excel.evaluate(f"JELP_CHECK(CVErr(2045), 25, 4, 5, 3200, 1000, 25, {TARIFF})")


def test_a_blank_is_not_zero_and_not_the_default(excel):
    assert excel.evaluate(f'TC(640, 1, 400, Range("Z9"), 4, 5, 3200, 1000, 25, {TARIFF})') == VALUE
    assert excel.evaluate(f'JELP_SOLVE({LANE}, {TARIFF}, Range("Z9"))') == VALUE
    assert excel.evaluate(f'JELP_SOLVE({LANE}, Range("Y1:Z9"))') == VALUE
    assert excel.evaluate(f'JELP_SOLVE({LANE}, , "n")') == 5


def test_currency_cells_keep_all_their_decimals(excel):
    run(excel, 'Range("B10") = 0.281549: Range("B1:B10").NumberFormat = "$#,##0.00"')
    assert excel.evaluate(f"FREIGHT_COST(400, 25, {TARIFF})") == pytest.approx(2815.49)


def test_a_range_of_several_areas_is_refused(excel):
    assert excel.evaluate('FREIGHT_COST(640, 25, Range("A1:B3,A4:B10"))') == REF


def test_without_python_formulas_give_an_error_and_the_check_says_why(host):
    excel, server = host
    server.is_running = False
    assert excel.evaluate(f"TC(640, 1, {LANE}, {TARIFF})") == NA
    assert "jelp doctor" in excel.evaluate(f"JELP_CHECK({LANE}, {TARIFF})")
    run(excel, "JelpSolveSheet Nothing")
    assert "jelp doctor" in excel.dialogs[-1][1]
    assert excel.dialogs[-1][1].endswith("Unexpected Python Error: ")


def test_the_buttons_ask_for_their_actions(excel):
    run(excel, "JelpSolveSheet Nothing: JelpNewLane Nothing: JelpHelp Nothing")
    assert excel.evaluate("Actions") == "solve new help "


def test_the_interpreter_is_fixed_and_the_workbooks_folder_is_not_imported(excel):
    assert excel.evaluate("JelpServerCommand()") == (
        '"C:\\Users\\플래너 é\\"x"\\pythonw.exe" -E -P -c "import xlwings; xlwings.serve(\'$(CLSID)\')"'
    )


@pytest.mark.parametrize(
    ("saved", "plain"),
    [
        (r"='C:\Users\a (b)\o''c\XLSTART\JELP.xlam'!TC(A1)+JELP.xlam!JELP_SOLVE(B1)", "=TC(A1)+JELP_SOLVE(B1)"),
        ("=IFERROR(ORG.JELP.IMPL.JELP_BILL('My lanes'!A1),0)", "=IFERROR(JELP_BILL('My lanes'!A1),0)"),
        ("=@_xludf.FREIGHT_COST(1)", "=@FREIGHT_COST(1)"),
        ('="JELP.xlam!TC(1)"&Other.xlam!TC(1)&ATC(1)', '="JELP.xlam!TC(1)"&Other.xlam!TC(1)&ATC(1)'),
    ],
)
def test_formulas_from_other_machines_get_their_plain_names(excel, saved, plain):
    assert excel.run("JelpPlain", saved, False) == plain


@pytest.mark.parametrize("statement", ["JelpRepairOnOpen ActiveWorkbook", "JelpRepairFormulas Nothing"])
def test_repair_re_enters_single_and_array_formulas_and_nothing_else(excel, statement):
    run(
        excel,
        'Range("D1").Formula = "=ORG.JELP.IMPL.TC(A1)": Range("D2").Formula = "=B1+1"\n'
        f'Range("E1:F2").FormulaArray = "=ORG.JELP.IMPL.JELP_TARIFF(A1:B10)"\n{statement}',
    )
    assert [excel.sheet().formula(cell) for cell in ("D1", "D2", "F2")] == ["=TC(A1)", "=B1+1", "=JELP_TARIFF(A1:B10)"]
    assert excel.evaluate('Range("F2").CurrentArray.Address') == "$E$1:$F$2"
    assert [dialog[1] for dialog in excel.dialogs] == ["JELP formulas repaired: 2."] * ("Formulas" in statement)
