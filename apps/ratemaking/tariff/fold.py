"""The tariff on a date: a fold of the approved orders."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.tariff import (
    GROUPS,
    SOLVED_RATES,
    Basis,
    Charge,
    Order,
    OrderStatus,
    RateClass,
    Season,
    Term,
)

_GROUP_RANK = {group: rank for rank, group in enumerate(GROUPS)}
_BASIS_RANK = {
    "month": 0,
    "day": 0,
    "demand": 1,
    "volume": 2,
    "firm_volume": 2,
    "interruptible_volume": 2,
    "minimum": 4,
    "percent": 5,
}


@dataclass(frozen=True, slots=True)
class Tariff:
    """What is in force on one day. Each charge's `start` is as its order gave it."""

    on: date
    charges: tuple[Charge, ...]
    lapsed: tuple[Charge, ...]
    seasons: Mapping[str, tuple[Season, ...]]
    terms: Mapping[str, tuple[Term, ...]]
    closed: tuple[str, ...] = ()  # classes that have had charges, and have none now

    def of_class(self, code: str) -> list[Charge]:
        return [charge for charge in self.charges if charge.rate_class == code]

    def season_on(self, rate_class: str, day: date) -> str:
        return next((s.code for s in self.seasons[rate_class] if s.contains(day)), "")


def approved(orders: Iterable[Order], as_of: date | None = None) -> list[Order]:
    return [o for o in orders if o.approved and (as_of is None or o.decided_on <= as_of)]


def statuses(orders: Collection[Order]) -> dict[str, OrderStatus]:
    """Each order's status, an interim one being final once another of them has made it so."""
    finalized = {docket for order in approved(orders) for docket in order.finalizes}
    return {o.docket: "final" if o.docket in finalized else o.status for o in orders}


def tariff_on(
    classes: Sequence[RateClass], orders: Iterable[Order], on: date, as_of: date | None = None
) -> Tariff:
    known = sorted(approved(orders, as_of), key=lambda order: order.precedence)
    effective = [order for order in known if order.effective <= on]
    standing = _since_last_complete(known, on)
    for ending in (order for order in effective if order.ends):
        standing = [_after_ending(order, ending) for order in standing]
    rows = _latest_rows(standing, on)
    had_charges = {charge.rate_class for charge in rows}
    for closing in (order for order in effective if order.closes):
        rows = _after_closing(rows, closing, known)
    charges = in_print_order(classes, (c for c in rows if not c.until or c.until >= on))
    seasons = {rate_class.code: rate_class.seasons for rate_class in classes}
    for order in effective:
        seasons.update(order.seasons)
    return Tariff(
        on=on,
        charges=charges,
        lapsed=tuple(c for c in rows if c.until and c.until < on),
        seasons=seasons,
        terms=_terms(classes, effective),
        closed=tuple(sorted(had_charges - {charge.rate_class for charge in charges})),
    )


def billed_on(
    classes: Sequence[RateClass], orders: Iterable[Order], on: date, as_of: date | None = None
) -> Tariff:
    """What a bill of that date uses: an order counts only once it has been implemented."""
    return tariff_on(classes, (each for each in orders if each.implemented_on <= on), on, as_of)


def turning_points(orders: Iterable[Order]) -> list[date]:
    """Every day on which the tariff can differ from the day before's."""
    days = set()
    for order in orders:
        days |= {order.effective, *map(order.start_of, order.charges)}
        days |= {charge.until + ONE_DAY for charge in order.charges if charge.until}
    return sorted(days)


def as_latest(order: Order) -> Order:
    """The order as if approved after every other, to see what it would do."""
    return replace(order, status="final", decided=date.max)


def in_print_order(classes: Sequence[RateClass], charges: Iterable[Charge]) -> tuple[Charge, ...]:
    rank = {rate_class.code: index for index, rate_class in enumerate(classes)}

    def position(charge: Charge) -> tuple[int, int, int, bool, int]:
        return (
            rank[charge.rate_class],
            _GROUP_RANK[charge.group],
            _BASIS_RANK.get(charge.basis, 3),
            bool(charge.within),
            charge.block or 0,
        )

    return tuple(sorted(charges, key=position))


def _since_last_complete(orders: list[Order], on: date) -> list[Order]:
    """A complete order replaces all before it, but for a gas supply adjustment of its own day."""
    last = next((o for o in reversed(orders) if o.complete and o.effective <= on), None)
    if last is None:
        return orders
    since = [order for order in orders if order.precedence >= last.precedence]
    adjustments = [
        replace(order, charges=rows)
        for order in orders
        if order.effective == last.effective
        and order.precedence < last.precedence
        and order.docket not in last.finalizes
        and not any(map(_is_solved, last.charges))
        and (rows := tuple(c for c in order.charges if _is_solved(c) and _serves(last, c)))
    ]
    if not adjustments:
        return since
    solved = {charge.identity for order in adjustments for charge in order.charges}
    rest = replace(last, charges=tuple(c for c in last.charges if c.identity not in solved))
    return [*adjustments, *(rest if order is last else order for order in since)]


def _is_solved(charge: Charge) -> bool:
    return charge.origin == "computed" and charge.code in SOLVED_RATES


def _serves(order: Order, charge: Charge) -> bool:
    return any(each.rate_class == charge.rate_class for each in order.charges)


def _after_ending(order: Order, ending: Order) -> Order:
    """An earlier order without the charges that a later one ends, its future-dated rows too."""
    if order.precedence > ending.precedence or order.docket == ending.docket:
        return order
    return replace(order, charges=tuple(c for c in order.charges if not c.is_among(ending.ends)))


def _after_closing(rows: list[Charge], closing: Order, orders: list[Order]) -> list[Charge]:
    """A closed class has no charges, until a later order gives it one for delivery."""
    later = {order.docket for order in orders if order.precedence > closing.precedence}
    reopened = {c.rate_class for c in rows if c.order in later and c.group == "delivery"}
    return [
        charge
        for charge in rows
        if charge.rate_class not in closing.closes
        or (charge.rate_class in reopened and charge.order in later)
    ]


def _latest_rows(orders: list[Order], on: date) -> list[Charge]:
    latest: dict[tuple[str, str, str], tuple[tuple[date, date], list[Charge]]] = {}
    for order in orders:
        for charge in order.charges:
            rank = order.start_of(charge), order.decided_on
            if rank[0] > on:
                continue
            held = latest.get(charge.identity)
            if held is None or rank > held[0]:
                latest[charge.identity] = rank, [charge]
            elif rank == held[0]:
                held[1].append(charge)
    for (start, _), (charge, *rivals) in latest.values():
        if rivals:
            raise refusal(rivals[0].ref.at("code"), tie_message(charge, rivals[0], start))
    return [charges[0] for _, charges in latest.values()]


def tie_message(one: Charge, other: Charge, start: date) -> str:
    if one.order == other.order:
        return f"{one.order} sets {one.path} twice from {start}."
    return (
        f"{one.order} and {other.order} both set {one.path} from {start} and were decided on the "
        "same day, so neither prevails. Give one of them its real decision date."
    )


def _terms(classes: Sequence[RateClass], orders: list[Order]) -> dict[str, tuple[Term, ...]]:
    terms: dict[str, dict[str, Term]] = {rate_class.code: {} for rate_class in classes}
    for order in orders:
        # A complete order that is silent on terms replaces the rates alone.
        if order.complete and order.terms:
            terms = {code: {} for code in terms}
        for term in order.terms:
            for code in term.classes:
                terms[code][term.code] = term
    return {code: tuple(t for t in by_code.values() if t.text) for code, by_code in terms.items()}


def ordinary_basis(charges: Iterable[Charge]) -> Basis:
    """Gas is firm unless it is said not to be, or the class has only an interruptible charge."""
    bases = {charge.basis for charge in charges}
    is_firm = "firm_volume" in bases or "interruptible_volume" not in bases
    return "firm_volume" if is_firm else "interruptible_volume"


def block_ladders(charges: Iterable[Charge]) -> list[list[Charge]]:
    """One customer's block charges, as ladders that each share out the whole volume.

    A group has one ladder of volume and one of demand, unless its block numbers repeat: then codes
    that differ only in their digits belong together.
    """
    groups: dict[object, list[Charge]] = {}
    for charge in charges:
        if charge.block:
            groups.setdefault((charge.group, charge.basis == "demand"), []).append(charge)
    ladders: dict[object, list[Charge]] = {}
    for group, members in groups.items():
        repeats = len({charge.block for charge in members}) < len(members)
        for charge in members:
            stem = "".join(c for c in charge.code if not c.isdigit()) if repeats else ""
            ladders.setdefault((group, stem), []).append(charge)
    return [sorted(ladder, key=lambda charge: charge.block or 0) for ladder in ladders.values()]


def block_below(charge: Charge, charges: Iterable[Charge]) -> Charge | None:
    """The block whose limit is where this one begins."""
    ladder = next((each for each in block_ladders(charges) if charge in each), [])
    below = [each for each in ladder if (each.block or 0) < (charge.block or 0)]
    return below[-1] if below else None


def priced_like(charge: Charge, charges: Iterable[Charge]) -> list[Charge]:
    """What `priced_as` names: one charge, or with CLASS/delivery the blocks delivery_N."""
    rate_class, _, code = charge.priced_as.partition("/")
    own = [each for each in charges if each.rate_class == rate_class and not each.priced_as]
    blocks = (each for each in own if each.block and each.code.rstrip("0123456789_") == code)
    return [each for each in own if each.code == code] or list(blocks)
