"""Kinds of row that are billed by the same arithmetic, and their bills at many volumes at once."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, reduce

import polars as pl

from apps.ratemaking.billing.bill import line_amounts, make_bill
from apps.ratemaking.billing.curves import Curve, Curves, curves_of
from apps.ratemaking.billing.exact import month_count
from apps.ratemaking.billing.items import Item
from apps.ratemaking.billing.periods import Calendar
from apps.ratemaking.billing.request import BillError
from apps.ratemaking.cases.rebilling import RateChange
from apps.usage.integers import largest
from apps.usage.lines import MAX_CENTS, adjustment_in_cents, line_in_cents
from apps.usage.records import Kind, Legend

SIDES = "before", "after"
_TARIFFS = {"before": "current", "after": "proposed"}
_AMOUNTS = *SIDES, *(f"proved_{side}" for side in SIDES)  # cents; then, of the proof's charges
_PRICES = {**dict.fromkeys(_AMOUNTS, pl.Int64), "is_too_large": pl.Boolean, "refusal": pl.String}

_Plan = list[dict[str, pl.Expr]]  # a bill's lines, each that is worked from them, then its prices


class Variants:
    """Kinds of one variant have equal bills at every volume.

    The variants of one shape differ only in how their days fall among the same seasons.
    """

    def __init__(self, legend: Legend, change: RateChange) -> None:
        calendars = {
            code: [Calendar(getattr(change, side), code) for side in SIDES]
            for code in {kind.rate_class for kind in legend.kinds}
        }
        shapes: dict[object, int] = {}
        variants: dict[tuple[int, tuple[tuple[int, ...], ...]], int] = {}
        self.shapes: list[Shape] = []
        self.of_kind: list[int] = []
        charges = *change.before.charges, *change.after.charges
        is_daily = any("day" in (each.basis, each.per) for each in charges)
        for kind in legend.kinds:
            length = kind.days if is_daily else month_count(kind.days)
            sides = [each.days(kind.start, kind.days) for each in calendars[kind.rate_class]]
            alike = kind.rate_class, kind.terms, length, legend.in_year(kind)
            shape = shapes.setdefault((*alike, *map(tuple, sides)), len(shapes))
            if shape == len(self.shapes):
                self.shapes.append(Shape(kind, change, legend.step))
            days = tuple(tuple(each.values()) if len(each) > 1 else (1,) for each in sides)
            if (shape, days) not in variants:
                self.shapes[shape].add(len(variants), kind, days)
            self.of_kind.append(variants.setdefault((shape, days), len(variants)))
        self.shape_of = pl.Series([shape for shape, _ in variants], dtype=pl.UInt32)


class Shape:
    def __init__(self, kind: Kind, change: RateChange, step: Fraction) -> None:
        self.kind, self._change, self._step = kind, change, step
        self._variants: dict[int, tuple[Kind, Sequence[Sequence[int]]]] = {}
        self._plans: dict[int, _Plan | None] = {}
        self._proved = {(p.code, p.season) for p in change.proof if p.rate_class == kind.rate_class}

    def add(self, variant: int, kind: Kind, days: Sequence[Sequence[int]]) -> None:
        """`days` has, for each side, the days in each of its seasons."""
        self._variants[variant] = kind, days

    def prices(self, bills: pl.DataFrame) -> pl.DataFrame:
        """For each `variant` and `quantity`: the amounts, `is_too_large`, and any `refusal`."""
        most = 4 ** ((largest(bills["quantity"]).bit_length() + 1) // 2)  # rounded, to share plans
        if not self.kind.terms.quantities:
            if most not in self._plans:
                self._plans[most] = self._plan(most)
            if plan := self._plans[most]:
                table = reduce(lambda so_far, step: so_far.with_columns(**step), plan, bills.lazy())
                return table.select(list(_PRICES)).collect()
        singly = [self._one(*each) for each in bills.select("variant", "quantity").iter_rows()]
        return pl.DataFrame(singly, _PRICES, orient="row")

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What the biller says that it had to assume."""
        request = self.kind.request(sum((q for _, q in self.kind.terms.quantities), Fraction(1)))
        with suppress(BillError):
            return make_bill(self._change.data, request, lambda day: self._change.after).notes
        return ()

    @cached_property
    def _curves(self) -> dict[str, Curves]:
        change, request = self._change, self.kind.request()
        return {
            side: curves_of(change.data, request, getattr(change, side))
            if change.has_rates(request.rate_class, side)
            else Curves({})
            for side in SIDES
        }

    def _is_proved(self, item: Item) -> bool:
        is_worked = item.basis in ("percent", "minimum")  # the proof has no revenue for these
        return (item.code, item.season) in self._proved and not is_worked

    def _days(self, side: str) -> list[pl.Expr]:
        seasons = zip(
            *(days[SIDES.index(side)] for _, days in self._variants.values()), strict=True
        )
        return [
            pl.col("variant").replace_strict(list(self._variants), days, return_dtype=pl.Int64)
            for days in seasons
        ]

    def _plan(self, most: int) -> _Plan | None:
        """For quantities up to ± `most`. None if 128 bits would not hold the working."""
        names: dict[object, str] = {}  # a line that both tariffs have is worked out once
        columns: dict[str, dict[Item, str]] = {side: {} for side in SIDES}
        lines, bounds = {"zero": pl.lit(0, pl.Int64)}, 0

        def key_of(side: str, curves: tuple[Curve, ...]) -> object:
            return (side, curves) if len(set(curves)) > 1 else curves[0]

        for side, each in self._curves.items():
            days = self._days(side)
            for item, curves in each.lines.items():
                if (line := line_in_cents(curves, days, self._step, most)) is None:
                    return None
                name = columns[side][item] = names.setdefault(key_of(side, curves), str(len(names)))
                lines[name], bounds = line[0], bounds + line[1]

        def total(side: str, items: Iterable[Item]) -> pl.Expr:
            return pl.sum_horizontal("zero", *(columns[side][item] for item in items))

        steps = [lines]
        for side, each in self._curves.items():
            days, calendar = (
                self._days(side),
                Calendar(getattr(self._change, side), self.kind.rate_class),
            )
            by_season = dict(zip(calendar.days(self.kind.start, self.kind.days), days, strict=True))
            for adjustment in each.adjustments:
                base = total(side, adjustment.among(columns[side]))
                if (line := adjustment_in_cents(adjustment, base, by_season, bounds)) is None:
                    return None
                name = columns[side][adjustment.item] = f"worked_{len(steps)}"
                steps.append({name: line[0]})
                bounds += line[1]

        prices = {"refusal": pl.lit(None, pl.String), "is_too_large": pl.lit(False)}
        for side, each in reversed(self._curves.items()):
            prices[side] = total(side, columns[side])
            prices[f"proved_{side}"] = total(side, filter(self._is_proved, each.lines))
            if each.refusal:
                beyond = pl.col("quantity").abs() > min(each.reach // self._step, most)
                text = pl.lit(_refusal(side, each.refusal))
                prices["refusal"] = pl.when(beyond).then(text).otherwise(prices["refusal"])
        if bounds > MAX_CENTS:
            amounts = (
                *(pl.col(name) for step in steps for name in step),
                *(prices[name] for name in _AMOUNTS),
            )
            prices["is_too_large"] = pl.any_horizontal(each.abs() > MAX_CENTS for each in amounts)
        return [*steps, prices]

    def _one(self, variant: int, quantity: int) -> tuple[object, ...]:
        request = self._variants[variant][0].request(quantity * self._step)
        sides = []
        for side in SIDES:
            tariff, lines = getattr(self._change, side), {}
            try:
                if self._change.has_rates(request.rate_class, side):
                    lines = line_amounts(self._change.data, request, lambda day: tariff)  # noqa: B023
            except BillError as error:
                return 0, 0, 0, 0, False, _refusal(side, str(error))
            sides.append({item: int(Fraction(each) * 100) for item, each in lines.items()})
        amounts = [sum(cents.values()) for cents in sides]
        amounts += [sum(cents[item] for item in filter(self._is_proved, cents)) for cents in sides]
        if max(map(abs, [*amounts, *sides[0].values(), *sides[1].values()])) > MAX_CENTS:
            return 0, 0, 0, 0, True, None
        return *amounts, False, None


def _refusal(side: str, reason: str) -> str:
    return f"Under the {_TARIFFS[side]} rates: {reason}"
