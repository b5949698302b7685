"""Kinds of row that are billed by the same arithmetic, and their bills at many volumes at once."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from operator import mul

import polars as pl

from apps.ratemaking.billing.bill import exact_lines, is_by_days, line_amounts
from apps.ratemaking.billing.exact import month_count
from apps.ratemaking.billing.items import Adjustment, Item
from apps.ratemaking.billing.periods import Calendar
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.billing.tracing import Formula, Trace
from apps.ratemaking.cases.rebilling import RateChange
from apps.usage.integers import looked_up
from apps.usage.lines import MAX_CENTS, Line, adjustment_in_cents, line_in_cents
from apps.usage.records import Kind, Legend
from apps.usage.regions import Bounds, Regions

SIDES = "before", "after"
_TARIFFS = {"before": "current", "after": "proposed"}
_AMOUNTS = *SIDES, *(f"proved_{side}" for side in SIDES)  # cents; then, of the proof's charges
_PRICES = {**dict.fromkeys(_AMOUNTS, pl.Int64), "is_too_large": pl.Boolean}

_Plan = list[dict[str, pl.Expr]]  # a bill's lines, each that is worked from them, then its prices
_Days = dict[tuple[str, ...], int]  # by `Part.seasons`


@dataclass(frozen=True, slots=True)
class Billed:
    """How the bills of one region come out: each side's lines in cents, season by season."""

    lines: dict[str, dict[Item, tuple[Formula, ...]]] = field(default_factory=dict)
    adjustments: dict[str, list[Adjustment]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # what the biller had to assume
    refusal: str = ""


class Variants:
    """Kinds of one variant have equal bills at equal quantities.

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
            days = tuple(tuple(each.values()) if len(each) > 1 else (1,) for each in sides)
            split = () if is_by_days(kind.terms.given) else days
            alike = kind.rate_class, kind.terms, length, legend.in_year(kind), split
            shape = shapes.setdefault((*alike, *map(tuple, sides)), len(shapes))
            if shape == len(self.shapes):
                self.shapes.append(Shape(kind, sides, change, legend))
            if (shape, days) not in variants:
                self.shapes[shape].add(len(variants), kind, days)
            self.of_kind.append(variants.setdefault((shape, days), len(variants)))
        self.shape_of = pl.Series([shape for shape, _ in variants], dtype=pl.UInt32)


class Shape:
    def __init__(
        self, kind: Kind, seasons: Sequence[_Days], change: RateChange, legend: Legend
    ) -> None:
        self.kind, self._change, self._legend = kind, change, legend
        self._seasons = dict(zip(SIDES, seasons, strict=True))
        self._regions = Regions(kind, legend, self._billed)
        self._variants: dict[int, tuple[Kind, Sequence[Sequence[int]]]] = {}
        self._plans: dict[tuple[int, Bounds], _Plan | None] = {}
        self._proved = {(p.code, p.season) for p in change.proof if p.rate_class == kind.rate_class}

    def add(self, variant: int, kind: Kind, days: Sequence[Sequence[int]]) -> None:
        """`days` has, for each side, the days in each of its seasons."""
        self._variants[variant] = kind, days

    def priced(self, bills: pl.DataFrame) -> tuple[pl.DataFrame, list[Billed]]:
        """Adds the amounts, `is_too_large`, and `region`, which is an index into the list."""
        bounds = self._regions.bounds(bills)
        bills = bills.with_columns(region=self._regions.of(bills, bounds))
        regions = self._regions.outcomes[:]
        if (key := (len(regions), bounds)) not in self._plans:
            self._plans[key] = self._plan(regions, bounds)
        if plan := self._plans[key]:
            table = reduce(lambda so_far, step: so_far.with_columns(**step), plan, bills.lazy())
            return table.select(*bills.columns, *_PRICES).collect(), regions
        rows = bills.select("variant", *self._regions.columns).iter_rows()
        singly = pl.DataFrame([self._one(*each) for each in rows], _PRICES, orient="row")
        return bills.hstack(singly), regions

    def _billed(self, trace: Trace, request: BillRequest) -> Billed:
        change, lines, adjustments = self._change, {}, {}
        notes: tuple[str, ...] = ()
        for side in (each for each in SIDES if change.has_rates(request.rate_class, each)):
            tariff = getattr(change, side)
            try:
                own, adjustments[side], notes = exact_lines(change.data, request, lambda _: tariff)  # noqa: B023
            except BillError as error:
                return Billed(refusal=f"Under the {_TARIFFS[side]} rates: {error}")
            scales = {s: Fraction(100 * request.days, d) for s, d in self._seasons[side].items()}
            lines[side] = {
                item: tuple(trace.formula(dollars.get(s, 0) * scale) for s, scale in scales.items())
                for item, dollars in own.items()
            }
        return Billed(lines, adjustments, notes)

    def _is_proved(self, item: Item) -> bool:
        is_worked = item.basis in ("percent", "minimum")  # the proof has no revenue for these
        return (item.code, item.season) in self._proved and not is_worked

    def _days(self, side: str) -> list[pl.Expr]:
        """For each season, a row's days in it."""
        count = len(self._seasons[side])
        if count == 1:
            return [pl.lit(1, pl.Int64)]
        table = [[0] * count] * (max(self._variants) + 1)
        for variant, (_, days) in self._variants.items():
            table[variant] = list(days[SIDES.index(side)])
        return [looked_up("variant", each, pl.Int64) for each in zip(*table, strict=True)]

    def _lines(self, regions: Sequence[Billed], side: str) -> dict[Item, Line]:
        nothing = [Formula((0,) * (len(self._regions.columns) + 1), 1)] * len(self._seasons[side])
        own, lines = [each.lines.get(side, {}) for each in regions], {}
        for item in dict.fromkeys(item for each in own for item in each):
            line = tuple(zip(*(each.get(item, nothing) for each in own), strict=True))
            lines[item] = line if len(set(line)) > 1 else line[:1]
        return lines

    def _plan(self, regions: Sequence[Billed], bounds: Bounds) -> _Plan | None:
        """None if 128 bits would not hold the working."""
        # A line that both tariffs have is worked out once: its column, and a bound on it.
        names: dict[object, tuple[str, int]] = {}
        columns: dict[str, dict[Item, str]] = {side: {} for side in SIDES}
        lines, most = {"zero": pl.lit(0, pl.Int64)}, 0
        days = {side: self._days(side) for side in SIDES}
        for side in SIDES:
            for item, line in self._lines(regions, side).items():
                if (key := (side, line) if line[1:] else line) not in names:
                    cents = line_in_cents(line, days[side], self._regions.columns, bounds)
                    if cents is None:
                        return None
                    names[key] = str(len(names)), cents[1]
                    lines[names[key][0]] = cents[0]
                columns[side][item], most = names[key][0], most + names[key][1]

        def total(side: str, items: Iterable[Item]) -> pl.Expr:
            return pl.sum_horizontal("zero", *(columns[side][item] for item in items))

        steps = [lines]
        for side in SIDES:
            by_season = dict(zip(self._seasons[side], days[side], strict=True))
            # They are the same in every region that is billed.
            for adjustment in next((r.adjustments[side] for r in regions if side in r.lines), []):
                base = total(side, adjustment.among(columns[side]))
                if (cents := adjustment_in_cents(adjustment, base, by_season, most)) is None:
                    return None
                name = columns[side][adjustment.item] = f"worked_{len(steps)}"
                steps.append({name: cents[0]})
                most += cents[1]

        prices = {"is_too_large": pl.lit(False)}
        for side in SIDES:
            prices[side] = total(side, columns[side])
            prices[f"proved_{side}"] = total(side, filter(self._is_proved, columns[side]))
        if most > MAX_CENTS:
            amounts = (
                *(pl.col(name) for step in steps for name in step),
                *(prices[name] for name in _AMOUNTS),
            )
            prices["is_too_large"] = pl.any_horizontal(each.abs() > MAX_CENTS for each in amounts)
        return [*steps, prices]

    def _one(self, variant: int, *counts: int) -> tuple[object, ...]:
        kind = self._variants[variant][0]
        request, sides = kind.request(*map(mul, self._legend.steps(kind), counts)), []
        for side in SIDES:
            tariff, lines = getattr(self._change, side), {}
            with suppress(BillError):  # its region says so
                if self._change.has_rates(request.rate_class, side):
                    lines = line_amounts(self._change.data, request, lambda day: tariff)  # noqa: B023
            sides.append({item: int(Fraction(each) * 100) for item, each in lines.items()})
        amounts = [sum(cents.values()) for cents in sides]
        amounts += [sum(cents[item] for item in filter(self._is_proved, cents)) for cents in sides]
        if max(map(abs, [*amounts, *sides[0].values(), *sides[1].values()])) > MAX_CENTS:
            return 0, 0, 0, 0, True
        return *amounts, False
