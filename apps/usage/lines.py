"""One line of a bill as integer arithmetic on a row's `region` and its quantities."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

import polars as pl

from apps.ratemaking.billing.items import Adjustment
from apps.ratemaking.billing.request import MAX_DAYS
from apps.ratemaking.billing.tracing import Formula
from apps.usage.integers import divided, exact, looked_up, width_for
from apps.usage.records import MAX_BILL
from apps.usage.regions import Bounds, size_of

MAX_CENTS = MAX_BILL * 100

Line = tuple[tuple[Formula, ...], ...]  # cents: for each season, as if it were all; by region


def line_in_cents(
    line: Line, days: Sequence[pl.Expr], columns: Sequence[str], bounds: Bounds
) -> tuple[pl.Expr, int] | None:
    """The seasons' mean, weighted by `days`, with a bound on its size.

    None if 128 bits would not hold the working.
    """
    bottom = lcm(*(formula.bottom for season in line for formula in season))
    planes = [[[n * (bottom // f.bottom) for n in f.plane] for f in season] for season in line]
    bound = max(size_of(plane, bounds) for season in planes for plane in season)
    if (width := width_for(2 * (bound + bottom) * (MAX_DAYS if line[1:] else 1))) is None:
        return None

    def top_of(season: list[list[int]]) -> pl.Expr:
        terms = []
        for name, own in zip(("", *columns), zip(*season, strict=True), strict=True):
            if any(own):
                weight = (
                    looked_up("region", own, width) if {*own} - {own[0]} else exact(own[0], width)
                )
                terms.append(weight * pl.col(name).cast(width) if name else weight)
        return sum(terms[1:], terms[0]) if terms else exact(0, width)

    if line[1:]:
        weighted = (top_of(season) * each for season, each in zip(planes, days, strict=True))
        top, under = sum(weighted, exact(0, width)), sum(days, exact(0, width))
        cents = divided(top, under * exact(bottom, width))
    else:
        cents = divided(top_of(planes[0]), exact(bottom, width))
    if bound // bottom >= MAX_CENTS:  # that is refused later; it only has to stay over, in 64 bits
        cents = cents.clip(exact(-MAX_CENTS - 1, width), exact(MAX_CENTS + 1, width))
    return cents.cast(pl.Int64), bound // bottom + 1


def adjustment_in_cents(
    adjustment: Adjustment, base: pl.Expr, days: Mapping[tuple[str, ...], pl.Expr], bound: int
) -> tuple[pl.Expr, int] | None:
    """A percentage or a minimum of `base` cents, which is within ± `bound`; as `line_in_cents`."""
    is_percent = adjustment.charge.basis == "percent"
    number = adjustment.item.dollars(Fraction(1) if is_percent else adjustment.months * 100)
    top, bottom = number.as_integer_ratio()
    most = abs(top) * bound if is_percent else abs(top) + bound * bottom
    if (width := width_for(2 * (max(most, abs(top)) + bottom) * MAX_DAYS)) is None:
        return None

    zero, limit = exact(0, width), exact(MAX_CENTS + 1, width)
    if is_percent:
        whole = base.cast(width) * exact(top, width)
    else:
        short = (exact(top, width) - base.cast(width) * exact(bottom, width)).clip(zero)
        whole = pl.when(pl.col("quantity") >= 0).then(short).otherwise(zero)
    own, every = (sum((days[s] for s in each), zero) for each in (adjustment.shares, days))
    cents = divided(whole * own, every * exact(bottom, width))
    return cents.clip(zero - limit, limit).cast(pl.Int64), most // bottom + 1
