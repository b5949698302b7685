"""A shard's priced rows, added up for each account and class."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from apps.usage.arrays import Array, array_of, column_of, size_of, type_for
from apps.usage.flags import Flag
from apps.usage.grouping import Groups, groups_of
from apps.usage.integers import divided
from apps.usage.records import Kind, Legend
from apps.usage.screening import repeats, with_repeats


class Adder:
    def __init__(self, legend: Legend, classes: Sequence[str]) -> None:
        kinds, ranks = legend.kinds, {code: at for at, code in enumerate(classes)}
        self._legend, self._classes = legend, pl.Series(classes, dtype=pl.Enum(classes))
        self._class_of = np.array([ranks.get(kind.rate_class, 0) for kind in kinds], np.int32)
        self._start = np.array([kind.start.toordinal() for kind in kinds], np.int32)
        self._after = np.array([kind.end.toordinal() + 1 for kind in kinds], np.int32)
        self._ends = _hashed(self._after) - _hashed(self._start)
        self._is_one_year = all(map(_is_month, kinds)) and (
            max(kind.month for kind in kinds) < min(kind.month for kind in kinds) + 12
        )
        self._bit = np.array([1 << kind.end.month for kind in kinds])

    def by_account(
        self, rows: pl.DataFrame, kind: Array, cents: Mapping[str, Array]
    ) -> tuple[pl.DataFrame, int, list[Flag]]:
        """With the number of customers, and the rows that repeat another."""
        groups, classes = groups_of([array_of(rows["customer"])]), self._class_of.take(kind)
        customers = len(groups.firsts)
        if (classes.take(groups.firsts).take(groups.of_row) != classes).any():
            groups = groups_of([groups.of_row, classes])
        count = self._months_of_year if self._is_one_year else self._months_of_days
        months, is_suspect = count(groups, kind)
        flags = []
        if is_suspect.any():
            theirs = rows.filter(is_suspect.take(groups.of_row))
            flags = repeats(with_repeats(theirs, self._legend))

        quantity = array_of(rows["quantity"])
        quantity = quantity.astype(type_for(size_of(quantity) * len(quantity)), copy=False)
        accounts = {
            "account": rows["account"].gather(groups.firsts),
            "class": self._classes.gather(classes.take(groups.firsts)),
            "quantity": column_of(groups.sums(quantity)).cast(rows["quantity"].dtype),
            **{side: groups.sums(each) for side, each in cents.items()},
            "months": months.astype(np.int32),
        }
        return pl.DataFrame(accounts), customers, flags

    def _months_of_year(self, groups: Groups, kind: Array) -> tuple[Array, Array]:
        """Each account's months, and whether it may have a repeat: a bit added twice carries."""
        bits = self._bit.take(kind)
        months = np.bitwise_count(groups.sums(bits))
        if (is_suspect := months != np.bincount(groups.of_row)).any():
            months = np.bitwise_count(groups.folded(np.bitwise_or, bits))
        return months, is_suspect

    def _months_of_days(self, groups: Groups, kind: Array) -> tuple[Array, Array]:
        start = groups.folded(np.minimum, self._start.take(kind))
        after = groups.folded(np.maximum, self._after.take(kind))
        # Periods that follow on exactly repeat none, and the hashes of their inner ends cancel.
        ends = groups.sums(self._ends.take(kind))
        # The span would count gaps, and the sum of the days would count repeats.
        billed = groups.sums((self._after - self._start).astype(np.int64).take(kind))
        months = divided(np.minimum(billed, after - start) * 48, 1461)
        return months, ends != _hashed(after) - _hashed(start)


def _hashed(days: Array) -> Array:
    return pl.Series(days).hash().to_numpy()


def _is_month(kind: Kind) -> bool:
    return kind.start.day == 1 and (kind.start, kind.end) == (
        kind.month.first_day,
        kind.month.last_day,
    )
