"""Exact arithmetic on polars' integers, which would wrap without a word if they overflowed."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any, TypeVar

import polars as pl
from numpy.typing import NDArray

from apps.ratemaking.billing.exact import to_places

Width = type[pl.Int64] | type[pl.Int128]

_Numbers = TypeVar("_Numbers", pl.Expr, NDArray[Any])


def width_for(bound: int) -> Width | None:
    """The narrowest type that holds ± `bound`, if any does."""
    return pl.Int64 if bound < 2**63 else pl.Int128 if bound < 2**127 else None


def common_step(sizes: Collection[Fraction]) -> Fraction:
    """The largest of which each is a whole number."""
    return Fraction(gcd(*(s.numerator for s in sizes)), lcm(*(s.denominator for s in sizes)))


def largest(numbers: pl.Series) -> int:
    ends: list[int] = [numbers.min() or 0, numbers.max() or 0]  # type: ignore[list-item]
    return max(map(abs, ends))


def divided(top: _Numbers, bottom: Any) -> _Numbers:
    """Rounded half away from zero. `bottom` is positive, and 2 × |top| + 2 × bottom must fit."""
    rounded: _Numbers = (top * 2 + bottom - (top < 0)) // (bottom * 2)
    return rounded


def times(numbers: pl.Series, factor: Fraction) -> pl.Series:
    """Rounded to whole numbers."""
    width = width_for(2 * ((largest(numbers) + 1) * factor.numerator + factor.denominator))
    if width is None:
        return pl.Series([int(to_places(each * factor, 0)) for each in numbers], dtype=pl.Int128)
    top = pl.lit(numbers).cast(width) * pl.lit(factor.numerator, width)
    return pl.select(divided(top, pl.lit(factor.denominator, width))).to_series()


def by_kind(values: Sequence[object], dtype: type[pl.DataType]) -> pl.Expr:
    """For each row, the value for its kind."""
    return pl.lit(pl.Series(values, dtype=dtype)).gather(pl.col("kind"))
