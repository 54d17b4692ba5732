"""`search.Search` over arrays: every lane's open spans advance together, a round at a time."""

from typing import Any, NamedTuple

import numpy as np

from .cost import holding_terms
from .fleet import Fleets, Mixes
from .lane import Lanes
from .numeric import SNAP, TIE, Flags, Floats, Ints
from .search import DISTINCT, NOTHING
from .tariff import Tariff

# Lanes still open after this much work are left to `Search`, so that they hold up no others.
_ROUNDS = 12
_MIXES = 300
# Pieces times spans evaluated at once: small enough to stay in the processor's cache.
_CELLS = 24_000


class _Terms(NamedTuple):
    """Lanes restated per unit of weight."""

    flow: Floats
    setups: Floats
    order: Floats
    first: Floats
    further: Floats
    ideal_lot: Floats

    def take(self, rows: Any) -> "_Terms":
        return _Terms(*(column[rows] for column in self))


class _Spans(NamedTuple):
    """A mix, with `fewest` to `most` main trucks."""

    owner: Ints
    weight: Floats
    cost: Floats
    fewest: Floats
    most: Floats

    def take(self, rows: Any) -> "_Spans":
        return _Spans._make(column[rows] for column in self)


class _Parts(NamedTuple):
    """Pieces of the tariff, placed on top of `origin` weight of full trucks."""

    owner: Ints
    low: Floats
    high: Floats
    fixed: Floats
    slope: Floats
    step: Floats
    origin: Floats


def _joined(groups: list[Any]) -> Any:
    return type(groups[0])._make(np.concatenate(columns) for columns in zip(*groups, strict=True))


class BulkSearch:
    """Every lane must be valid, have some holding cost, and have a pack that fits on a truck."""

    def __init__(self, lanes: Lanes, tariff: Tariff) -> None:
        weight = lanes.unit_weight
        first, further = holding_terms(lanes)
        flow = lanes.demand * weight
        setups, further = lanes.setup_cost * flow, further / weight
        ideal_lot = np.sqrt(np.divide(setups, further, out=np.zeros(lanes.size), where=setups > 0))
        self.terms = _Terms(flow, setups, lanes.order_cost, first / weight, further, ideal_lot)
        self.tariff = tariff
        self.pieces = np.array(tariff.remainder_pieces).T[:, :, None]
        self.pack = lanes.pack * weight
        self.has_packs, self.has_steps = bool(self.pack.any()), bool(self.pieces[4].any())
        self.lowest, self.highest = np.maximum(lanes.smallest * weight, NOTHING), lanes.highest * weight
        self.cost, self.weight = np.full(lanes.size, np.inf), np.zeros(lanes.size)
        self.unfinished = np.zeros(lanes.size, dtype=bool)

    def run(self) -> Floats:
        """Each lane's optimal shipment weight; zero where it was not found."""
        size = len(self.cost)
        with np.errstate(all="ignore"):
            if self.tariff.trucks:
                self._search_mixes(Fleets(self.tariff, self.pack))
            else:
                self._try_remainders(np.arange(size), np.zeros(size), np.zeros(size))
        return np.where(self.unfinished, 0.0, self.weight)

    def _search_mixes(self, fleets: Fleets) -> None:
        mixes = Mixes.empty(len(self.cost), len(fleets.costs))
        tried = np.zeros(len(self.cost), np.intp)
        for _ in range(_ROUNDS):
            count = len(mixes.owner)
            spans = _Spans(mixes.owner, mixes.weight, mixes.cost, np.zeros(count), np.full(count, np.inf))
            promising, spans = self._split(spans, fleets)
            for _ in range(_ROUNDS):
                if len(spans.owner):
                    spans = self._split(spans, fleets)[1]
            self.unfinished[spans.owner] = True
            if len(fleets.costs) == 1:
                return
            mixes = fleets.grown(mixes.take(promising))
            tried += np.bincount(mixes.owner, minlength=len(tried))
            self.unfinished |= tried > _MIXES
            mixes = mixes.take(np.flatnonzero(~self.unfinished[mixes.owner]))
            if not len(mixes.owner):
                return
        self.unfinished[mixes.owner] = True

    def _split(self, spans: _Spans, fleets: Fleets) -> tuple[Ints, _Spans]:
        """Try the best truck count of each span that could win. Returns those spans, and what is left of them."""
        owner = spans.owner
        capacity, rate = fleets.main_capacity[owner], fleets.rate[owner]
        low = np.maximum(spans.weight + spans.fewest * capacity, self.lowest[owner])
        high = np.minimum(spans.weight + spans.most * capacity + fleets.reach[owner], self.highest[owner])
        fixed = spans.cost - rate * spans.weight - fleets.bonus[owner]
        bound, weight = _best_on(self.terms.take(owner), low, high, fixed, rate)
        promising = np.flatnonzero(self._could_win(owner, bound, weight))

        spans, capacity = spans.take(promising), capacity[promising]
        trucks = np.floor((weight[promising] - spans.weight) / capacity * (1 - SNAP))
        trucks = np.minimum(np.maximum(trucks, spans.fewest), spans.most)
        truck_bill = spans.cost + trucks * fleets.main_cost[spans.owner]
        self._try_remainders(spans.owner, spans.weight + trucks * capacity, truck_bill)
        fewer = spans._replace(most=trucks - 1).take(np.flatnonzero(trucks > spans.fewest))
        more = spans._replace(fewest=trucks + 1).take(np.flatnonzero(trucks < spans.most))
        return promising, _joined([fewer, more])

    def _could_win(self, owner: Ints, cost: Floats, weight: Floats) -> Flags:
        best = self.cost[owner]
        tied = (cost <= best * (1 + TIE)) & (cost < np.inf) & (weight > self.weight[owner] * DISTINCT)
        return (cost < best * (1 - TIE)) | tied

    def _try_remainders(self, owners: Ints, on_trucks: Floats, truck_bill: Floats) -> None:
        low, high, fixed, slope, step = self.pieces
        block = max(_CELLS // len(low), 1)
        left = []
        for start in range(0, len(owners), block):
            owner, origin, bill = (
                column[start : start + block] for column in (owners, on_trucks, truck_bill)
            )
            lows, highs = (
                np.maximum(low + origin, self.lowest[owner]),
                np.minimum(high + origin, self.highest[owner]),
            )
            left += self._settle(
                _Parts(owner, lows, highs, fixed + bill - slope * origin, slope, step, origin)
            )
        for _ in range(_ROUNDS):
            if left:
                parts = _joined(left)
                left = self._settle(parts._replace(low=parts.low[None], high=parts.high[None]))
        for parts in left:
            self.unfinished[parts.owner] = True

    def _settle(self, parts: _Parts) -> list[_Parts]:
        """Keep each part's best plan if it is in whole steps and packs; else return the part, split.

        `low` and `high` are two-dimensional, with a column per entry of `owner`.
        """
        owner, low, high, fixed, slope, step, origin = parts
        pack = self.pack[owner]
        if self.has_packs:
            # Without packs these are NaN, which `where` drops and every comparison below rejects.
            low = np.where(pack > 0, np.ceil(low / pack * (1 - SNAP)) * pack, low)
            high = np.where(pack > 0, np.floor(high / pack * (1 + SNAP)) * pack, high)
        cost, weight = _best_on(self.terms.take(owner), low, high, fixed, slope)
        if not (self.has_packs or self.has_steps):
            self._keep(owner, cost, weight)
            return []

        above = origin + np.ceil((weight - origin) / step * (1 - SNAP)) * step if self.has_steps else weight
        nearest = np.rint(weight / pack) * pack
        off_step, off_pack = (np.abs(point - weight) > weight * SNAP * 2 for point in (above, nearest))
        self._keep(owner, np.where(off_step | off_pack, np.inf, cost), weight)
        wanted = np.nonzero((off_step | off_pack) & self._could_win(owner, cost, weight))
        if not len(wanted[0]):
            return []

        owner, low, high, fixed, slope, step, origin, pack, above, nearest, off_step = (
            np.broadcast_to(column, cost.shape)[wanted]
            for column in (owner, low, high, fixed, slope, step, origin, pack, above, nearest, off_step)
        )
        whole = _Parts(owner, low, high, fixed, slope, step, origin)
        middle = whole._replace(
            low=np.where(off_step, np.maximum(low, above - step), nearest),
            high=np.where(off_step, np.minimum(high, above), nearest),
            fixed=np.where(off_step, fixed + slope * above, fixed),
            slope=np.where(off_step, 0.0, slope),
            step=np.where(off_step, 0.0, step),
        )
        lighter = whole._replace(high=np.where(off_step, above - step, nearest - pack))
        return [middle, lighter, whole._replace(low=np.where(off_step, above, nearest + pack))]

    def _keep(self, owner: Ints, cost: Floats, weight: Floats) -> None:
        lowest = cost.min(axis=0)
        weight = (weight * (cost <= lowest * (1 + TIE))).max(axis=0)
        self.weight[owner[lowest < self.cost[owner] * (1 - TIE)]] = 0.0
        np.minimum.at(self.cost, owner, lowest)
        tied = (lowest <= self.cost[owner] * (1 + TIE)) & (lowest < np.inf)
        np.maximum.at(self.weight, owner[tied], weight[tied])


def _best_on(terms: _Terms, low: Floats, high: Floats, fixed: Floats, slope: Floats) -> tuple[Floats, Floats]:
    """`Search._best_on` for arrays. An empty interval costs infinity."""
    charge = (terms.order + fixed) * terms.flow
    per_shipment = np.maximum(terms.first - terms.further, 0.0)
    # Where nothing is charged per shipment held, the ratio is infinite or NaN and `fmin` gives `high`.
    anchor = np.maximum(np.fmin(np.sqrt(np.maximum(charge, 0.0) / per_shipment), high), low)
    cost, weight = _best_near(terms, anchor, low, high, charge, slope)
    if not per_shipment.all():
        both_ends = np.nonzero((per_shipment == 0) & (charge < 0) & (low <= high))
        lows, highs, charges, slopes = (
            np.broadcast_to(a, cost.shape)[both_ends] for a in (low, high, charge, slope)
        )
        other_cost, other_weight = _best_near(terms.take(both_ends[-1]), lows, lows, highs, charges, slopes)
        better = other_cost + np.abs(other_cost) * TIE < cost[both_ends]
        rows = tuple(index[better] for index in both_ends)
        cost[rows], weight[rows] = other_cost[better], other_weight[better]
    np.copyto(cost, np.inf, where=low > high * (1 + SNAP))
    return cost, weight


def _best_near(
    terms: _Terms, anchor: Floats, low: Floats, high: Floats, charge: Floats, slope: Floats
) -> tuple[Floats, Floats]:
    def best_for(n: Floats) -> tuple[Floats, Floats]:
        numerator, holding = terms.setups / n + charge, terms.first + terms.further * (n - 1)
        weight = np.minimum(np.maximum(np.sqrt(np.maximum(numerator, 0.0) / holding), low), high)
        return numerator / weight + holding * weight + by_weight, weight

    by_weight = slope * terms.flow
    fewer = np.maximum(np.floor(terms.ideal_lot / anchor), 1.0)
    (cost, weight), (more_cost, more_weight) = best_for(fewer), best_for(fewer + 1)
    better = more_cost + np.abs(more_cost) * TIE < cost
    return np.where(better, more_cost, cost), np.where(better, more_weight, weight)
