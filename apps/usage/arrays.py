"""Exact arithmetic on numpy's integers, which is much the fastest way to look up and to add up.

What could pass 64 bits is worked on Python's own integers, in an array of objects.
"""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from apps.usage.integers import largest

Array = NDArray[Any]


def type_for(bound: int) -> type:
    return np.int64 if bound < 2**63 else object


def size_of(numbers: Array) -> int:
    return max(-int(numbers.min(initial=0)), int(numbers.max(initial=0)))


def array_of(column: pl.Series) -> Array:
    if column.dtype == pl.Int128 and largest(column) >= 2**63:
        return np.array(column.to_list(), object)
    if column.dtype in (pl.Int32, pl.UInt32):  # numpy widens them faster
        return column.to_numpy().astype(np.int64)
    return column.cast(pl.Int64).to_numpy()


def column_of(numbers: Array) -> pl.Series:
    return (
        pl.Series(numbers.tolist(), dtype=pl.Int128)
        if numbers.dtype == object
        else pl.Series(numbers)
    )


def parts_by(numbers: Array) -> dict[int, Array]:
    """The rows that have each of a few small numbers."""
    counts = np.bincount(numbers)
    order = np.argsort(numbers.astype(np.min_scalar_type(len(counts))), kind="stable")
    ends = counts.cumsum().tolist()
    return {n: order[ends[n] - counts[n] : ends[n]] for n in np.flatnonzero(counts).tolist()}
