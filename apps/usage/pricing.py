"""Every row of a shard as a real bill under both tariffs, added up by account."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from apps.ratemaking.cases.rebilling import RateChange
from apps.ratemaking.problems import unknown
from apps.tables.errors import Place, unreadable
from apps.usage.accounts import Adder
from apps.usage.arrays import Array, array_of, parts_by
from apps.usage.bills import Bills, bills_of
from apps.usage.flags import Flag
from apps.usage.records import MAX_BILL, Legend
from apps.usage.regions import Quantities
from apps.usage.screening import contract_columns, flagged, netted
from apps.usage.shapes import SIDES, Shape, Variants

_BATCH = 50_000  # bills; few enough that their lines stay in the cache


@dataclass(slots=True)
class Counts:
    customers: int = 0  # an account that changed class is one
    bills: dict[str, int] = field(default_factory=dict)  # by class
    proved: dict[str, tuple[int, int]] = field(default_factory=dict)  # a year's cents, each side
    flags: list[Flag] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Tally:
    counts: Counts
    accounts: pl.DataFrame  # account, class, quantity, before, after, months


class _Priced:
    """How some bills have come out so far."""

    def __init__(self, bills: Bills) -> None:
        self.bills, self.is_priced = bills, np.zeros(len(bills.rows), bool)
        self.cents = {side: np.zeros(len(bills.rows), np.int64) for side in SIDES}
        self.marks: dict[tuple[str, str], list[Array]] = defaultdict(list)  # by code and detail


class Pricer:
    def __init__(self, legend: Legend, change: RateChange) -> None:
        self._legend, self._names = legend, change.names
        self._variants, self._adder = Variants(legend, change), Adder(legend, list(change.names))

    def tally(self, shard: pl.DataFrame, accounts: pl.Series | None = None) -> Tally:
        """Raises `ReadError` if a bill is too large to be added up safely.

        `accounts`, by customer, is for a shard without that column.
        """
        shard, flags = netted(shard)
        counts, variants, kind = Counts(flags=flags), self._variants, array_of(shard["kind"])
        columns = {name: array_of(shard[name]) for name in ("quantity", *contract_columns(shard))}
        priced = _Priced(bills := bills_of(kind, columns, variants.of_kind, variants.is_plain))
        for shape, own in parts_by(variants.shape_of.take(bills.variant)).items():
            for at in range(0, len(own), _BATCH):
                self._price(variants.shapes[shape], priced, own[at : at + _BATCH], counts)

        bill_of = bills.of_row
        for (code, detail), marked in priced.marks.items():
            rows = shard.filter(np.isin(bill_of, np.concatenate(marked), kind="table"))
            if code == "too-large":
                message = f"This bill would be over ${MAX_BILL:,}, too large to add up safely."
                raise unreadable(Place(self._legend.file, rows["row"].sort()[0]), message)
            counts.flags += flagged(rows, code, detail)
        if not priced.is_priced.all():
            is_priced = priced.is_priced.take(bill_of)
            shard, kind, bill_of = shard.filter(is_priced), kind[is_priced], bill_of[is_priced]
        cents = ((side, each.take(bill_of)) for side, each in priced.cents.items())
        totals, counts.customers, flags = self._adder.by_account(shard, kind, cents, accounts)
        counts.flags += flags
        return Tally(counts, totals)

    def _price(self, shape: Shape, priced: _Priced, own: Array, counts: Counts) -> None:
        """`own` are the numbers of the shape's bills."""
        if (code := shape.kind.rate_class) not in self._names:
            priced.marks["unknown-class", unknown("class", code, self._names)].append(own)
            return
        bills, variant = priced.bills, priced.bills.variant.take(own)
        quantities = Quantities(
            [bills.quantities[name].take(own) for name in shape.regions.columns]
        )
        prices = shape.prices(quantities, self._variants.split_of.take(variant))
        for at, region in enumerate(prices.regions):
            said = [("assumed", f"{self._names[code]}: {note}") for note in region.notes]
            for mark in [("unpriced", region.refusal)] if region.refusal else said:
                priced.marks[mark].append(own[prices.region == at])
        if prices.is_too_large.any():
            priced.marks["too-large", ""].append(own[prices.is_too_large])

        is_priced = np.array([not each.refusal for each in prices.regions]).take(prices.region)
        priced.is_priced[own] = is_priced
        for side in SIDES:
            priced.cents[side][own] = prices.cents[side]
        rows = bills.rows.take(own)
        counts.bills[code] = counts.bills.get(code, 0) + int(rows[is_priced].sum())
        rows *= self._variants.in_year.take(variant)
        before, after = (int(prices.proved[side] @ rows) for side in SIDES)
        so_far = counts.proved.get(code, (0, 0))
        counts.proved[code] = so_far[0] + before, so_far[1] + after
