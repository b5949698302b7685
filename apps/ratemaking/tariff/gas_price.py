"""Which charge is the price of gas, and whether a tariff bills the gas twice."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.ratemaking.dates import ONE_DAY, long_date
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import constant
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import BESIDE_GAS_PRICE, Area
from apps.ratemaking.records.tariff import ORDINARY, Charge
from apps.ratemaking.tariff.fold import Tariff, approved, tariff_on
from apps.ratemaking.workings import Workings


def gas_prices(area: Area, charges: Iterable[Charge]) -> list[Charge]:
    """The charges that a gas supply adjustment sets to the reference price."""
    return [each for each in charges if each.code in area.gas_price_codes]


def possible_gas_prices(charges: Iterable[Charge]) -> list[Charge]:
    """The charges that staff could name as the price of gas."""
    return [
        each
        for each in charges
        if each.group == "supply"
        and each.basis in ORDINARY
        and each.rate is not None
        and not each.block
        and each.code not in BESIDE_GAS_PRICE
    ]


def no_gas_price(area: Area, tariff: Tariff) -> Problem:
    """The problem of a tariff that has none, with what staff can do about it."""
    if codes := dict.fromkeys(each.code for each in possible_gas_prices(tariff.charges)):
        message = (
            "Say which charge is the price of gas (the area’s gas_price). The tariff has "
            f"{listed(codes)} on {long_date(tariff.on)}, and no {area.gas_price_codes[0]}."
        )
    else:
        message = (
            f"The tariff has no price of gas on {long_date(tariff.on)}. An order must set one, as "
            "a gas supply charge on volume."
        )
    return Problem(area.ref.at("gas_price"), message)


def check_gas_is_billed_once(w: Workings, tariff: Tariff, charges: Sequence[Charge]) -> None:
    """`charges` are those of one class."""
    area = w.data.area
    for price in (each for each in gas_prices(area, charges) if each.rate):
        for other in possible_gas_prices(charges):
            if other.code == price.code or not other.rate or not _on_same_gas(price, other):
                continue
            first, second = sorted((price, other), key=lambda each: each.code)
            both = (
                f"{w.class_name(price.rate_class)} would pay for its gas twice on {tariff.on}: as "
                f"{first.code} ({first.order}) and as {second.code} ({second.order})."
            )
            if other.code in area.gas_price_codes or _was_the_price(w, tariff, price, other):
                advice = "Keep one of them, and name it as the area’s price of gas."
                own = max(first, second, key=lambda each: not w.data.order(each.order))
                ref = w.computed_by.get(own) or own.ref.at("code")
                w.error("gas-twice", f"{both} {advice}", ref)
            elif not area.gas_price and _dollars(w, other) * 2 >= _dollars(w, price):
                advice = (
                    f"Keep one of them. If {other.code} is not for the gas itself, say that "
                    f"{price.code} is the area’s price of gas."
                )
                w.error("gas-twice", f"{both} {advice}", area.ref.at("gas_price"))


def _on_same_gas(one: Charge, other: Charge) -> bool:
    """Whether some customer pays both on the same unit of gas."""
    return (
        (one.basis == other.basis or "volume" in (one.basis, other.basis))
        and (one.season == other.season or not (one.season and other.season))
        and all(other.conditions.get(key, value) == value for key, value in one.conditions.items())
    )


def _dollars(w: Workings, charge: Charge) -> Decimal:
    return w.gas.in_dollars(constant(charge.rate or 0), charge.unit).number


def _was_the_price(w: Workings, tariff: Tariff, price: Charge, other: Charge) -> bool:
    """Whether `other` was the class's main supply charge until `price` came, and goes on.

    One that has since been cut by more than half is taken to have become a fee.
    """
    before = _charges_before(w.data, tariff, price)
    main = max(possible_gas_prices(before), key=lambda each: _dollars(w, each), default=None)
    return bool(main and main.code == other.code and _dollars(w, other) * 2 >= _dollars(w, main))


def _charges_before(data: AreaData, tariff: Tariff, price: Charge) -> list[Charge]:
    """Its class's charges on the day before the class first had a price of gas."""
    starts = (
        order.start_of(each)
        for order in approved(data.orders)
        for each in gas_prices(data.area, order.charges)
        if each.rate_class == price.rate_class
    )
    day = min([tariff.on, *starts]) - ONE_DAY
    return tariff_on(data.classes, data.orders, day).of_class(price.rate_class)
