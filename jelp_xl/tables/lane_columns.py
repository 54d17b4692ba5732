"""A portfolio's results, a column at a time."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..model.portfolio import Portfolio
from .paper import PLAN_COLUMNS
from .table import Column, money
from .wording import travels_as

COLUMNS = PLAN_COLUMNS | {
    "ltl_units": Column("LTL units s", "units"),
    "trucks": Column("Travels as", "text"),
    "carrier": Column("Best carrier", "text"),
    "other_carriers": Column("Other carriers", "text"),
    "saving": Column("Saving over ignoring freight"),
    "current_cost": Column("Cost today"),
    "current_saving": Column("Saving over today"),
    "limit_cost": Column("Cost of limits"),
}


def lane_column(portfolio: Portfolio, carriers: Sequence[str], name: str) -> np.ndarray:
    """Plain Python values in an object array; None where a lane has no such figure."""
    column = np.full(portfolio.lanes.size, None)
    if COLUMNS[name].kind != "text":
        figures = portfolio.figure(name)
        known = ~np.isnan(figures)
        column[known] = figures[known].astype(int if COLUMNS[name].kind == "count" else float)
        return column
    for carrier, rows in portfolio.by_carrier:
        if name == "carrier":
            column[rows] = carriers[carrier]
        elif name == "trucks":
            plans, describe = (
                portfolio.offers[carrier],
                lru_cache(None)(partial(travels_as, portfolio.tariffs[carrier])),
            )
            trucks = map(tuple, plans.trucks[rows].tolist())
            column[rows] = list(
                map(describe, trucks, plans.full_trucks[rows].tolist(), (plans.ltl_units[rows] > 0).tolist())
            )
        elif len(carriers) > 1:
            column[rows] = [_runners_up(carriers, costs) for costs in portfolio.costs.T[rows].tolist()]
    return column


def _runners_up(carriers: Sequence[str], costs: list[Any]) -> str:
    (lowest, _), *others = sorted(zip(costs, carriers, strict=True), key=lambda offer: offer[0])
    return "; ".join(
        f"{name} (+{money(cost - lowest)})" if cost < np.inf else f"{name} (no plan)" for cost, name in others
    )
