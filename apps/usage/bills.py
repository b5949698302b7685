"""A shard's rows as bills. Rows of one variant with equal quantities can share one."""

from collections.abc import Mapping, Sequence
from math import isqrt
from typing import NamedTuple

import numpy as np

from apps.usage.arrays import Array
from apps.usage.grouping import groups_of

_STRIDE = 61  # between the rows of a sample; a prime, so that it meets every month
_SLOTS_A_ROW = 3  # a table any emptier would cost more than it saves


class Bills(NamedTuple):
    of_row: Array
    rows: Array  # by bill, as are the rest: how many it stands for
    variant: Array
    quantities: dict[str, Array]


def bills_of(kind: Array, columns: Mapping[str, Array], variants: Array, is_plain: Array) -> Bills:
    """The usual volumes of the usual variants have a slot each in a table, and need no hashing.

    `variants` is by kind. `is_plain` says, by variant, whether the volume is its only quantity.
    """
    width = _usual_limit(volume := columns["quantity"])
    rows = np.bincount(variants.take(kind[::_STRIDE]), minlength=len(is_plain)) * _STRIDE
    usual = np.flatnonzero(is_plain & (rows * _SLOTS_A_ROW >= width))
    if not (size := len(usual) * width):
        return _grouped(variants.take(kind), columns)

    starts = np.full(len(is_plain), size)
    starts[usual] = np.arange(0, size, width)
    slot = starts.take(variants).take(kind)
    slot += volume
    # Read without its sign, a negative volume is past any width.
    left = np.flatnonzero((volume.view(np.uint64) >= width) | (slot >= size))
    rest = _grouped(variants.take(kind.take(left)), {n: c.take(left) for n, c in columns.items()})
    slot[left] = rest.of_row + size

    table = np.bincount(slot)
    rows = table.take(used := np.flatnonzero(table > 0))
    table[used] = np.arange(len(used))
    tabled = used[: len(used) - len(rest.rows)]
    which = tabled // width
    own = dict.fromkeys(columns, np.zeros_like(tabled)) | {"quantity": tabled - which * width}
    return Bills(
        table.take(slot),
        rows,
        np.concatenate([usual.take(which), rest.variant]),
        {name: np.concatenate([own[name], rest.quantities[name]]) for name in columns},
    )


def _usual_limit(volumes: Array) -> int:
    """About 199 in 200 are under it. It is 0 for volumes that no table could hold."""
    if volumes.dtype == object or not len(volumes):
        return 0
    sample = np.sort(volumes[::_STRIDE])
    return max(int(sample[len(sample) * 199 // 200]) + 1, 0)


def _grouped(variant: Array, columns: Mapping[str, Array]) -> Bills:
    if not _often_repeat(keys := [*columns.values(), variant]):
        rows = len(variant)
        return Bills(np.arange(rows), np.ones(rows, np.int64), variant, dict(columns))
    of_row, firsts = groups_of(keys)
    quantities = {name: column.take(firsts) for name, column in columns.items()}
    return Bills(of_row, np.bincount(of_row), variant.take(firsts), quantities)


def _often_repeat(columns: Sequence[Array]) -> bool:
    """If rows have two equals on average, a sample of 8√n of them has about 64 equal pairs."""
    stride = isqrt(len(columns[0])) // 8 | 1
    of_row, firsts = groups_of([each[::stride] for each in columns])
    return len(of_row) - len(firsts) >= 64
