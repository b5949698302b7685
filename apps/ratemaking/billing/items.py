"""A bill's lines before they are printed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from apps.ratemaking.billing.exact import to_places
from apps.ratemaking.graph.units import Unit, is_hundredths
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.adjustments import is_of

BySeasons = dict[tuple[str, ...], Fraction]


@dataclass(frozen=True, slots=True)
class Item:
    """One line's identity: a charge at one rate."""

    code: str
    season: str
    label: str
    group: str
    basis: str
    rate: Decimal
    unit: Unit
    scale: Fraction  # how many of the rate's units of gas make one of the area's

    def dollars(self, quantity: Fraction) -> Fraction:
        amount = quantity * self.scale * Fraction(self.rate)
        return amount / 100 if is_hundredths(self.unit) else amount


@dataclass(frozen=True, slots=True)
class Adjustment:
    """A percentage or a minimum, with the shares of the period that it applies to."""

    item: Item
    charge: Charge
    shares: BySeasons
    months: Fraction  # of the whole period

    @property
    def share(self) -> Fraction:
        return sum(self.shares.values(), Fraction(0))

    def among(self, items: Iterable[Item]) -> list[Item]:
        return [item for item in items if is_of(self.charge, item)]

    def base(self, amounts: Mapping[Item, Decimal]) -> Fraction:
        return sum((Fraction(amounts[item]) for item in self.among(amounts)), Fraction(0))

    def amount(self, base: Fraction, *, is_reversal: bool) -> Decimal:
        if self.charge.basis == "percent":
            return to_places(self.item.dollars(base) * self.share, 2)
        short = (
            Fraction(0) if is_reversal else max(self.item.dollars(self.months) - base, Fraction(0))
        )
        return to_places(short * self.share, 2)
