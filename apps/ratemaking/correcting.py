"""What follows when an approved filing's order is corrected: its riders' terms, and its true-up."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from apps.ratemaking.cases.case import Case, case_of
from apps.ratemaking.cases.late_rates import implemented_on
from apps.ratemaking.compute import compute
from apps.ratemaking.dates import ONE_DAY, Month, last_day_of_term
from apps.ratemaking.ledgers.claims import approved_by_class, standing_claims
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.records.accounts import RecoveryEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.overlap import with_order

CORRECTED = "corrected"


def corrected(case: Case, now: AreaData, order: Order) -> tuple[Order, Effects]:
    """A filing's order as staff have corrected it, with what follows from that and they left alone.

    Its riders keep their terms from the new implementation date, and its true-up is worked out
    again. `case` is the filing's last revision.
    """
    was = now.order(order.docket)
    assert was is not None
    pairs = list(zip(was.charges, order.charges, strict=False))
    charges = [_moved(case.filing, was, order, old, new) for old, new in pairs]
    order = replace(order, charges=(*charges, *order.charges[len(charges) :]))
    effects = Effects(now, order.docket, Month.of(max(order.decided_on, order.effective)))
    true_ups = {r.code for r in case.filing.riders if r.source == "foregone_revenue" and r.disposes}
    if not true_ups or _basis(was, true_ups) == _basis(order, true_ups):
        return order, effects
    result = _true_up(case, now, order, true_ups)
    rates = {c.identity: c.rate for c in result.charges if c.code in true_ups} if result else {}
    untouched = {old.identity for old, new in pairs if old.rate == new.rate}
    order = replace(
        order,
        charges=tuple(
            replace(c, rate=rates.get(c.identity, Decimal(0)))
            if c.code in true_ups and c.origin == "computed" and c.identity in untouched
            else c
            for c in order.charges
        ),
    )
    _rebook(case.filing, result, true_ups, effects)
    return order, effects


def _moved(filing: Filing, was: Order, order: Order, old: Charge, new: Charge) -> Charge:
    before, after = was.implemented_on, order.implemented_on
    if before == after or old.group != "rider" or (old.start, old.until) != (new.start, new.until):
        return new
    rider = next((each for each in filing.riders if each.code == old.code), None)
    if rider and not rider.starts and was.start_of(old) == before:
        start = None if after == order.effective else after
        return replace(new, start=start, until=last_day_of_term(after, rider.months))
    if old.origin == "computed" and old.until == before - ONE_DAY and not (rider and rider.starts):
        return replace(new, until=after - ONE_DAY)  # an interim rider, which a final one follows
    return new


def _basis(order: Order, true_ups: set[str]) -> object:
    """All of an order that its true-up depends on."""
    rows = [
        replace(each, rate=None) if each.code in true_ups else each
        for each in order.charges
        if each.code in true_ups or each.origin == "stated" or each.group != "rider"
    ]
    return order.effective, order.implemented_on, rows


def _true_up(case: Case, now: AreaData, order: Order, true_ups: set[str]) -> Result | None:
    """From the order's own rates, on the quantities that were filed. None if nothing is late."""
    if order.implemented_on <= order.effective:
        return None
    filed = implemented_on(case.filing, order.implemented)
    others = {each.code for each in filed.riders}
    filing = Filing(
        docket=order.docket,
        title=filed.title,
        effective=order.effective,
        implemented=order.implemented,
        as_of=order.decided_on,
        complete=order.complete,
        finalizes=order.finalizes,
        closes=order.closes,
        ends=order.ends,
        billed_as=filed.billed_as,
        seasons=order.seasons,
        determinants=filed.determinants,
        riders=tuple(each for each in filed.riders if each.code in true_ups),
        charges=tuple(
            replace(each, origin="stated")
            for each in order.charges
            if each.group != "rider"
            or not (each.code in others or (each.origin == "computed" and each.until))
        ),
    )
    data = replace(
        with_order(now, order.docket, None),
        determinants=case.data.determinants,
        profiles=case.data.profiles,
        filings=(filing,),
    )
    return compute(case_of(data, order.docket))


def _rebook(filing: Filing, result: Result | None, true_ups: set[str], effects: Effects) -> None:
    """Only the difference moves, and the old claims give way to the new."""
    data, docket = effects.before, filing.docket
    old = [c for c in standing_claims(data.claims) if c.order == docket and c.rider in true_ups]
    new = result.claims if result else ()
    effects.claims += [*(replace(each, undone_by=CORRECTED) for each in old), *new]
    for rider in (each for each in filing.riders if each.code in true_ups):
        effects.entries += _changes(data, f"{docket}/{rider.code}", result, effects.month)
        if rider.record_in:
            was, now = (
                sum((c.amount for c in rows if c.rider == rider.code and c.account), Decimal(0))
                for rows in (old, new)
            )
            sign = data.account(rider.record_in).sign
            effects.defer(rider.record_in, (now - was) * sign, rider.label, filing.effective.year)


def _changes(
    data: AreaData, name: str, result: Result | None, month: Month
) -> Iterator[RecoveryEntry]:
    owed = {r.rate_class: r.amount for r in (result.recoveries if result else ()) if r.name == name}
    approved = approved_by_class(data, name)
    for each in (each for each in data.recoveries if each.name == name):
        if change := owed.get(each.rate_class, Decimal(0)) - approved[each.rate_class]:
            yield RecoveryEntry(
                order=each.order,
                rider=each.rider,
                rate_class=each.rate_class,
                month=max(month, each.month or month),
                kind="approved",
                amount=change,
                by=name,
                memo=CORRECTED,
            )
