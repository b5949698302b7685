"""Numbering equal rows alike, from 0 and in order of appearance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from apps.usage.arrays import Array

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd
_BITS = 18  # a larger table would have fewer clashes, but fall out of the cache
_NO_ROW = 2**32


class Groups(NamedTuple):
    of_row: Array
    firsts: Array  # by number, its first row

    def sums(self, values: Array) -> Array:
        totals = np.zeros(len(self.firsts), values.dtype)
        np.add.at(totals, self.of_row, values)
        return totals

    def folded(self, operation: np.ufunc, values: Array) -> Array:
        """For an operation such as `minimum`, to which a value twice is as once."""
        results = values.take(self.firsts)
        operation.at(results, self.of_row, values)
        return results


def hashes_of(cells: pl.DataFrame) -> Array:
    """They tell rows apart. The odds that two of a million share one by chance are 3 in 10⁸."""
    return cells.hash_rows().rechunk().to_numpy()


def mixed(keys: Array) -> Array:
    """Spread over all 64 bits. No two become one."""
    spread: Array = (keys ^ (keys >> 29)) * _MIXER
    return spread


def groups_of(columns: Sequence[Array]) -> Groups:
    """For columns of integers. Here the numbers may be in any order."""
    keys, room = np.zeros(len(columns[0]), np.int64), 1
    for column in columns:
        least = int(column.min(initial=0))
        if room * (width := int(column.max(initial=0)) - least + 1) >= 2**63:
            keys = groups_by(keys.view(np.uint64) * _MIXER).of_row  # to make room
            column, least = np.unique(column, return_inverse=True)[1], 0
            room = width = len(keys)
        keys *= width
        keys += (column - least if least else column).astype(np.int64, copy=False)
        room *= width
    if room > 4 * len(keys):
        return groups_by(keys.view(np.uint64) * _MIXER)
    table = _first_rows(keys, np.arange(len(keys)), room)
    firsts = table.take(used := np.flatnonzero(table < _NO_ROW))
    table[used] = np.arange(len(used))
    return Groups(table.take(keys), firsts)


def groups_by(hashes: Array) -> Groups:
    """Each claims a slot of a table. Those that lose theirs to another go round again."""

    def claimed(keys: Array, rows: Array) -> Array:
        bits = min(len(rows).bit_length() + 1, _BITS)
        slots = (keys >> (64 - bits)).view(np.int64)
        return _first_rows(slots, rows, 1 << bits).take(slots)

    first_of = claimed(hashes, rows := np.arange(len(hashes)))
    keys = own = hashes.take(left := np.flatnonzero(hashes.take(first_of) != hashes))
    while len(left):
        first_of[left] = found = claimed(keys := mixed(keys), left)
        lost = np.flatnonzero(hashes.take(found) != own)
        left, own, keys = left.take(lost), own.take(lost), keys.take(lost)
    firsts = np.flatnonzero(first_of == rows)
    rows[firsts] = np.arange(len(firsts))
    return Groups(rows.take(first_of), firsts)


def _first_rows(slots: Array, rows: Array, size: int) -> Array:
    table = np.full(size, _NO_ROW)
    np.minimum.at(table, slots, rows)
    return table


class Numbering:
    """As `groups_by`, for rows that come a block at a time."""

    def __init__(self) -> None:
        self._hashes = np.zeros(0, np.uint64)  # by number
        self._table = np.full(1 << _BITS, -1, np.int32)  # each is in its slot, or the next free one

    def add(self, hashes: Array) -> Groups:
        """`firsts` has only those that are new."""
        starts_run = np.concatenate([[True], hashes[1:] != hashes[:-1]])
        if np.count_nonzero(starts_run) * 4 > len(hashes):
            return self._add(hashes)
        runs = self._add(hashes.take(starts := np.flatnonzero(starts_run)))
        lengths = np.diff(starts, append=len(hashes))
        return Groups(runs.of_row.repeat(lengths), starts.take(runs.firsts))

    def _add(self, hashes: Array) -> Groups:
        numbers = self._known(hashes) if len(self._hashes) else np.full(len(hashes), -1)
        if not len(unknown := np.flatnonzero(numbers < 0)):
            return Groups(numbers, unknown)
        new, count = groups_by(hashes.take(unknown)), len(self._hashes)
        numbers[unknown], firsts = new.of_row + count, unknown.take(new.firsts)
        self._hashes = np.concatenate([self._hashes, hashes.take(firsts)])
        if len(self._hashes) * 3 > len(self._table):
            self._table, count = np.full(4 << len(self._hashes).bit_length(), -1, np.int32), 0
        left, slots = np.arange(count, len(self._hashes)), self._slots(self._hashes[count:])
        while len(left):
            is_free = self._table.take(slots) < 0
            self._table[slots[is_free]] = left[is_free]
            lost = np.flatnonzero(self._table.take(slots) != left)
            left, slots = left.take(lost), (slots.take(lost) + 1) % len(self._table)
        return Groups(numbers, firsts)

    def _slots(self, hashes: Array) -> Array:
        return (hashes >> (65 - len(self._table).bit_length())).view(np.int64)

    def _known(self, hashes: Array) -> Array:
        """-1 for one that is not."""
        numbers = self._table.take(slots := self._slots(hashes)).astype(np.intp)
        left = np.flatnonzero(self._hashes.take(numbers) != hashes)
        while len(left := left[numbers.take(left) >= 0]):
            slots[left] = following = slots.take(left) + 1
            numbers[left] = found = self._table.take(following, mode="wrap")
            left = left[self._hashes.take(found) != hashes.take(left)]
        return numbers
