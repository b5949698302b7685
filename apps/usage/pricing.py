"""Every row of a shard as a real bill under both tariffs, added up by account."""

from dataclasses import dataclass, field

import polars as pl

from apps.ratemaking.dates import Month
from apps.ratemaking.problems import unknown
from apps.ratemaking.rate_change import RateChange
from apps.tables.errors import Place, unreadable
from apps.usage.flags import Flag
from apps.usage.integers import by_kind, divided, largest, width_for
from apps.usage.records import MAX_BILL, Kind, Legend
from apps.usage.screening import flagged, negatives, repeats, with_repeats
from apps.usage.shapes import SIDES, Shape, shape_of

_BITS = 36
_SLOTS = 1_000_000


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


class Pricer:
    def __init__(self, legend: Legend, change: RateChange) -> None:
        self._legend, self._classes = legend, [each.code for each in change.classes]
        numbers: dict[object, int] = {}
        self._shapes: list[Shape] = []
        self._numbers = []  # of each kind's shape
        for kind in legend.kinds:
            key = shape_of(kind, change), legend.in_year(kind)
            self._numbers.append(numbers.setdefault(key, len(numbers)))
            if len(numbers) > len(self._shapes):
                self._shapes.append(Shape(kind, change, legend.step))
        ranks = {code: at for at, code in enumerate(self._classes)}
        self._ranks = [ranks.get(kind.rate_class) for kind in legend.kinds]
        self._masks = [_months_touched(kind) for kind in legend.kinds]
        self._is_long = not all(map(legend.in_year, legend.kinds))

    def tally(self, shard: pl.DataFrame) -> Tally:
        """Raises `ReadError` if a bill is too large to be added up safely."""
        counts, count = Counts(flags=negatives(shard)), len(self._shapes)
        width = width_for((largest(shard["quantity"]) + 1) * count)
        assert width, "the reader has made room for the largest quantity times the number of rows"
        # Rows with one shape and one quantity have one bill, which is priced once.
        keys = shard.select(pl.col("quantity").cast(width) * count + by_kind(self._numbers, width))
        slots, bills = _distinct(keys.to_series())
        rows, size = shard.with_columns(slot=slots), largest(bills["slot"]) + 1

        prices = {side: pl.Series(dtype=pl.Int64).extend_constant(None, size) for side in SIDES}
        shapes = bills.with_columns(shape=pl.col("key") % count).partition_by("shape", as_dict=True)
        priced = [self._priced(self._shapes[n], own, rows, counts) for (n,), own in shapes.items()]
        if made := [each.select("slot", *SIDES) for each in priced if each.height]:
            good = pl.concat(made).sort("slot")
            prices = {side: each.scatter(good["slot"], good[side]) for side, each in prices.items()}
        rows = rows.with_columns(**{side: each.gather(slots) for side, each in prices.items()})
        return Tally(counts, self._accounts(rows.drop_nulls(SIDES), counts))

    def _priced(
        self, shape: Shape, bills: pl.DataFrame, rows: pl.DataFrame, counts: Counts
    ) -> pl.DataFrame:
        """The bills that can be made. The others are flagged."""
        code = shape.kind.rate_class

        def rows_of(some: pl.DataFrame) -> pl.DataFrame:
            return rows.join(some, "slot", how="semi")

        if code not in self._classes:
            detail = unknown("class", code, self._classes)
            counts.flags += flagged(rows_of(bills), "unknown-class", detail)
            return bills.clear()
        bills = bills.hstack(shape.prices(bills["key"] // len(self._shapes)))
        if bills["refusal"].count():
            for (reason,), refused in bills.drop_nulls("refusal").group_by("refusal"):
                counts.flags += flagged(rows_of(refused), "unpriced", reason)
            bills = bills.filter(pl.col("refusal").is_null())
        if bills["is_too_large"].any():
            row = rows_of(bills.filter("is_too_large"))["row"].sort()[0]
            message = f"This bill would be over ${MAX_BILL:,}, too large to add up safely."
            raise unreadable(Place(self._legend.file, row), message)
        counts.bills[code] = counts.bills.get(code, 0) + int(bills["len"].sum())
        if self._legend.in_year(shape.kind):
            before, after = (int((bills[f"proved_{s}"] * bills["len"]).sum()) for s in SIDES)
            so_far = counts.proved.get(code, (0, 0))
            counts.proved[code] = so_far[0] + before, so_far[1] + after
        return bills

    def _accounts(self, rows: pl.DataFrame, counts: Counts) -> pl.DataFrame:
        """A row for each account and class."""
        kinds, mask = self._legend.kinds, pl.col("mask")
        columns = {"mask": by_kind(self._masks, pl.Int64), "class": by_kind(self._ranks, pl.UInt16)}
        totals = [pl.col("quantity", *SIDES, "mask").sum(), mask.bitwise_or().alias("touched")]
        months = pl.col("touched").bitwise_count_ones().clip(upper_bound=12)
        if self._is_long:
            columns["start"] = by_kind([kind.start.toordinal() for kind in kinds], pl.Int32)
            columns["end"] = by_kind([kind.end.toordinal() for kind in kinds], pl.Int32)
            totals += [pl.col("start").min(), pl.col("end").max()]
            months = divided((pl.col("end") - pl.col("start") + 1) * 48, pl.lit(1461))
        table, classes = rows.with_columns(**columns).lazy(), pl.col("class")

        # Grouping by one key is much faster, and few accounts change class.
        accounts = (
            table.group_by("account").agg(classes.min(), *totals, last=classes.max()).collect()
        )
        counts.customers, has_moved = accounts.height, classes != pl.col("last")
        if (moved := accounts.filter(has_moved)).height:
            apart = table.join(moved.lazy(), "account", how="semi").group_by("account", "class")
            accounts = pl.concat(
                [accounts.filter(~has_moved).drop("last"), apart.agg(totals).collect()]
            )

        # Only an account with two rows that touch one month can have a repeat.
        if (suspects := accounts.filter(mask != pl.col("touched"))).height:
            theirs = rows.join(suspects, "account", how="semi")
            counts.flags += repeats(with_repeats(theirs, self._legend))
        codes = pl.lit(pl.Series(self._classes, dtype=pl.Enum(self._classes)))
        return accounts.select(
            "account",
            codes.gather(classes).alias("class"),
            *("quantity", *SIDES),
            months=months.cast(pl.Int32),
        )


def _distinct(keys: pl.Series) -> tuple[pl.Series, pl.DataFrame]:
    """A small number for each key, to look it up by; and each `slot` with its `key` and `len`.

    Keys too large to index by are rarely equal, so each is then taken as distinct.
    """
    if (most := largest(keys)) < _SLOTS:
        slots = (keys + most).cast(pl.UInt32).alias("slot")
        return slots, slots.value_counts(name="len").with_columns(
            key=pl.col("slot").cast(pl.Int64) - most
        )
    bills = pl.DataFrame({"key": keys}).with_row_index("slot").with_columns(len=1)
    return bills["slot"], bills


def _months_touched(kind: Kind) -> int:
    """A bit for each. The bits are used over again every three years."""
    months = Month.of(kind.start).through(kind.month)
    return sum({1 << (month.year * 12 + month.number) % _BITS for month in months})
