"""The cheapest production lot and shipment size for a vendor and a buyer, under a real freight tariff."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "Lane",
    "Tariff",
    "analyse",
    "freight_bill",
    "freight_cost",
    "solve",
    "solve_many",
    "total_cost",
]

if TYPE_CHECKING:
    from .errors import InputError
    from .model.analysis import analyse
    from .model.bill import freight_bill
    from .model.cost import freight_cost, total_cost
    from .model.lane import Lane
    from .model.solver import solve, solve_many
    from .model.tariff import Tariff

_HOMES = {
    "InputError": "errors",
    "Lane": "model.lane",
    "Tariff": "model.tariff",
    "analyse": "model.analysis",
    "freight_bill": "model.bill",
    "freight_cost": "model.cost",
    "solve": "model.solver",
    "solve_many": "model.solver",
    "total_cost": "model.cost",
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `jelp --help` does not wait for NumPy.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
