"""The gas rates of a class that opens while a gas supply adjustment is before the regulator."""

from dataclasses import replace

from apps.ratemaking.ledgers.gas_rates import is_first_price
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Order
from apps.ratemaking.tariff.fold import approved, as_latest, tariff_on


def with_current_gas(data: AreaData, order: Order) -> Order:
    """A new class takes the area's gas rates, whichever of the two orders is approved first."""
    orders = [
        *(each for each in approved(data.orders) if each.docket != order.docket),
        as_latest(order),
    ]
    prices = data.area.gas_price_codes
    starts = {o.start_of(c) for o in orders for c in o.charges if c.code in (*prices, "gpra")}
    charges = list(order.charges)
    for day in sorted(each for each in starts if each >= order.effective):
        own = as_latest(replace(order, charges=tuple(charges)))
        others = replace(data, orders=(*orders[:-1], own))
        in_force = tariff_on(data.classes, others.orders, day).charges
        for codes in (prices, ("gpra",)):
            rows = [each for each in in_force if each.code in codes and each.rate is not None]
            new = [each for each in rows if is_first_price(others, each)]
            area = next((each for each in rows if each not in new), None)
            for charge in new if area else ():
                if (
                    area
                    and order.docket in (area.order, charge.order)
                    and (charge.rate, charge.unit) != (area.rate, area.unit)
                ):
                    start = None if day == order.effective else day
                    row = replace(
                        charge, order=order.docket, rate=area.rate, unit=area.unit, start=start
                    )
                    is_own = charge in charges and order.start_of(charge) == day
                    if is_own:
                        charges[charges.index(charge)] = row
                    else:
                        charges.append(replace(row, origin="computed"))
    return replace(order, charges=tuple(charges))
