"""Charges joined to the figures of their rates."""

from dataclasses import dataclass, replace
from decimal import Decimal

from apps.ratemaking.graph.figures import Value
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.naming import order_name
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Price:
    charge: Charge
    rate: Value | None
    floor: Value | None = None
    ceiling: Value | None = None
    unrounded: Value | None = None  # a computed rate before it was rounded for publication

    def amount(self, w: Workings, quantity: Value, *, unrounded: bool = False) -> Value | None:
        """Dollars for a quantity, or None if the charge has no rate."""
        rate = self.unrounded if unrounded and self.unrounded is not None else self.rate
        return None if rate is None else w.gas.in_dollars(quantity * rate, self.charge.unit)


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Borrowed(Charge):
    """Another class's charge, as the customers of a class that opens have paid it until now."""

    original: Charge

    @classmethod
    def for_class(cls, charge: Charge, rate_class: str) -> "Borrowed":
        return record_from(charge, cls, rate_class=rate_class, original=charge)

    @property
    def ref(self) -> Ref:
        return self.original.ref


def describe(w: Workings, charge: Charge) -> str:
    return f"{w.class_name(charge.rate_class)}: {charge.full_label}"


def stated(w: Workings, charge: Charge, field: str, number: Decimal, unit: str) -> Value:
    """One of a charge's numbers, as an input."""
    start = f"/{charge.start}" if charge.start else ""
    names = {"rate": "", "up_to": ", limit", "up_to_days": ", days of demand"}
    what = names.get(field, f", {field}")
    return w.given(
        f"charge/{charge.order}/{charge.path}{start}/{field}",
        number,
        f"{describe(w, charge)}{what}, per {order_name(w.data, charge.order)}",
        unit,
        charge.ref.at(field),
    )


class Prices:
    """Gives each charge its figures: the filing's own for a computed one, inputs for the rest."""

    def __init__(self, w: Workings) -> None:
        self._w = w
        self._known: dict[Charge, Price] = {}

    def add(self, price: Price) -> None:
        self._known[price.charge] = price

    def __getitem__(self, charge: Charge) -> Price:
        price = self._known.get(charge)
        if price is None and isinstance(charge, Borrowed):
            return replace(self[charge.original], charge=charge)
        if price is None:
            numbers = {"rate": charge.rate, "floor": charge.floor, "ceiling": charge.ceiling}
            rate, floor, ceiling = (
                None if number is None else stated(self._w, charge, field, number, charge.unit)
                for field, number in numbers.items()
            )
            price = self._known[charge] = Price(charge, rate, floor, ceiling)
        return price
