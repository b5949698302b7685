"""Kinds of row that are billed by the same arithmetic, and many of their bills at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property, reduce
from operator import iadd

import numpy as np

from apps.ratemaking.billing.bill import exact_lines, is_by_days
from apps.ratemaking.billing.exact import A_MONTH
from apps.ratemaking.billing.items import Adjustment, Item
from apps.ratemaking.billing.periods import Calendar
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.billing.tracing import Formula, Trace
from apps.ratemaking.cases.rebilling import RateChange
from apps.usage.arrays import Array, size_of
from apps.usage.lines import MAX_CENTS, Line, adjustment_in_cents, line_in_cents
from apps.usage.records import Kind, Legend
from apps.usage.regions import Quantities, Regions

SIDES = "before", "after"
_TARIFFS = {"before": "current", "after": "proposed"}

_Days = dict[tuple[str, ...], int]  # by `Part.seasons`
_Split = tuple[tuple[int, ...], ...]  # for each side, the days in each of its seasons


@dataclass(frozen=True, slots=True)
class Billed:
    """How the bills of one region come out: each side's lines in cents, season by season."""

    lines: dict[str, dict[Item, tuple[Formula, ...]]] = field(default_factory=dict)
    adjustments: dict[str, list[Adjustment]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # what the biller had to assume
    refusal: str = ""


@dataclass(frozen=True, slots=True)
class Prices:
    regions: list[Billed]
    region: Array  # each bill's, of those
    is_too_large: Array
    cents: dict[str, Array] = field(default_factory=dict)  # by side
    proved: dict[str, Array] = field(default_factory=dict)  # the part that the revenue proof has


class Variants:
    """Kinds of one variant have equal bills at equal quantities.

    The variants of one shape differ only in how their days fall among the same seasons, and in
    whether they are billed in the year.
    """

    def __init__(self, legend: Legend, change: RateChange) -> None:
        calendars = {
            code: [Calendar(getattr(change, side), code) for side in SIDES]
            for code in {kind.rate_class for kind in legend.kinds}
        }
        shapes: dict[object, int] = {}
        variants: dict[tuple[int, int, bool], int] = {}
        self.shapes: list[Shape] = []
        charges = *change.before.charges, *change.after.charges
        is_daily, of_kind = any("day" in (each.basis, each.per) for each in charges), []
        for kind in legend.kinds:
            days = kind.days
            length = days if is_daily or days not in A_MONTH else 0
            sides = [each.days(kind.start, days) for each in calendars[kind.rate_class]]
            split = tuple(tuple(each.values()) if len(each) > 1 else (1,) for each in sides)
            alike = kind.rate_class, kind.terms, length, is_by_days(kind.terms.given) or split
            shape = shapes.setdefault((*alike, *map(tuple, sides)), len(shapes))
            if shape == len(self.shapes):
                self.shapes.append(Shape(kind, sides, change, legend))
            splits = self.shapes[shape].splits
            variant = shape, splits.setdefault(split, len(splits)), legend.in_year(kind)
            of_kind.append(variants.setdefault(variant, len(variants)))
        self.of_kind = np.array(of_kind)
        self.shape_of, self.split_of, self.in_year = np.array(list(variants)).T.copy()
        self.is_plain = np.array([not self.shapes[at].kind.terms.steps for at in self.shape_of])


class Shape:
    def __init__(
        self, kind: Kind, seasons: Sequence[_Days], change: RateChange, legend: Legend
    ) -> None:
        self.kind, self._change = kind, change
        self.splits: dict[_Split, int] = {}  # numbered
        self.regions = Regions(kind, legend, self._billed)
        self._lines = cache(self._lines_of)
        self._seasons = dict(zip(SIDES, seasons, strict=True))
        self._proved = {(p.code, p.season) for p in change.proof if p.rate_class == kind.rate_class}

    def prices(self, counts: Quantities, split: Array) -> Prices:
        region = self.regions.of(counts)
        prices = Prices(self.regions.outcomes[:], region, np.zeros(len(region), bool))

        def checked(cents: Array) -> Array:
            if size_of(cents) > MAX_CENTS:
                prices.is_too_large[abs(cents) > MAX_CENTS] = True
            return cents

        def total(lines: Iterable[Array]) -> Array:
            return checked(reduce(iadd, lines, np.zeros(len(region), np.int64)))

        known: dict[object, Array] = {}  # a line that both tariffs have is worked out once
        for side in SIDES:
            days, cents = self._days[side].take(split, axis=1), {}
            for item, line in self._lines(len(prices.regions), side).items():
                if (key := (side, line) if line[1:] else line) not in known:
                    known[key] = checked(line_in_cents(line, counts, region, list(days)))
                cents[item] = known[key]
            prices.proved[side] = total(
                each for item, each in cents.items() if (item.code, item.season) in self._proved
            )
            by_season = dict(zip(self._seasons[side], days, strict=True))
            # They are the same in every region that is billed.
            for each in next((r.adjustments[side] for r in prices.regions if side in r.lines), []):
                base, is_reversal = (
                    total(map(cents.__getitem__, each.among(cents))),
                    counts.columns[0] < 0,
                )
                cents[each.item] = checked(adjustment_in_cents(each, base, is_reversal, by_season))
            prices.cents[side] = total(cents.values())
        return prices

    @cached_property
    def _days(self) -> dict[str, Array]:
        """For each side: by season, and then by the number of a split."""
        return {
            side: np.array([each[at] for each in self.splits]).T for at, side in enumerate(SIDES)
        }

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

    def _lines_of(self, regions: int, side: str) -> dict[Item, Line]:
        nothing = [Formula((0,) * (len(self.regions.columns) + 1), 1)] * len(self._seasons[side])
        own, lines = [each.lines.get(side, {}) for each in self.regions.outcomes[:regions]], {}
        for item in dict.fromkeys(item for each in own for item in each):
            line = tuple(zip(*(each.get(item, nothing) for each in own), strict=True))
            lines[item] = line if len(set(line)) > 1 else line[:1]
        return lines
