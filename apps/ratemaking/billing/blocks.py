"""The part of a period's gas, or of a contract's demand, that falls in a block."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from apps.ratemaking.billing.exact import month_count
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import block_below


class Span(NamedTuple):
    """What a block's limit grows with."""

    months: Fraction
    days: Fraction
    demand: Fraction = Fraction(0)

    @classmethod
    def of(cls, days: int, demand: Fraction = Fraction(0)) -> "Span":
        return cls(month_count(days), Fraction(days), demand)

    def part(self, share: Fraction) -> "Span":
        return Span(self.months * share, self.days * share, self.demand)

    def limit(self, charge: Charge) -> Fraction:
        limit = Fraction(charge.up_to or 0)
        if charge.basis == "demand":
            return limit
        limit *= self.days if charge.per == "day" else self.months
        return (
            limit + Fraction(charge.up_to_days) * self.demand * self.months
            if charge.up_to_days
            else limit
        )


def in_block(charge: Charge, charges: Sequence[Charge], quantity: Fraction, span: Span) -> Fraction:
    if not charge.block:
        return quantity
    below, size = block_below(charge, charges), abs(quantity)
    if charge.has_limit:
        size = min(size, span.limit(charge))
    if below and below.has_limit:
        size = max(size - span.limit(below), Fraction(0))
    return size if quantity >= 0 else -size
