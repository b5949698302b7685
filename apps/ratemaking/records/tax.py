"""A year's rates of income tax."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.rules import Faults, between, positive


@dataclass(frozen=True, kw_only=True, slots=True)
class TaxBracket:
    up_to: Decimal | None = None
    rate: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class TaxYear:
    federal: Decimal
    provincial: tuple[TaxBracket, ...] = ()


def tax_brackets(brackets: Sequence[TaxBracket]) -> Faults:
    for bracket in brackets:
        yield from between("provincial", bracket.rate, 0, 100)
        yield from positive("provincial", bracket.up_to)
    rising = all(
        lower.up_to is not None and (upper.up_to is None or upper.up_to > lower.up_to)
        for lower, upper in pairwise(brackets)
    )
    if not rising or (brackets and brackets[-1].up_to is not None):
        yield "provincial", "Tax brackets need rising limits, and a last one with no limit."


def ladder(brackets: Iterable[object]) -> tuple[TaxBracket, ...]:
    """From the lowest, in whatever order they were typed."""
    rows = (record_from(each, TaxBracket) for each in brackets)
    return tuple(sorted(rows, key=lambda each: (each.up_to is None, each.up_to or 0)))
