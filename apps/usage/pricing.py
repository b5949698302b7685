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
from apps.usage.flags import Flag
from apps.usage.grouping import groups_of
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


class _Bills:
    """Rows with one variant and equal quantities have one bill, which is priced once."""

    def __init__(self, shard: pl.DataFrame, variant: Array, in_year: Array) -> None:
        own = {name: array_of(shard[name]) for name in ("quantity", *contract_columns(shard))}
        self.groups = groups_of([*own.values(), variant])
        firsts = self.groups.firsts
        self.variant = variant.take(firsts)
        self.quantities = {name: column.take(firsts) for name, column in own.items()}
        self.rows, self.rows_in_year = np.bincount(self.groups.of_row), self.groups.sums(in_year)
        self.is_priced = np.zeros(len(firsts), bool)
        self.cents = {side: np.zeros(len(firsts), np.int64) for side in SIDES}
        self.marks: dict[tuple[str, str], list[Array]] = defaultdict(list)  # by code and detail


class Pricer:
    def __init__(self, legend: Legend, change: RateChange) -> None:
        self._legend, self._names = legend, change.names
        self._variants, self._adder = Variants(legend, change), Adder(legend, list(change.names))
        self._in_year = np.array(list(map(legend.in_year, legend.kinds)), np.int64)

    def tally(self, shard: pl.DataFrame) -> Tally:
        """Raises `ReadError` if a bill is too large to be added up safely."""
        shard, flags = netted(shard)
        counts, variants, kind = Counts(flags=flags), self._variants, array_of(shard["kind"])
        bills = _Bills(shard, variants.of_kind.take(kind), self._in_year.take(kind))
        for shape, own in parts_by(variants.shape_of.take(bills.variant)).items():
            for at in range(0, len(own), _BATCH):
                self._price(variants.shapes[shape], bills, own[at : at + _BATCH], counts)

        bill_of = bills.groups.of_row
        for (code, detail), marked in bills.marks.items():
            rows = shard.filter(np.isin(bill_of, np.concatenate(marked), kind="table"))
            if code == "too-large":
                message = f"This bill would be over ${MAX_BILL:,}, too large to add up safely."
                raise unreadable(Place(self._legend.file, rows["row"].sort()[0]), message)
            counts.flags += flagged(rows, code, detail)
        if not bills.is_priced.all():
            is_priced = bills.is_priced.take(bill_of)
            shard, kind, bill_of = shard.filter(is_priced), kind[is_priced], bill_of[is_priced]
        cents = {side: each.take(bill_of) for side, each in bills.cents.items()}
        accounts, counts.customers, flags = self._adder.by_account(shard, kind, cents)
        counts.flags += flags
        return Tally(counts, accounts)

    def _price(self, shape: Shape, bills: _Bills, own: Array, counts: Counts) -> None:
        """`own` are the numbers of the shape's bills."""
        if (code := shape.kind.rate_class) not in self._names:
            bills.marks["unknown-class", unknown("class", code, self._names)].append(own)
            return
        quantities = Quantities(
            [bills.quantities[name].take(own) for name in shape.regions.columns]
        )
        prices = shape.prices(quantities, self._variants.split_of.take(bills.variant.take(own)))
        for at, region in enumerate(prices.regions):
            said = [("assumed", f"{self._names[code]}: {note}") for note in region.notes]
            for mark in [("unpriced", region.refusal)] if region.refusal else said:
                bills.marks[mark].append(own[prices.region == at])
        if prices.is_too_large.any():
            bills.marks["too-large", ""].append(own[prices.is_too_large])

        is_priced = np.array([not each.refusal for each in prices.regions]).take(prices.region)
        bills.is_priced[own] = is_priced
        for side in SIDES:
            bills.cents[side][own] = prices.cents[side]
        counts.bills[code] = counts.bills.get(code, 0) + int(bills.rows.take(own)[is_priced].sum())
        before, after = (int(prices.proved[side] @ bills.rows_in_year.take(own)) for side in SIDES)
        so_far = counts.proved.get(code, (0, 0))
        counts.proved[code] = so_far[0] + before, so_far[1] + after
