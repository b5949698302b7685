"""Every row of a shard as a real bill under both tariffs, added up by account."""

from collections import defaultdict
from dataclasses import dataclass, field

import polars as pl

from apps.ratemaking.cases.rebilling import RateChange
from apps.ratemaking.dates import Month
from apps.ratemaking.problems import unknown
from apps.tables.errors import Place, unreadable
from apps.usage.flags import Flag
from apps.usage.integers import by_kind, divided, largest, width_for
from apps.usage.records import MAX_BILL, Kind, Legend
from apps.usage.screening import contract_columns, flagged, netted, repeats, with_repeats
from apps.usage.shapes import SIDES, Shape, Variants

_BITS = 36
_SLOTS = 300_000
_Marks = dict[tuple[str, str], list[pl.Series]]  # the slots to flag, by code and detail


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
        self._variants, self._names = Variants(legend, change), change.names
        ranks = {code: at for at, code in enumerate(self._classes)}
        self._ranks = [ranks.get(kind.rate_class) for kind in legend.kinds]
        self._has_own = [bool(kind.terms.steps) for kind in legend.kinds]
        self._masks = [_months_touched(kind) for kind in legend.kinds]
        months = {kind.month for kind in legend.kinds}
        are_months = all(
            kind.start == kind.month.first_day and kind.end == kind.month.last_day
            for kind in legend.kinds
        )
        self._is_one_year = are_months and max(months) < min(months) + 12

    def tally(self, shard: pl.DataFrame) -> Tally:
        """Raises `ReadError` if a bill is too large to be added up safely."""
        shard, flags = netted(shard)
        counts, variants = Counts(flags=flags), self._variants
        count = len(variants.shape_of)
        width = width_for((largest(shard["quantity"]) + 1) * count)
        assert width, "the reader has made room for the largest quantity times the number of rows"
        # Rows with one variant and one quantity have one bill, which is priced once.
        key = pl.col("quantity").cast(width) * count + by_kind(variants.of_kind, width)
        is_own = shard.select(by_kind(self._has_own, pl.Boolean)).to_series()
        slots, bills = _distinct(shard.select(key).to_series(), is_own)
        bills = bills.with_columns(
            shard[name].gather(bills["at"]) for name in contract_columns(shard)
        )
        rows, size = shard.with_columns(slot=slots), largest(bills["slot"]) + 1
        bills = bills.with_columns(
            variant=(pl.col("key") % count).cast(pl.UInt32), quantity=pl.col("key") // count
        ).with_columns(shape=pl.lit(variants.shape_of).gather("variant"))

        marks: _Marks = defaultdict(list)
        priced = [
            self._priced(variants.shapes[number], own, counts, marks)
            for (number,), own in bills.partition_by("shape", as_dict=True).items()
        ]
        for (code, detail), marked in marks.items():
            own = rows.filter(pl.col("slot").is_in(pl.concat(marked).implode()))
            if code == "too-large":
                message = f"This bill would be over ${MAX_BILL:,}, too large to add up safely."
                raise unreadable(Place(self._legend.file, own["row"].sort()[0]), message)
            counts.flags += flagged(own, code, detail)

        prices = {side: pl.Series(dtype=pl.Int64).extend_constant(None, size) for side in SIDES}
        if made := [each.select("slot", *SIDES) for each in priced if each.height]:
            good = pl.concat(made).sort("slot")
            prices = {side: each.scatter(good["slot"], good[side]) for side, each in prices.items()}
        rows = rows.with_columns(**{side: each.gather(slots) for side, each in prices.items()})
        return Tally(counts, self._accounts(rows.drop_nulls(SIDES), counts))

    def _priced(
        self, shape: Shape, bills: pl.DataFrame, counts: Counts, marks: _Marks
    ) -> pl.DataFrame:
        """The bills that can be made."""
        if (code := shape.kind.rate_class) not in self._classes:
            marks["unknown-class", unknown("class", code, self._classes)].append(bills["slot"])
            return bills.clear()
        bills, regions = shape.priced(bills)
        for at, region in enumerate(regions):
            said = [("assumed", f"{self._names[code]}: {note}") for note in region.notes]
            for mark in [("unpriced", region.refusal)] if region.refusal else said:
                marks[mark].append(bills["slot"].filter(bills["region"] == at))
        if refused := [at for at, region in enumerate(regions) if region.refusal]:
            bills = bills.filter(~pl.col("region").is_in(refused))
        if bills["is_too_large"].any():
            marks["too-large", ""].append(bills.filter("is_too_large")["slot"])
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
        months = pl.col("touched").bitwise_count_ones()
        # Only an account with two rows that touch one month can have a repeat.
        is_suspect = mask != pl.col("touched")
        if not self._is_one_year:
            columns["start"] = by_kind([kind.start.toordinal() for kind in kinds], pl.Int32)
            columns["end"] = by_kind([kind.end.toordinal() for kind in kinds], pl.Int32)
            columns["days"] = by_kind([kind.days for kind in kinds], pl.Int64)
            totals += [pl.col("start").min(), pl.col("end").max(), pl.col("days").sum()]
            # Nor can one whose periods follow on exactly, so that their inner ends cancel.
            totals.append(_ends().sum().alias("ends"))
            is_suspect &= pl.col("ends") != _ends()
            # Its span would count gaps, and the sum of its days would count repeats.
            days = pl.min_horizontal("days", pl.col("end") - pl.col("start") + 1)
            months = divided(days * 48, pl.lit(1461))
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

        if (suspects := accounts.filter(is_suspect)).height:
            theirs = rows.join(suspects, "account", how="semi")
            counts.flags += repeats(with_repeats(theirs, self._legend))
        codes = pl.lit(pl.Series(self._classes, dtype=pl.Enum(self._classes)))
        return accounts.select(
            "account",
            codes.gather(classes).alias("class"),
            *("quantity", *SIDES),
            months=months.cast(pl.Int32),
        )


def _distinct(keys: pl.Series, is_own: pl.Series) -> tuple[pl.Series, pl.DataFrame]:
    """A small number for each key, to look it up by; and each `slot` with its `key` and `len`.

    Large keys are rarely equal, so each of those is taken as distinct, as is each that `is_own`.
    These also have the row that they are `at`.
    """
    is_own |= keys.abs() > (most := min(largest(keys), _SLOTS))
    if is_own.sum() * 2 > len(keys):
        bills = pl.DataFrame({"key": keys}).with_row_index("slot").with_columns(len=1, at="slot")
        return bills["slot"], bills
    slots = (keys.clip(-most, most) + most).cast(pl.UInt32).alias("slot")
    at = is_own.arg_true()
    bills = (slots.filter(~is_own) if len(at) else slots).value_counts(name="len")
    key = (pl.col("slot").cast(pl.Int64) - most).cast(keys.dtype)
    bills = bills.with_columns(key=key, at=pl.lit(None, pl.UInt32))
    if len(at):
        own = pl.DataFrame({"key": keys.gather(at), "at": at}).with_row_index("slot", 2 * most + 1)
        bills = pl.concat([bills, own.select("slot", len=pl.lit(1, pl.UInt32), key="key", at="at")])
        slots = slots.scatter(at, own["slot"])
    return slots, bills


def _ends() -> pl.Expr:
    """A hash of the day after a period, less one of its first day. Their sum may wrap."""
    return (pl.col("end") + 1).hash() - pl.col("start").hash()


def _months_touched(kind: Kind) -> int:
    """A bit for each. The bits are used over again every three years."""
    months = Month.of(kind.start).through(kind.month)
    return sum({1 << (month.year * 12 + month.number) % _BITS for month in months})
