"""Percentages and minimums, which are worked from a bill's other lines."""

from collections.abc import Collection, Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Protocol

from apps.ratemaking.problems import unknown
from apps.ratemaking.records.tariff import GROUPS, Charge


class Line(Protocol):
    @property
    def code(self) -> str: ...
    @property
    def group(self) -> str: ...
    @property
    def basis(self) -> str: ...


def is_of(adjustment: Charge, line: Line) -> bool:
    """A percentage counts only where another names it, and a minimum comes before all of them."""
    if line.code == adjustment.code:
        return False
    if line.basis == "percent" or line.basis == adjustment.basis:
        return line.basis == adjustment.basis and line.code in adjustment.of
    return not adjustment.of or line.code in adjustment.of or line.group in adjustment.of


def in_working_order(charges: Iterable[Charge]) -> list[Charge]:
    """The adjustments among them, each after those that it is of. Raises `CycleError`."""
    own = [charge for charge in charges if charge.is_adjustment]
    needs = {each: [other for other in own if is_of(each, other)] for each in own}
    return list(TopologicalSorter(needs).static_order())


def adjustment_faults(
    charges: Collection[Charge], others: Iterable[Charge]
) -> Iterator[tuple[Charge, str]]:
    """Of one class's charges. They may also name `others`, such as a rider that has ended."""
    if not (own := [charge for charge in charges if charge.is_adjustment]):
        return
    codes = (c.code for c in (*charges, *others) if c.rate_class == own[0].rate_class)
    known, percentages = [*GROUPS, *codes], {c.code for c in own if c.basis == "percent"}
    for charge in own:
        for name in charge.of:
            if name not in known:
                yield charge, f"is of nothing that is billed. {unknown('charge', name, known)}"
            elif name == charge.code and name not in GROUPS:
                yield charge, "cannot be of itself."
            elif charge.basis == "minimum" and name in percentages:
                yield charge, f"comes before percentages, so it cannot be of {name}."
    try:
        in_working_order(own)
    except CycleError as error:
        first, second, *_ = error.args[1]
        yield first, f"and {second.label} are of each other, in a circle."
