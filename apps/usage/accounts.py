"""A shard's priced rows, added up for each account and class."""

from collections.abc import Iterable, Sequence

import numpy as np
import polars as pl

from apps.usage.arrays import Array, array_of, column_of, size_of, type_for
from apps.usage.flags import Flag
from apps.usage.grouping import Groups, groups_of
from apps.usage.integers import divided
from apps.usage.records import Kind, Legend
from apps.usage.screening import repeats, with_repeats


class Adder:
    """It ranks the kinds by class and period, so an account's first and last tell most of it."""

    def __init__(self, legend: Legend, classes: Sequence[str]) -> None:
        kinds, numbers = legend.kinds, {code: at for at, code in enumerate(classes)}
        self._legend, self._classes = legend, pl.Series(classes, dtype=pl.Enum(classes))
        self._class_of = np.array([numbers.get(kind.rate_class, 0) for kind in kinds], np.int32)
        self._start = np.array([kind.start.toordinal() for kind in kinds], np.int32)
        self._after = np.array([kind.end.toordinal() + 1 for kind in kinds], np.int32)
        self._ranked = np.lexsort((self._after, self._start, self._class_of))
        self._rank = np.argsort(self._ranked).astype(np.int32)
        self._ends = _hashed(self._after) - _hashed(self._start)
        self._is_one_year = all(map(_is_month, kinds)) and (
            max(kind.month for kind in kinds) < min(kind.month for kind in kinds) + 12
        )
        self._bit = np.array([1 << kind.end.month for kind in kinds])

    def by_account(
        self,
        rows: pl.DataFrame,
        kind: Array,
        cents: Iterable[tuple[str, Array]],
        names: pl.Series | None,
    ) -> tuple[pl.DataFrame, int, list[Flag]]:
        """With the number of customers, and the rows that repeat another.

        The accounts' `names` are by customer, unless the rows have them.
        """
        groups = groups_of([customer := array_of(rows["customer"])])
        customers, (first, last) = len(groups.firsts), self._first_and_last(groups, kind)
        if (self._class_of.take(first) != self._class_of.take(last)).any():
            groups = groups_of([groups.of_row, self._class_of.take(kind)])
            first, last = self._first_and_last(groups, kind)
        months, is_suspect = self._months(groups, kind, first, last)
        flags = []
        if is_suspect.any():
            is_theirs = is_suspect.take(groups.of_row)
            flags = repeats(with_repeats(rows.filter(is_theirs), self._legend))
            months[is_suspect] = self._months_with_gaps(groups.of_row[is_theirs], kind[is_theirs])

        quantity = array_of(rows["quantity"])
        quantity = quantity.astype(type_for(size_of(quantity) * len(quantity)), copy=False)
        accounts = {
            "account": rows["account"].gather(groups.firsts)
            if names is None
            else names.gather(customer.take(groups.firsts)),
            "class": self._classes.gather(self._class_of.take(first)),
            "quantity": column_of(groups.sums(quantity)).cast(rows["quantity"].dtype),
            **{side: groups.sums(each) for side, each in cents},
            "months": months.astype(np.int32),
        }
        return pl.DataFrame(accounts), customers, flags

    def _first_and_last(self, groups: Groups, kind: Array) -> tuple[Array, Array]:
        rank = self._rank.take(kind)
        first, last = (groups.folded(each, rank) for each in (np.minimum, np.maximum))
        return self._ranked.take(first), self._ranked.take(last)

    def _months(
        self, groups: Groups, kind: Array, first: Array, last: Array
    ) -> tuple[Array, Array]:
        """Each account's months, unless it is suspected of a repeat or a gap; and whether it is."""
        if self._is_one_year:  # a bit that is added twice carries
            months = np.bitwise_count(groups.sums(self._bit.take(kind)))
            return months, months != np.bincount(groups.of_row)
        # Periods that follow on exactly repeat none, and the hashes of their inner ends cancel.
        start, after = self._start.take(first), self._after.take(last)
        ends = groups.sums(self._ends.take(kind))
        return _in_months(after - start), ends != _hashed(after) - _hashed(start)

    def _months_with_gaps(self, account: Array, kind: Array) -> Array:
        """In order of account."""
        groups = groups_of([account])
        if self._is_one_year:
            months = np.bitwise_count(groups.folded(np.bitwise_or, self._bit.take(kind)))
        else:
            start, after = self._start.take(kind), self._after.take(kind)
            # The span would count gaps, and the sum of the days would count repeats.
            span = groups.folded(np.maximum, after) - groups.folded(np.minimum, start)
            months = _in_months(np.minimum(groups.sums((after - start).astype(np.int64)), span))
        in_order: Array = months.take(np.argsort(account.take(groups.firsts)))
        return in_order


def _in_months(days: Array) -> Array:
    return divided(days.astype(np.int64) * 48, 1461)


def _hashed(days: Array) -> Array:
    return pl.Series(days).hash().to_numpy()


def _is_month(kind: Kind) -> bool:
    return kind.start.day == 1 and (kind.start, kind.end) == (
        kind.month.first_day,
        kind.month.last_day,
    )
