"""What an order does to those around it: their rates, their riders, and the bills sent."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import count

from apps.ratemaking.dates import ONE_DAY, long_date, months_after
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import SOLVED_RATES, Charge, Order
from apps.ratemaking.tariff.fold import approved, in_print_order, tariff_on, turning_points


@dataclass(frozen=True, slots=True)
class CutShort:
    """A rider that leaves the bills of some classes before its term is up."""

    name: str  # DOCKET/CODE
    charges: tuple[Charge, ...]
    stops: date
    share: Decimal  # of its term, that it loses
    approved: Decimal | None  # for those classes, if that is on record

    def describe(self, amount: Decimal | None = None) -> str:
        first = self.charges[0]
        amount = amount if self.approved is None else self.approved * self.share
        lost = (
            "What it would have billed"
            if amount is None
            else f"The {dollars(abs(amount))} that it would have billed"
        )
        return (
            f"{first.label} ({first.order}) was to run to {long_date(first.until or self.stops)}, "
            f"and would stop on {long_date(self.stops - ONE_DAY)}. {lost} stays as its residual."
        )


def months_from(first: date, after: date) -> Decimal:
    """Whole months, and then days as a share of the next."""
    whole = next(n for n in count() if months_after(first, n + 1) > after)
    start, end = months_after(first, whole), months_after(first, whole + 1)
    return whole + Decimal((after - start).days) / (end - start).days


def cut_short(data: AreaData, order: Order) -> list[CutShort]:
    others = [each for each in approved(data.orders) if each.docket != order.docket]
    days = sorted({order.effective, *turning_points([order])})

    @cache
    def in_force(day: date, *, with_it: bool) -> dict[tuple[str, str, str], Charge]:
        orders = [*others, order] if with_it else others
        return {c.identity: c for c in tariff_on(data.classes, orders, day).charges}

    def stops(charge: Charge, start: date) -> date | None:
        for day in sorted({max(each, start) for each in days}):
            if (
                charge.until
                and day <= charge.until
                and in_force(day, with_it=False).get(charge.identity) == charge
            ):
                now = in_force(day, with_it=True).get(charge.identity)
                is_restated = (
                    now
                    and now.origin == "stated"
                    and (now.rate, now.unit) == (charge.rate, charge.unit)
                )
                if now != charge and not is_restated:
                    return day
        return None

    found = []
    for earlier in others:
        cut: dict[tuple[str, date, date, date], list[Charge]] = {}
        for charge in earlier.charges:
            start, until = earlier.start_of(charge), charge.until
            if (
                charge.group == "rider"
                and charge.rate
                and until
                and until >= order.effective
                and (day := stops(charge, start))
                and (day := max(day, order.implemented_on)) <= until  # bills have it until then
            ):
                cut.setdefault((charge.code, start, day, until + ONE_DAY), []).append(charge)
        for (code, start, day, after), charges in cut.items():
            keys = {(earlier.docket, code, charge.rate_class) for charge in charges}
            amounts = [each.amount for each in data.recoveries if each.ref.key in keys]
            changes = (
                e.amount
                for e in data.recovery_entries
                if e.kind == "approved" and e.ref.key[:3] in keys
            )
            whole = sum([*amounts, *changes], Decimal(0)) if amounts else None
            share = months_from(day, after) / months_from(start, after)
            found.append(CutShort(f"{earlier.docket}/{code}", tuple(charges), day, share, whole))
    return found


def built_on(data: AreaData, order: Order) -> list[Order]:
    """Later orders whose rates were worked from ones that this order changes."""
    others = [each for each in approved(data.orders) if each.docket != order.docket]

    def rates(orders: Iterable[Order], day: date) -> dict[tuple[str, str, str], object]:
        return {c.identity: (c.rate, c.unit) for c in tariff_on(data.classes, orders, day).charges}

    found = []
    for later in (each for each in others if each.effective > order.effective):
        derived = [
            c.identity
            for c in later.charges
            if c.group not in ("rider", "supply") and (c.origin == "computed" or order.finalizes)
        ]
        if derived:
            was, now = (
                rates(each, later.effective - ONE_DAY) for each in (others, [*others, order])
            )
            if any(was.get(identity) != now.get(identity) for identity in derived):
                found.append(later)
    return found


def with_order(data: AreaData, docket: str, order: Order | None) -> AreaData:
    """As if a docket had this order, or none."""
    others = (each for each in data.orders if each.docket != docket)
    return replace(data, orders=(*others, *filter(None, [order])))


def overruled(data: AreaData, order: Order) -> str:
    """Says which of an order's charges would never be in force, if one would not.

    An approved order that a later one has already replaced can still be put right.
    """
    was = data.order(order.docket)
    return "" if was and was.approved and _overruled(data, was) else _overruled(data, order)


def _overruled(data: AreaData, order: Order) -> str:
    orders = with_order(data, order.docket, order).orders
    for day in sorted({order.start_of(charge) for charge in order.charges}):
        tariff = tariff_on(data.classes, orders, day)
        in_force = {charge.identity: charge.order for charge in (*tariff.charges, *tariff.lapsed)}
        for charge in (each for each in order.charges if order.start_of(each) == day):
            if order.complete and charge.code in SOLVED_RATES:
                continue  # it is right that an adjustment of the same day stands
            rival = in_force.get(charge.identity, "" if day > order.effective else "Another order")
            if rival and rival != order.docket and charge.rate_class not in tariff.closed:
                advice = "" if order.decided else " Give this order its decision date."
                return (
                    f"{rival} was decided after {order.decided_on} and takes effect on the same "
                    f"day, so {order.docket}’s {charge.path} would never be in force.{advice}"
                )
    return ""


@dataclass(frozen=True, slots=True)
class RateMove:
    on: date
    was: Charge | None
    now: Charge | None


def rate_moves(before: AreaData, after: AreaData, docket: str) -> list[RateMove]:
    """Each rate that a docket's order makes differ between two histories, from its first day."""
    own = [
        order
        for data in (before, after)
        for order in approved(data.orders)
        if order.docket == docket
    ]
    moves: dict[object, RateMove] = {}
    for day in turning_points(own):
        was, now = (
            {c.identity: c for c in tariff_on(data.classes, data.orders, day).charges}
            for data in (before, after)
        )
        for charge in in_print_order(after.classes, (was | now).values()):
            sides = was.get(charge.identity), now.get(charge.identity)
            terms = [
                c and (c.rate, c.floor, c.ceiling, c.unit, c.up_to, c.up_to_days, c.until)
                for c in sides
            ]
            if terms[0] != terms[1]:
                moves.setdefault((charge.identity, *terms), RateMove(day, *sides))
    return list(moves.values())


def reprices_bills(data: AreaData, order: Order) -> bool:
    """Whether bills sent before an order's decision had other rates than it would give them."""
    if order.decided_on <= order.implemented_on:
        return False
    moves = rate_moves(data, with_order(data, order.docket, order), order.docket)
    return any(
        each.on < order.decided_on
        and tariff_on(data.classes, data.orders, each.on).of_class(charge.rate_class)
        for each in moves
        if (charge := each.now or each.was)
    )
