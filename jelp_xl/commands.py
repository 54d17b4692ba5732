"""`jelp new` and `jelp solve`."""

import json
import sys
import textwrap
from argparse import Namespace
from pathlib import Path

from .cli import printable
from .errors import InputError
from .inputs.files import read_book
from .inputs.job import read_job
from .planning import LaneResult, Results, find_lane, lane_result, solve_job
from .saving import check_target, save, unused_path
from .tables import wording
from .tables.paper import PLAN_COLUMNS

_LONG_RUN = 10_000
_MOST_LINES = 10


def new(arguments: Namespace) -> int:
    from .sheets.lane_template import lane_template
    from .sheets.portfolio_template import portfolio_template

    path: Path = arguments.path
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path} must end in .xlsx")
    if path.exists():
        raise InputError(f"{path} already exists; choose another name")
    carriers = None
    if arguments.tariff:
        book = read_book(arguments.tariff)
        sheets = book.tariff_sheets if arguments.portfolio else []
        carriers = [carrier for grid in sheets for carrier in book.carriers(grid, arguments.freight_class)]
        carriers = carriers or book.only_tariff(arguments.freight_class)
        _warn([*book.notes, *(warning for carrier in carriers for warning in carrier.warnings)])
    if arguments.portfolio:
        save(path, portfolio_template(arguments.name, carriers))
    else:
        save(path, lane_template(arguments.name, carriers, formulas=not arguments.no_formulas))
    print(f"Wrote {printable(path)}. Type your figures over the example, then run jelp solve on it.")
    return 0


def solve(arguments: Namespace) -> int:
    source, output = arguments.file, arguments.output
    if output:
        check_target(output, filter(None, (source, arguments.tariff)))
        if output.suffix.lower() not in (".xlsx", ".csv"):
            raise InputError(f"{output} must end in .xlsx or .csv")
    tariffs = read_book(arguments.tariff) if arguments.tariff else None
    job = read_job(read_book(source), arguments.sheet, tariffs, arguments.freight_class)
    lanes = list(range(job.sheet.size)) if arguments.lane is None else [find_lane(job, arguments.lane)]
    results = solve_job(job, _progress)
    refused = [lane for lane in lanes if lane in results.errors]
    is_one_lane = not job.sheet.is_table or arguments.lane is not None
    result = lane_result(job, lanes[0]) if is_one_lane and not refused else None

    if len(refused) < len(lanes) and (output or not arguments.json):
        output = output or unused_path(source.with_name(f"{source.stem}-report.xlsx"))
        _progress("Writing", 0, len(lanes))
        save(output, _report(results, result, lanes, output))
        _progress("Writing", len(lanes), len(lanes))
        if not arguments.json:
            _print_lane(result) if result else _paragraph(results.summary)
            print(f"\nReport: {printable(output)}")
    if arguments.json:
        print(json.dumps(results.records(lanes), indent=1 if len(lanes) < _LONG_RUN else None))
    _warn(result.notes if result else results.notes)
    _warn([f"{job.sheet.name(lane)}: " * job.sheet.is_table + str(results.errors[lane]) for lane in refused])
    return 0 if not refused else 1 if len(refused) < len(lanes) else 2


def _report(results: Results, result: LaneResult | None, lanes: list[int], output: Path) -> bytes:
    from .sheets.lane_report import lane_report
    from .sheets.portfolio_report import portfolio_csv, portfolio_report

    if output.suffix.lower() == ".csv":
        return portfolio_csv(results, lanes)
    return lane_report(result) if result else portfolio_report(results)


def _paragraph(text: str) -> None:
    print(textwrap.fill(printable(text), 88, break_on_hyphens=False))


def _print_lane(result: LaneResult) -> None:
    _paragraph(" ".join([f"{result.name}:", wording.answer(result.analysis), *wording.findings(result.analysis)]))
    print()
    for name, column in PLAN_COLUMNS.items():
        decimals = 0 if column.kind == "count" else 2
        print(f"  {column.heading:<22}{getattr(result.analysis.plan, name):>14,.{decimals}f}")


def _warn(messages: list[str]) -> None:
    for message in messages[:_MOST_LINES]:
        print(f"jelp: {printable(message)}", file=sys.stderr)
    if len(messages) > _MOST_LINES:
        print(f"jelp: and {len(messages) - _MOST_LINES:,} more", file=sys.stderr)


def _progress(stage: str, done: int, total: int) -> None:
    if total >= _LONG_RUN and sys.stderr.isatty():
        line = f"{stage} {total:,} lanes" + f": {done / total:.0%}" * bool(done) if done < total else ""
        print(f"\r{line:<40}\r", end="", file=sys.stderr, flush=True)
