"""Telling a row that adds up others from one that only has "Total" in its name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, islice
from typing import Any

from apps.tables.columns import Column

_BARE = re.compile(r"\W*(grand|sub|sous)?[ -]?tota(ls?|ux)\W*", re.IGNORECASE)
_WORDED = re.compile(r"\b(sub)?tota(ls?|ux)\b|^(sum|all)\b", re.IGNORECASE)
_RUN = 200  # the rows on either side that a subtotal may be of
_KEYS = 4  # the columns that it may be by


@dataclass(frozen=True, slots=True)
class Label:
    key: str  # its column's
    text: str

    @property
    def is_bare(self) -> bool:
        return bool(_BARE.fullmatch(self.text))


def total_label(cells: Mapping[str, str], columns: Sequence[Column]) -> Label | None:
    """The cell that may mark its row as a total. `cells` are by `Column.key`."""
    found = [
        Label(c.key, cells[c.key]) for c in columns if c.is_label and _WORDED.search(cells[c.key])
    ]
    if found and any(cells[c.key].casefold() in c.unsummed for c in columns):
        return None
    return max(found, key=lambda label: label.is_bare, default=None)


def totals_among(
    rows: Sequence[Mapping[str, Any]],
    labels: Mapping[int, Label],
    columns: Sequence[Column],
    *,
    is_like_export: bool,
) -> tuple[set[int], dict[int, str]]:
    """The indexes of the rows to pass over, and of those in doubt, with why.

    An export has no totals, so a table headed as one is taken at its word unless its sums say no.
    """
    worded: dict[Label, list[int]] = {}
    for at, label in labels.items():
        if not label.is_bare:
            worded.setdefault(label, []).append(at)
    sums = _Sums(rows, set(labels), columns)
    # A supplier called Total Energy may match a sum once by chance, but not in every row.
    adding = {at for each in worded.values() if all(sums.parts(i) > 1 for i in each) for at in each}
    totals = {at for at in adding if any(c.required and c.key not in rows[at] for c in columns)}
    doubts = {
        at: f'"{labels[at].text}" is the sum of other rows, which would count twice. Remove the '
        "row, or if it is no total, give it another name."
        for at in adding - totals
    }
    bare = {at for at, label in labels.items() if label.is_bare}
    sums = _Sums(rows, bare | adding, columns)
    parts = {at: sums.parts(at) for at in bare}
    if is_like_export and all(count < 2 for count in parts.values()):
        return totals, doubts
    doubts |= {
        at: f'"{labels[at].text}" looks like a total, but is not the sum of other rows. Remove the '
        "row, or if it is no total, give it a fuller name."
        for at in bare
        if not parts[at]
    }
    return totals | {at for at in bare if parts[at]}, doubts


class _Sums:
    def __init__(
        self, rows: Sequence[Mapping[str, Any]], apart: set[int], columns: Sequence[Column]
    ) -> None:
        self._rows, self._apart = rows, apart
        self._amounts = [c.key for c in columns if c.is_summed]
        self._keys = [c.key for c in columns if not c.is_amount]
        self._plain = [row for at, row in enumerate(rows) if at not in apart]
        self._seen = {key: {row.get(key) for row in self._plain} - {None} for key in self._keys}
        self._groups: dict[tuple[str, ...], dict[tuple[Any, ...], _Sum]] = {}

    def parts(self, at: int) -> int:
        """How many rows this one is the sum of, or 0."""
        own = {key: self._rows[at][key] for key in self._amounts if self._rows[at].get(key)}
        found = (each.count for each in self._sums(at) if each.gives(own))
        return max(found, default=0) if own else 0

    def _sums(self, at: int) -> Iterator["_Sum"]:
        """Of the runs of rows next to it, and of the rows that share some of its cells."""
        for side in range(at - 1, -1, -1), range(at + 1, len(self._rows)):
            run = _Sum()
            for index in (each for each in islice(side, _RUN) if each not in self._apart):
                run.add(self._rows[index], self._amounts)
                yield run
        row = self._rows[at]
        shared = [key for key in self._keys if row.get(key) in self._seen[key]]
        for keys in (each for n in range(_KEYS + 1) for each in combinations(shared, n)):
            if keys not in self._groups:
                groups = self._groups[keys] = {}
                for other in self._plain:
                    groups.setdefault(tuple(map(other.get, keys)), _Sum()).add(other, self._amounts)
            if group := self._groups[keys].get(tuple(map(row.get, keys))):
                yield group


class _Sum:
    def __init__(self) -> None:
        self.count, self._amounts = 0, dict[str, Decimal]()

    def add(self, row: Mapping[str, Any], keys: Sequence[str]) -> None:
        self.count += any(row.get(key) for key in keys)
        for key in keys:
            self._amounts[key] = self._amounts.get(key, Decimal(0)) + row.get(key, 0)

    def gives(self, amounts: Mapping[str, Decimal]) -> bool:
        """As nearly as rounded figures add up."""
        for key, amount in amounts.items():
            gap = abs(amount - self._amounts.get(key, 0))
            if gap * 1000 > abs(amount):
                return False
            last_place = Decimal(1).scaleb(int(amount.normalize().as_tuple().exponent))
            if gap * 2 > last_place * self.count:
                return False
        return True
