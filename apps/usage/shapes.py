"""Kinds of row that are billed alike, and their bills at many volumes at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import lcm

import polars as pl

from apps.ratemaking.billing.bill import Item, exact_lines
from apps.ratemaking.billing.curves import Curve, Curves, curves_of
from apps.ratemaking.billing.exact import month_count, to_places
from apps.ratemaking.billing.periods import season_shares
from apps.ratemaking.billing.request import BillError
from apps.ratemaking.rate_change import RateChange
from apps.usage.integers import divided, largest, width_for
from apps.usage.records import MAX_BILL, Kind

MAX_CENTS = MAX_BILL * 100
SIDES = "before", "after"
_TARIFFS = "current", "proposed"
_Plan = tuple[dict[str, pl.Expr], dict[str, pl.Expr]]  # a bill's lines, then its `PRICES`

PRICES: dict[str, type[pl.DataType]] = {
    **dict.fromkeys(SIDES, pl.Int64),  # cents
    **{f"proved_{side}": pl.Int64 for side in SIDES},  # of which, charges in the revenue proof
    "is_too_large": pl.Boolean,
    "refusal": pl.String,
}


def shape_of(kind: Kind, change: RateChange) -> object:
    """Equal for kinds whose bills are equal at every volume."""
    seasons = (
        tuple(season_shares(tariff, kind.rate_class, kind.start, kind.days).items())
        for tariff in (change.before, change.after)
    )
    return kind.rate_class, kind.terms, month_count(kind.days), *seasons


@dataclass(frozen=True)
class Shape:
    kind: Kind  # any one of them
    change: RateChange
    step: Fraction
    _plans: dict[int, _Plan | None] = field(default_factory=dict)

    def prices(self, quantities: pl.Series) -> pl.DataFrame:
        """`PRICES` for each quantity."""
        most = 4 ** ((largest(quantities).bit_length() + 1) // 2)  # rounded up, to share plans
        if not self.kind.terms.quantities:
            if most not in self._plans:
                self._plans[most] = self._plan(most)
            if plan := self._plans[most]:
                table = pl.LazyFrame({"quantity": quantities}).with_columns(**plan[0])
                return table.with_columns(**plan[1]).select(list(PRICES)).collect()
        return pl.DataFrame(list(map(self._one, quantities)), PRICES, orient="row")

    @cached_property
    def _curves(self) -> list[Curves]:
        request = self.kind.request()
        return [
            curves_of(self.change.data, request, getattr(self.change, side))
            if self.change.has_rates(request.rate_class, side)
            else Curves({})
            for side in SIDES
        ]

    def _is_proved(self, item: Item) -> bool:
        identity = self.kind.rate_class, item.code, item.season
        return any((p.rate_class, p.code, p.season) == identity for p in self.change.proof)

    def _plan(self, most: int) -> _Plan | None:
        """For quantities up to ± `most`. None if 128 bits would not hold the working."""
        distinct = dict.fromkeys(curve for each in self._curves for curve in each.lines.values())
        names = {curve: str(at) for at, curve in enumerate(distinct)}
        lines = {
            name: line
            for curve, name in names.items()
            if (line := _cents(curve, self.step, most)) is not None
        }
        if len(lines) < len(names):
            return None

        def total(curves: Iterable[Curve]) -> pl.Expr:
            return pl.sum_horizontal(pl.col("zero"), *(pl.col(names[each]) for each in curves))

        columns: dict[str, pl.Expr] = {}
        refusal: pl.Expr = pl.lit(None, pl.String)
        for side, tariff, each in reversed(list(zip(SIDES, _TARIFFS, self._curves, strict=True))):
            columns[side] = total(each.lines.values())
            columns[f"proved_{side}"] = total(
                c for i, c in each.lines.items() if self._is_proved(i)
            )
            if each.refusal:
                beyond = pl.col("quantity").abs() > min(each.reach // self.step, most)
                text = pl.lit(_refusal(tariff, each.refusal))
                refusal = pl.when(beyond).then(text).otherwise(refusal)
        columns["is_too_large"] = pl.lit(False)
        if sum(bound for _, bound in lines.values()) * len(lines) > MAX_CENTS:
            amounts = map(pl.col, lines), (columns[name] for name in list(PRICES)[:4])
            columns["is_too_large"] = pl.any_horizontal(
                a.abs() > MAX_CENTS for a in chain(*amounts)
            )
        amounts_by_name = {name: line for name, (line, _) in lines.items()}
        return {"zero": pl.lit(0, pl.Int64), **amounts_by_name}, {"refusal": refusal, **columns}

    def _one(self, quantity: int) -> tuple[object, ...]:
        request, totals, proved = self.kind.request(quantity * self.step), [], []
        amounts: list[int] = []
        for side, name in zip(SIDES, _TARIFFS, strict=True):
            tariff, lines = getattr(self.change, side), {}
            try:
                if self.change.has_rates(request.rate_class, side):
                    lines = exact_lines(self.change.data, request, lambda day: tariff)  # noqa: B023
            except BillError as error:
                return 0, 0, 0, 0, False, _refusal(name, str(error))
            cents = {item: int(to_places(dollars * 100, 0)) for item, dollars in lines.items()}
            totals.append(sum(cents.values()))
            proved.append(sum(each for item, each in cents.items() if self._is_proved(item)))
            amounts += cents.values()
        if max(map(abs, [*amounts, *totals, *proved])) > MAX_CENTS:
            return 0, 0, 0, 0, True, None
        return *totals, *proved, False, None


def _refusal(tariff: str, reason: str) -> str:
    return f"Under the {tariff} rates: {reason}"


def _cents(curve: Curve, step: Fraction, most: int) -> tuple[pl.Expr, int] | None:
    """A line to the cent, for a `quantity` of at most ± `most` steps, and a bound on it."""
    whole = Fraction(most)
    cuts = [whole if limit is None else min(limit / step, whole) for _, limit in curve.terms]
    scale = lcm(*(cut.denominator for cut in cuts))
    fractions = [curve.fixed * 100, *(w * 100 * step / scale for w, _ in curve.terms)]
    bottom = lcm(*(each.denominator for each in fractions))
    fixed, *weights = (int(each * bottom) for each in fractions)
    bound = abs(fixed) + (sum(map(abs, weights)) + 1) * most * scale
    if (width := width_for(2 * (bound + bottom))) is None:
        return None
    quantity, top = pl.col("quantity").cast(width), pl.lit(fixed, width)
    for weight, cut in zip(weights, cuts, strict=True):
        if cut == most:
            top += quantity * pl.lit(weight * scale, width)
        else:
            low, high = (pl.lit(int(end * scale), width) for end in (-cut, cut))
            top += (quantity * pl.lit(scale, width)).clip(low, high) * pl.lit(weight, width)
    cents = divided(top, pl.lit(bottom, width))
    if bound // bottom >= MAX_CENTS:  # that is refused later; it only has to stay over, in 64 bits
        cents = cents.clip(pl.lit(-MAX_CENTS - 1, width), pl.lit(MAX_CENTS + 1, width))
    return cents.cast(pl.Int64), bound // bottom + 1
