"""Answers by enumeration, straight from the rules. Shares no code with the package."""

import itertools
import math

import numpy as np

EPS = 1e-11


def ltl_bill(weight, terms):
    weight = np.asarray(weight, dtype=float)
    bands = sorted(zip(terms.get("breaks", []), terms.get("rates", []), strict=True))
    brackets, step = sorted(terms.get("brackets", [])), terms.get("round_up_to")
    top = brackets[-1][0] if brackets else 0

    def rated(declared):
        billed = np.maximum(declared, bands[0][0])
        if step:
            billed = np.ceil(billed / step * (1 - EPS)) * step
        rate = np.full(np.shape(billed), float(bands[0][1]))
        for start, band_rate in bands:
            rate[billed >= start * (1 - EPS)] = band_rate
        return billed * rate / terms.get("rate_per", 1)

    charge = rated(weight) if bands else np.full(weight.shape, np.inf)
    for upper, price in reversed(brackets):
        charge = np.where(weight <= upper * (1 + EPS), price, charge)
    if terms.get("over_declare", True):
        for start, _ in bands:
            declared = max(start, top * (1 + (1e-9 if step else 0)))
            charge = np.where(weight <= declared * (1 + EPS), np.minimum(charge, rated(np.array(declared))), charge)
    charge = np.maximum(charge, terms.get("minimum_charge", 0)) * (1 - terms.get("discount", 0))
    return np.maximum(charge, terms.get("absolute_minimum", 0)) * (1 + terms.get("fuel_surcharge", 0))


def mixes(terms, heaviest, pack_weight=0):
    """(capacity, cost) of every set of trucks that a shipment up to `heaviest` could use."""
    trucks = []
    for size, cost in terms.get("trucks", []):
        capacity = math.floor(size / pack_weight + 1e-9) * pack_weight if pack_weight else size
        if capacity:
            trucks.append((capacity, min(cost, float(ltl_bill(size, terms)))))
    counts = itertools.product(*(range(int(heaviest / capacity) + 2) for capacity, _ in trucks))
    totals = np.array(list(counts)) @ np.array(trucks) if trucks else np.zeros((1, 2))
    return totals[totals[:, 0] <= heaviest + max((capacity for capacity, _ in trucks), default=0)]


def freight(weight, terms, pack_weight=0):
    weight = np.atleast_1d(np.asarray(weight, dtype=float))
    if not any(terms.get(key) for key in ("breaks", "brackets", "trucks")):
        return np.zeros(weight.shape)
    largest = max((size for size, _ in terms.get("trucks", [])), default=np.inf)
    order = np.argsort(weight)
    ascending, best = weight[order], np.full(weight.shape, np.inf)
    for capacity, cost in mixes(terms, weight.max(), pack_weight):
        window = np.searchsorted(ascending, [capacity - largest, (capacity + largest) * (1 + EPS)], "right")
        rows = order[window[0] : window[1]]
        if not len(rows):
            continue
        rest = weight[rows] - capacity
        nudge = weight[rows] * 1e-14
        ltl = np.minimum(ltl_bill(rest + nudge, terms), ltl_bill(rest - nudge, terms))
        best[rows] = np.minimum(best[rows], cost + np.where(rest <= weight[rows] * EPS, 0, ltl))
    return best


def inventory(q, n, lane):
    """The paper's equation 1."""
    setup, order, h_v, h_b = (lane[k] for k in ("setup_cost", "order_cost", "vendor_holding", "buyer_holding"))
    rate, demand = lane["production_rate"], lane["demand"]
    return (
        (setup + n * order) * demand / (n * q)
        + h_v * (demand * q / rate + (rate - demand) * n * q / (2 * rate))
        + (h_b - h_v) * q / 2
    )


def yearly_freight(q, lane, terms):
    pack_weight = (lane.get("pack_size") or 0) * lane["unit_weight"]
    return lane["demand"] * freight(q * lane["unit_weight"], terms, pack_weight) / q


def cost(q, n, lane, terms):
    return float(inventory(q, n, lane) + yearly_freight(np.array([q]), lane, terms)[0])


def cost_by_size(q, lane, terms):
    """The cost of each q at its best n, found by bisection: the cost is convex in n."""
    low, high = np.ones_like(q), np.full_like(q, 2.0**40)
    for _ in range(41):
        middle = (low + high) // 2
        falling = inventory(q, middle + 1, lane) < inventory(q, middle, lane)
        low, high = np.where(falling, middle + 1, low), np.where(falling, high, middle)
    return inventory(q, np.minimum(low, high), lane) + yearly_freight(q, lane, terms)


def lowest_cost(lane, terms, largest):
    """Over every whole pack up to `largest` units, or without packs over every corner and a fine grid."""
    low, high = lane.get("min_shipment") or 0, min(largest, lane.get("max_shipment") or np.inf)
    if pack := lane.get("pack_size"):
        q = np.arange(1, high / pack + 1) * pack
    else:
        corners = [0, *terms.get("breaks", []), *(upper for upper, _ in terms.get("brackets", []))]
        if step := terms.get("round_up_to"):
            corners += list(np.arange(0, min(high * lane["unit_weight"], 3000 * step), step))
        bases = mixes(terms, high * lane["unit_weight"])[:, 0]
        q = np.add.outer(bases, corners).ravel() / lane["unit_weight"]
        q = np.concatenate([q, np.geomspace(high / 1e5, high, 3000), [low, high]])
    q = np.unique(q[(q > 0) & (q >= low) & (q <= high)])
    costs = cost_by_size(q, lane, terms)
    if not pack:
        at = int(np.argmin(costs))
        finer = np.linspace(q[max(at - 1, 0)], q[min(at + 1, len(q) - 1)], 500)
        costs = np.append(costs, cost_by_size(finer, lane, terms))
    return costs.min(initial=np.inf)
