"""Sorting rows by the way that a calculation goes on them.

A region is all the rows that answer its comparisons alike, so it runs once for each region.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, reduce
from operator import iadd
from threading import Lock
from typing import Generic, TypeVar

import numpy as np

from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.billing.tracing import Plane, Signs, Trace
from apps.usage.arrays import Array, size_of, type_for
from apps.usage.records import Kind, Legend

_Outcome = TypeVar("_Outcome")

_TESTS = {
    frozenset(signs): test
    for signs, test in {
        (-1,): np.less,
        (0,): np.equal,
        (1,): np.greater,
        (-1, 0): np.less_equal,
        (-1, 1): np.not_equal,
        (0, 1): np.greater_equal,
    }.items()
}


class Quantities:
    """Some rows' volumes and contract quantities, each as a whole number of its step."""

    def __init__(self, columns: Sequence[Array]) -> None:
        self.columns, self._sizes = columns, [1, *(size_of(each) + 1 for each in columns)]

    def bound(self, plane: Sequence[int]) -> int:
        """On the plane's value, and on every step towards it."""
        return sum(abs(weight) * most for weight, most in zip(plane, self._sizes, strict=True))

    def value(self, weights: Sequence[int | Array], dtype: type) -> Array:
        """Of a plane, whose constant and weights may differ from row to row."""
        terms = (
            column.astype(dtype, copy=False) * weight
            for weight, column in zip(weights[1:], self.columns, strict=True)
            if not _is_zero(weight)
        )
        if (first := next(terms, None)) is None:
            return np.full(len(self.columns[0]), weights[0], dtype)
        total: Array = reduce(iadd, terms, first)
        if not _is_zero(weights[0]):
            total += weights[0]
        return total


def _is_zero(weight: int | Array) -> bool:
    return isinstance(weight, int) and not weight


class Regions(Generic[_Outcome]):
    """Of the rows that are billed as `kind` is. Threads may share it."""

    def __init__(
        self, kind: Kind, legend: Legend, run: Callable[[Trace, BillRequest], _Outcome]
    ) -> None:
        self.columns = ["quantity", *dict(kind.terms.steps)]  # of a shard, for the `Quantities`
        self.outcomes: list[_Outcome] = []  # by region
        self._kind, self._steps, self._run = kind, legend.steps(kind), run
        self._conditions: list[Mapping[Plane, Signs]] = []
        self._lock = Lock()

    def of(self, counts: Quantities) -> Array:
        """Each row's index into `outcomes`."""

        @cache
        def holds(plane: Plane, signs: Signs) -> Array:
            met: Array = _TESTS[signs](counts.value(plane, type_for(counts.bound(plane))), 0)
            return met

        found, region = np.full(len(counts.columns[0]), -1), 0
        while (is_left := found < 0).any():
            with self._lock:
                if region == len(self.outcomes):
                    self._add([int(each[is_left.argmax()]) for each in counts.columns])
            for condition in self._conditions[region].items():
                is_left &= holds(*condition)
            found += is_left * (region := region + 1)
        return found

    def _add(self, counts: Sequence[int]) -> None:
        trace = Trace(counts)
        quantities = (trace.quantity(at, step) for at, step in enumerate(self._steps))
        self.outcomes.append(self._run(trace, self._kind.request(*quantities)))
        self._conditions.append(trace.conditions)
