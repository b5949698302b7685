"""Numbering equal rows alike, from 0 and in order of appearance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from apps.usage.arrays import Array

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd
_BITS = 18  # a larger table would have fewer clashes, but fall out of the cache
_NO_ROW = 2**32
_STRETCH = 16  # rows whose numbers are guessed from the first of them
_BATCH = 30_000  # hashes; few enough that their slots stay in the cache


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
    keys, room = np.broadcast_to(np.int64(0), len(columns[0])), 1
    for column in columns:
        least = int(column.min(initial=0))
        if room * (width := int(column.max(initial=0)) - least + 1) >= 2**63:
            keys = groups_by(keys.view(np.uint64) * _MIXER).of_row  # to make room
            column, least = np.unique(column, return_inverse=True)[1], 0
            room = width = len(keys)
        own = (column - least if least else column).astype(np.int64, copy=False)
        keys, room = keys * width + own if room > 1 else own, room * width
    if room > 4 * len(keys):
        return groups_by(keys.view(np.uint64) * _MIXER)
    table = _first_rows(keys, np.arange(len(keys)), room)
    if len(used := np.flatnonzero(table < _NO_ROW)) == room:
        return Groups(keys, table)
    firsts, table[used] = table.take(used), np.arange(len(used))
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
        self._room = np.zeros(0, np.uint64)
        self._hashes = self._room  # by number; as much of the room as is used
        self._table = np.full(1 << _BITS, -1, np.int32)  # each is in its slot, or the next free one

    def add(self, hashes: Array) -> Groups:
        """`firsts` has only those that are new."""
        head = hashes[:_BATCH]
        if np.count_nonzero(head[1:] != head[:-1]) * 4 >= len(head):
            return self._add(hashes)
        starts = np.flatnonzero(np.concatenate([[True], hashes[1:] != hashes[:-1]]))
        runs = self._add(hashes.take(starts))
        lengths = np.diff(starts, append=len(hashes))
        return Groups(runs.of_row.repeat(lengths), starts.take(runs.firsts))

    def _add(self, hashes: Array) -> Groups:
        numbers = self._guessed(hashes) if len(self._hashes) else np.full(len(hashes), -1)
        if not len(unknown := np.flatnonzero(numbers < 0)):
            return Groups(numbers, unknown)
        new = groups_by(hashes.take(unknown))
        numbers[unknown], firsts = new.of_row + len(self._hashes), unknown.take(new.firsts)
        self._learn(hashes.take(firsts))
        return Groups(numbers, firsts)

    def _learn(self, hashes: Array) -> None:
        start = len(self._hashes)
        if (count := start + len(hashes)) > len(self._room):
            self._room = np.empty(count * 2, np.uint64)
            self._room[:start] = self._hashes
        self._room[start:count], self._hashes = hashes, self._room[:count]
        if count * 3 > len(self._table):
            self._table, start = np.full(4 << count.bit_length(), -1, np.int32), 0
        for at in range(start, count, _BATCH):
            left = np.arange(at, min(at + _BATCH, count), dtype=np.int32)
            slots = self._slots(self._hashes[at : at + _BATCH])
            while len(left):
                held = self._table.take(slots)
                self._table[slots] = np.where(held < 0, left, held)
                lost = np.flatnonzero(self._table.take(slots) != left)
                left, slots = left.take(lost), (slots.take(lost) + 1) & (len(self._table) - 1)

    def _guessed(self, hashes: Array) -> Array:
        """As `_known`. Each month lists its accounts much as the last did, so few are looked up."""
        starts = self._known(hashes[::_STRETCH])
        if np.count_nonzero(np.diff(starts) == _STRETCH) * 2 < len(starts):
            return self._known(hashes)
        numbers: Array = np.add.outer(starts, np.arange(_STRETCH)).ravel()[: len(hashes)]
        numbers.clip(0, len(self._hashes) - 1, out=numbers)
        wrong = np.flatnonzero(self._hashes.take(numbers) != hashes)
        numbers[wrong] = self._known(hashes.take(wrong))
        return numbers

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
