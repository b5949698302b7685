"""Exact arithmetic on polars' integers, which would wrap without a word if they overflowed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import polars as pl

from apps.ratemaking.billing.exact import to_places

Width = type[pl.Int64] | type[pl.Int128]


@lru_cache(maxsize=4096)  # each is slow to make, and most come up again
def exact(number: int, width: Width) -> pl.Expr:
    return pl.lit(number, width)


def width_for(bound: int) -> Width | None:
    """The narrowest type that holds ± `bound`, if any does."""
    return pl.Int64 if bound < 2**63 else pl.Int128 if bound < 2**127 else None


def largest(numbers: pl.Series) -> int:
    ends: list[int] = [numbers.min() or 0, numbers.max() or 0]  # type: ignore[list-item]
    return max(map(abs, ends))


def divided(top: pl.Expr, bottom: pl.Expr) -> pl.Expr:
    """Rounded half away from zero. `bottom` is positive, and 2 × |top| + 2 × bottom must fit."""
    return (top * 2 + bottom - (top < 0)) // (bottom * 2)


def times(numbers: pl.Series, factor: Fraction) -> pl.Series:
    """Rounded to whole numbers."""
    width = width_for(2 * ((largest(numbers) + 1) * factor.numerator + factor.denominator))
    if width is None:
        return pl.Series([int(to_places(each * factor, 0)) for each in numbers], dtype=pl.Int128)
    top = pl.lit(numbers).cast(width) * pl.lit(factor.numerator, width)
    return pl.select(divided(top, pl.lit(factor.denominator, width))).to_series()


def looked_up(column: str, values: Sequence[object], dtype: type[pl.DataType]) -> pl.Expr:
    """For each row, the value that its column is an index of."""
    return pl.lit(pl.Series(values, dtype=dtype)).gather(pl.col(column))


def by_kind(values: Sequence[object], dtype: type[pl.DataType]) -> pl.Expr:
    return looked_up("kind", values, dtype)
