"""The rates that gas was sold at in a month: those that it was closed at, or else those billed."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Literal

from apps.ratemaking.dates import ONE_DAY, Month
from apps.ratemaking.graph.display import plain, unit_sign, words
from apps.ratemaking.graph.figures import ZERO, Value, constant, rounded
from apps.ratemaking.graph.units import PUBLISHED_PLACES, VOLUME_UNITS
from apps.ratemaking.problems import CaseError, refusal
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, ClosedMonth
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import Tariff, billed_on, tariff_on
from apps.ratemaking.tariff.gas_price import no_gas_price
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings

Rate = Literal["price", "rate"]  # the reference price and the GPRA rate, as `ClosedMonth` has them


def is_first_price(data: AreaData, charge: Charge) -> bool:
    """Whether a gas rate is from the order that opened its class, among older classes."""
    if (order := data.order(charge.order)) is None:
        return False
    opened = min(order.start_of(c) for c in order.charges if c.rate_class == charge.rate_class)
    before = tariff_on(data.classes, data.orders, opened - ONE_DAY)
    return bool(before.charges) and not before.of_class(charge.rate_class)


def supply_rate(
    w: Workings, tariff: Tariff, codes: tuple[str, ...], prices: Prices
) -> Value | None:
    """A gas supply rate in dollars. The accounts are area-wide, so every class must pay alike."""
    rates = [
        (charge, w.gas.in_dollars(rate, charge.unit))
        for charge in tariff.charges
        if charge.code in codes and charge.unit in VOLUME_UNITS and (rate := prices[charge].rate)
    ]
    if len({rate.number for _, rate in rates}) > 1:
        # A class that opened at a stale price is no reason to stop the adjustment that ends that.
        rates = [each for each in rates if not is_first_price(w.data, each[0])] or rates
    for charge, rate in rates:
        if rate.number != rates[0][1].number:
            raise refusal(
                charge.ref.at("rate"),
                f"On {tariff.on}, {w.class_name(charge.rate_class)} and "
                f"{w.class_name(rates[0][0].rate_class)} differ in {charge.code}. A gas supply "
                "adjustment needs one rate for the whole area.",
            )
    return rates[0][1] if rates else None


def closed_term(w: Workings, closed: ClosedMonth, field: str, unit: str = "") -> Value:
    """One of the terms that a month was closed on, as an input."""
    code, month = closed.account, closed.month
    return w.given(
        f"closed/{code}/{month}/{field}",
        getattr(closed, field),
        f"{code.upper()}, {month.name}: {words(field)} when it was closed",
        unit or w.gas.price,
        closed.ref.at(field),
    )


def closed_with(data: AreaData, month: Month, field: str) -> ClosedMonth | None:
    """The month as a gas supply account closed it, if one has, with a value for `field`."""
    rows = (
        each
        for code in GAS_ACCOUNTS
        for each in data.closed
        if each.account == code and each.month == month
    )
    return next((each for each in rows if getattr(each, field) is not None), None)


def unless_closed(w: Workings, month: Month, field: Rate, billed: Callable[[], Value]) -> Value:
    """A month has one reference price, so closing either account fixes it for both.

    A closed month does not depend on the tariff, which a correction may have left without a rate.
    """
    if (closed := closed_with(w.data, month, field)) is None:
        return billed()
    with suppress(CaseError):
        if (value := billed()).number == getattr(closed, field):
            return value
    return closed_term(w, closed, field)


def past_price(w: Workings, month: Month, prices: Prices) -> Value:
    """The reference price that bills used on a month's first day."""

    def billed() -> Value:
        tariff = billed_on(w.data.classes, w.data.orders, month.first_day)
        if (price := supply_rate(w, tariff, w.data.area.gas_price_codes, prices)) is None:
            raise CaseError([no_gas_price(w.data.area, tariff)])
        return price

    return unless_closed(w, month, "price", billed)


def past_gpra_rate(w: Workings, month: Month, prices: Prices) -> Value:
    """The GPRA rate that bills used on a month's first day."""

    def billed() -> Value:
        tariff = billed_on(w.data.classes, w.data.orders, month.first_day)
        return supply_rate(w, tariff, ("gpra",), prices) or ZERO

    return unless_closed(w, month, "rate", billed)


def closed_at_other_rates(data: AreaData, dockets: Collection[str]) -> Iterator[str]:
    """Says where some of the area's orders would bill a closed month at another rate.

    An order that was rescinded may come back at the rates that its months were closed at. So may
    one whose later months were closed under the next order, since rescinded too.
    """
    w = Workings(data)
    others = [each for each in data.orders if each.docket not in dockets]
    first = min((o.implemented_on for o in data.orders if o.docket in dockets), default=None)
    fields: dict[str, Rate] = dict.fromkeys(data.area.gas_price_codes, "price")
    fields["gpra"] = "rate"

    def dollars(charge: Charge | None) -> Decimal:
        if charge is None or charge.rate is None:
            return Decimal(0)
        return w.gas.in_dollars(constant(charge.rate), charge.unit).number

    agreed: set[Charge] = set()  # with the first closed month that they are billed in
    months = {each.month for each in data.closed if each.account in GAS_ACCOUNTS}
    for month in sorted(each for each in months if first and each.first_day >= first):
        without = {c.identity: c for c in billed_on(data.classes, others, month.first_day).charges}
        for charge in billed_on(data.classes, data.orders, month.first_day).charges:
            if charge.order not in dockets or charge.code not in fields or charge.rate is None:
                continue
            if (closed := closed_with(data, month, fields[charge.code])) is None:
                continue
            rate = getattr(closed, fields[charge.code])
            if rate == dollars(charge):
                agreed.add(charge)
            elif charge not in agreed or rate == dollars(without.get(charge.identity)):
                yield _would_change(w, closed, charge, rate)


def _would_change(w: Workings, closed: ClosedMonth, charge: Charge, rate: Decimal) -> str:
    last = max(each.month for each in w.data.closed if each.account == closed.account)
    was = rounded(
        w.gas.from_dollars(constant(rate), charge.unit).number, PUBLISHED_PLACES[charge.unit]
    )
    return (
        f"{charge.order} would change {w.data.account(closed.account).name}, which is closed "
        f"through {last.name}: {closed.month.name} was closed with {charge.code} at {plain(was)} "
        f"{unit_sign(charge.unit)}, not {plain(charge.rate or Decimal(0))}. Give it an "
        f"implementation date after {last.name}."
    )
