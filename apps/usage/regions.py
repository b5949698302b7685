"""Sorting rows by the way that a calculation goes on them.

A region is all the rows that answer its comparisons alike, so it runs once for each region.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from threading import Lock
from typing import Generic, TypeVar

import polars as pl

from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.billing.tracing import ANY_SIGN, Plane, Signs, Trace, sign_at
from apps.usage.integers import exact, largest, width_for
from apps.usage.records import Kind, Legend

_Outcome = TypeVar("_Outcome")

Bounds = tuple[int, ...]  # on the size of each column


class Regions(Generic[_Outcome]):
    """Of the rows that are billed as `kind` is. Threads may share it."""

    def __init__(
        self, kind: Kind, legend: Legend, run: Callable[[Trace, BillRequest], _Outcome]
    ) -> None:
        self.columns = ["quantity", *dict(kind.terms.steps)]
        self.outcomes: list[_Outcome] = []  # by region
        self._kind, self._run = kind, run
        self._steps = legend.steps(kind)
        self._conditions: list[Mapping[Plane, Signs]] = []
        self._tests: dict[tuple[int, Bounds], pl.Expr] = {}
        self._lock = Lock()

    def bounds(self, rows: pl.DataFrame) -> Bounds:
        """Rounded up, so that most shards have the same."""
        return tuple(16 ** ((largest(rows[name]).bit_length() + 3) // 4) for name in self.columns)

    def of(self, rows: pl.DataFrame, bounds: Bounds) -> pl.Series:
        """Each row's index into `outcomes`."""
        rows = rows.select(self.columns)
        found = self._among(rows, bounds, known := range(len(self.outcomes)))
        while found.has_nulls():
            left = found.is_null().arg_true()
            with self._lock:
                if len(self.outcomes) == known.stop:  # or another thread has just found more
                    self._add(rows.row(left[0]))
                known = range(known.stop, len(self.outcomes))
            found.scatter(left, self._among(rows[left], bounds, known))
        return found

    def _add(self, counts: Sequence[int]) -> None:
        trace = Trace(counts)
        quantities = (trace.quantity(at, step) for at, step in enumerate(self._steps))
        outcome = self._run(trace, self._kind.request(*quantities))
        self._conditions.append(trace.conditions)
        self.outcomes.append(outcome)

    def _among(self, rows: pl.DataFrame, bounds: Bounds, regions: range) -> pl.Series:
        for at in (each for each in regions if (each, bounds) not in self._tests):
            holds = pl.all_horizontal(True, *self._tests_of(self._conditions[at], bounds))
            self._tests[at, bounds] = pl.when(holds).then(pl.lit(at, pl.UInt32))
        found = pl.coalesce(*(self._tests[at, bounds] for at in regions), pl.lit(None, pl.UInt32))
        return rows.with_columns(region=found)["region"]

    def _tests_of(self, conditions: Mapping[Plane, Signs], bounds: Bounds) -> Iterator[pl.Expr]:
        """Most conditions are on one column, and those come to one range of it."""
        ranges = [[-most, most] for most in bounds]
        for plane, signs in conditions.items():
            used = [at for at, weight in enumerate(plane[1:]) if weight]
            if used[1:] or ANY_SIGN - signs == {0}:
                yield self._has_sign(plane, signs, bounds)
                continue
            ends, weight = ranges[used[0]], plane[used[0] + 1]  # which is positive
            if -1 not in signs:
                ends[0] = max(ends[0], -((plane[0] - (0 not in signs)) // weight))
            if 1 not in signs:
                ends[1] = min(ends[1], (-plane[0] - (0 not in signs)) // weight)
        for name, (low, high), most in zip(self.columns, ranges, bounds, strict=True):
            if low > high:
                yield pl.lit(False)
            elif (low, high) != (-most, most):
                yield pl.col(name).is_between(low, high)

    def _has_sign(self, plane: Plane, signs: Signs, bounds: Bounds) -> pl.Expr:
        if (width := width_for(size_of(plane, bounds))) is None:
            return pl.struct(self.columns).map_elements(
                lambda row: sign_at(plane, list(row.values())) in signs, pl.Boolean
            )
        terms = zip(self.columns, plane[1:], strict=True)
        value = sum(
            (pl.col(name).cast(width) * exact(weight, width) for name, weight in terms if weight),
            exact(plane[0], width),
        )
        compare = {-1: value.lt, 0: value.eq, 1: value.gt}
        return pl.any_horizontal(compare[sign](0) for sign in signs)


def size_of(plane: Sequence[int], bounds: Bounds) -> int:
    """A bound on the plane's value, and on every step towards it."""
    return sum(abs(weight) * most for weight, most in zip(plane, (1, *bounds), strict=True))
