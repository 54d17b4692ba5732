"""The example of Kim (2009), and reference optima found by enumeration."""

import json
from pathlib import Path

from jelp_xl import Lane, Tariff

DATA = Path(__file__).parent / "data"
LANE_TERMS = {
    "setup_cost": 400,
    "order_cost": 25,
    "vendor_holding": 4,
    "buyer_holding": 5,
    "production_rate": 3200,
    "demand": 1000,
    "unit_weight": 25,
}
TARIFF_TERMS = {
    "breaks": [0, 500, 1000, 2000, 5000, 10000],
    "rates": [0.6863, 0.5998, 0.4756, 0.3993, 0.3095, 0.2815],
    "minimum_charge": 198.73,
    "trucks": [(16000, 4236)],
}
LANE = Lane(**LANE_TERMS)
TARIFF = Tariff(**TARIFF_TERMS)
TARIFF_ROWS = [
    ["Minimum charge", 198.73],
    ["Truck capacity", 16000.0],
    ["Truck cost", 4236.0],
    ["From weight", "Rate"],
    *([float(weight), rate] for weight, rate in zip(TARIFF.breaks, TARIFF.rates, strict=True)),
]
OPTIMA = json.loads((DATA / "optima.json").read_text())


def lane(**changes):
    return Lane(**LANE_TERMS | changes)


def tariff(**changes):
    return Tariff(**TARIFF_TERMS | changes)
