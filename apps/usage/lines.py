"""One line of a bill as integer arithmetic on a `quantity` column."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm

import polars as pl

from apps.ratemaking.billing.curves import Curve
from apps.ratemaking.billing.items import Adjustment
from apps.ratemaking.billing.request import MAX_DAYS
from apps.usage.integers import divided, width_for
from apps.usage.records import MAX_BILL

MAX_CENTS = MAX_BILL * 100
_literal = lru_cache(maxsize=4096)(pl.lit)  # each is slow to make, and most come up again


def line_in_cents(
    curves: Sequence[Curve], days: Sequence[pl.Expr], step: Fraction, most: int
) -> tuple[pl.Expr, int] | None:
    """The curves' mean, weighted by `days`, for a quantity of at most ± `most` steps.

    It comes with a bound on its size. None if 128 bits would not hold the working.
    """
    curves = curves if len(set(curves)) > 1 else curves[:1]

    def cut_of(limit: Fraction | None) -> Fraction:
        return Fraction(most) if limit is None else min(limit / step, Fraction(most))

    # `scale` makes every cut a whole number, and `bottom` then does so for every weight.
    scale = lcm(*(cut_of(limit).denominator for curve in curves for _, limit in curve.terms))
    numbers = [[c.fixed * 100, *(w * 100 * step / scale for w, _ in c.terms)] for c in curves]
    bottom = lcm(*(number.denominator for own in numbers for number in own))
    whole = [[int(number * bottom) for number in own] for own in numbers]
    bound = max(abs(fixed) + (sum(map(abs, rest)) + 1) * most * scale for fixed, *rest in whole)
    if (width := width_for(2 * (bound + bottom) * (MAX_DAYS if curves[1:] else 1))) is None:
        return None

    def exact(number: int | Fraction) -> pl.Expr:
        return _literal(int(number), width)

    quantity, tops = pl.col("quantity").cast(width), []
    for curve, (fixed, *weights) in zip(curves, whole, strict=True):
        top = exact(fixed)
        for weight, (_, limit) in zip(weights, curve.terms, strict=True):
            if (cut := cut_of(limit)) == most:
                top += quantity * exact(weight * scale)
            else:
                within = (quantity * exact(scale)).clip(exact(-cut * scale), exact(cut * scale))
                top += within * exact(weight)
        tops.append(top)
    cents = divided(tops[0], exact(bottom))
    if tops[1:]:
        weighted = (top * each for top, each in zip(tops, days, strict=True))
        cents = divided(sum(weighted, exact(0)), sum(days, exact(0)) * exact(bottom))
    if bound // bottom >= MAX_CENTS:  # that is refused later; it only has to stay over, in 64 bits
        cents = cents.clip(exact(-MAX_CENTS - 1), exact(MAX_CENTS + 1))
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

    def exact(number: int) -> pl.Expr:
        return _literal(number, width)

    if is_percent:
        whole = base.cast(width) * exact(top)
    else:
        short = (exact(top) - base.cast(width) * exact(bottom)).clip(exact(0))
        whole = pl.when(pl.col("quantity") >= 0).then(short).otherwise(exact(0))
    own, every = (sum((days[s] for s in each), exact(0)) for each in (adjustment.shares, days))
    cents = divided(whole * own, every * exact(bottom))
    return cents.clip(exact(-MAX_CENTS - 1), exact(MAX_CENTS + 1)).cast(
        pl.Int64
    ), most // bottom + 1
