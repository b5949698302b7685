"""What a filing's order leaves alone: a charge goes on until staff end it."""

from collections.abc import Sequence
from dataclasses import replace

from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import BASE_RATE_KINDS, Filing
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import approved, tariff_on


def set_by_others(data: AreaData, order: Order) -> tuple[Charge, ...]:
    """The charges that would be in force on an order's effective date without it."""
    others = (each for each in data.orders if each.docket != order.docket)
    return tariff_on(data.classes, others, order.effective).charges


def going_on(order: Order, before: Sequence[Charge]) -> list[Charge]:
    """Those of the charges in force that an order neither sets nor ends."""
    own = {charge.identity for charge in order.charges}
    return [
        charge
        for charge in before
        if charge.identity not in own
        and charge.rate_class not in order.closes
        and not charge.is_among(order.ends)
    ]


def proposed_order(data: AreaData, filing: Filing, charges: tuple[Charge, ...]) -> Order:
    """The order that approving an undecided filing with these charges would make."""
    return keeping_the_rest(data, filing, filing.as_order(charges=charges, decided=None))


def keeping_the_rest(data: AreaData, filing: Filing, order: Order) -> Order:
    """A filing's order, so that it takes off the bills only what the filing means to.

    A complete order would drop every charge that it lacks. So a complete filing that lacks some
    gives an ordinary order, which ends by name the charges that the filing does replace.
    """
    before = set_by_others(data, order)
    stale = stale_gas_rates(data, filing, order, before)
    order = replace(order, charges=tuple(c for c in order.charges if c not in stale))
    if not order.complete:
        return order
    replaced = (c for c in going_on(order, before) if _is_replaced(c, filing))
    ends = dict.fromkeys([*order.ends, *(f"{c.rate_class}/{c.code}" for c in replaced)])
    ordinary = replace(order, complete=False, ends=tuple(ends))
    has_rows_to_come = any(
        earlier.effective <= order.effective < earlier.start_of(charge)
        for earlier in approved(data.orders)
        if earlier.docket != order.docket
        for charge in earlier.charges
    )
    return ordinary if has_rows_to_come or going_on(ordinary, before) else order


def _is_replaced(charge: Charge, filing: Filing) -> bool:
    """Whether a complete filing states a class's delivery anew, or this charge in other seasons."""
    stated = [each for each in filing.charges if each.rate_class == charge.rate_class]
    if any(c.code == charge.code and bool(c.season) != bool(charge.season) for c in stated):
        return True
    return (
        charge.group == "delivery"
        and any(each.group == "delivery" for each in stated)
        and all(rule.rate_class != charge.rate_class for rule in filing.charge_rules)
    )


def stale_gas_rates(
    data: AreaData, filing: Filing, order: Order, before: Sequence[Charge]
) -> dict[Charge, Charge]:
    """Gas rates that a filing about other things states, each with the adjustment's that stands.

    Such a filing can only have copied them from the tariff of an earlier day.
    """
    if filing.gas_supply or not (order.complete or filing.kind in BASE_RATE_KINDS):
        return {}
    computed = [c for c in before if c.origin == "computed" and c.group == "supply"]
    adjustments = {each.order for each in computed if each.code == "gpra"}
    solved = {c.identity: c for c in computed if c.order in adjustments}
    return {
        charge: other
        for charge in order.charges
        if charge.origin == "stated"
        and order.start_of(charge) <= order.effective
        and (other := solved.get(charge.identity))
        and (other.rate, other.unit) != (charge.rate, charge.unit)
    }


def without_overtaken(then: AreaData, now: AreaData, order: Order) -> Order:
    """Leave out a stated rate that only repeated one which another order has since changed.

    Delivery rates are the filing's own business, so they stay.
    """
    was, since = ({c.identity: c for c in set_by_others(each, order)} for each in (then, now))

    def is_overtaken(charge: Charge) -> bool:
        old, new = was.get(charge.identity), since.get(charge.identity)
        return bool(
            old
            and new
            and (charge.origin, order.start_of(charge)) == ("stated", order.effective)
            and charge.group != "delivery"
            and new.order not in order.finalizes
            and (charge.rate, charge.unit) == (old.rate, old.unit) != (new.rate, new.unit)
        )

    return replace(order, charges=tuple(c for c in order.charges if not is_overtaken(c)))
