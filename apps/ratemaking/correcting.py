"""What follows when an approved filing's order is corrected: its riders' terms, and its true-up."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from apps.ratemaking.cases.case import Case, case_of
from apps.ratemaking.cases.late_rates import implemented_on
from apps.ratemaking.compute import compute
from apps.ratemaking.dates import ONE_DAY, Month, last_day_of_term
from apps.ratemaking.ledgers.claims import approved_by_class, standing_claims
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.forecast import still_to_collect
from apps.ratemaking.ledgers.recovery import track_recovery
from apps.ratemaking.records.accounts import RecoveryEntry, order_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.overlap import months_from, with_order
from apps.ratemaking.workings import Workings

CORRECTED = "corrected"


def corrected(case: Case, filed: Result, now: AreaData, order: Order) -> tuple[Order, Effects]:
    """A filing's order as staff have corrected it, with what follows from that and they left alone.

    Its riders keep their terms from the new implementation date, those that took over allow for
    the interim ones' new last day, and its true-up is worked out again. `case` and `filed` are the
    filing's last revision.
    """
    was = now.order(order.docket)
    assert was is not None
    pairs = list(zip(was.charges, order.charges, strict=False))
    charges = [_moved(case, was, order, old, new) for old, new in pairs]
    order = replace(order, charges=(*charges, *order.charges[len(charges) :]))
    effects = Effects(now, order.docket, Month.of(max(order.decided_on, order.effective)))
    rates = _follow_interim_riders(filed, order, effects) if _is_moved(was, order) else {}
    true_ups = {r.code for r in case.filing.riders if r.source == "foregone_revenue" and r.disposes}
    if true_ups and _basis(was, true_ups) != _basis(order, true_ups):
        result = _true_up(case, now, order, true_ups)
        rates |= {c.identity: Decimal(0) for c in order.charges if c.code in true_ups}
        rates |= {
            c.identity: c.rate for c in (result.charges if result else ()) if c.code in true_ups
        }
        _rebook(case.filing, result, true_ups, effects)
    untouched = {
        old.identity for old, new in pairs if old.rate == new.rate and new.origin == "computed"
    }
    charges = [
        replace(each, rate=rates[each.identity]) if each.identity in untouched & {*rates} else each
        for each in order.charges
    ]
    return replace(order, charges=tuple(charges)), effects


def _is_moved(was: Order, order: Order) -> bool:
    return was.implemented_on != order.implemented_on


def _follow_interim_riders(
    filed: Result, order: Order, effects: Effects
) -> dict[tuple[str, str, str], Decimal | None]:
    """An interim rider now collects more or less, and its heir the rest. Gives the new rates."""
    data, rates = with_order(effects.before, order.docket, order), {}
    w, rows = Workings(data), {each.identity: each for each in order.charges}
    heirs = {
        each.name: each.by
        for each in data.recovery_entries
        if each.kind == "approved" and order_of(each.by) == order.docket != each.order
        if each.name in filed.replaced or f"{each.order}/" in filed.replaced
    }
    owed = {r.ref.key: r for r in data.recoveries if r.order == order.docket}
    for name, heir in heirs.items():
        docket, _, code = name.rpartition("/")
        rider = heir.rpartition("/")[2]
        for rate_class, left in still_to_collect(
            w, track_recovery(w, name), name, order.ref
        ).items():
            if not (left.number and (own := owed.get((order.docket, rider, rate_class)))):
                continue
            month = effects.first_open(own.account, max(effects.month, own.month or effects.month))
            change = record_from(
                own,
                RecoveryEntry,
                month=month,
                kind="approved",
                amount=left.number,
                by=heir,
                memo=CORRECTED,
            )
            carried = replace(change, order=docket, rider=code, kind="carried", amount=-left.number)
            effects.entries += [carried, change]
            after = track_recovery(Workings(effects.after), heir).by_class[rate_class].approved
            row, quantity = (
                rows[rate_class, rider, ""],
                filed[f"rider/{rider}/{rate_class}/quantity"],
            )
            assert row.rate is not None
            rate = w.gas.from_dollars(after, row.unit) / quantity
            rates[row.identity] = rate.round(-int(row.rate.as_tuple().exponent)).number
    return dict(rates)


def _moved(case: Case, was: Order, order: Order, old: Charge, new: Charge) -> Charge:
    filing = case.filing
    before, after = was.implemented_on, order.implemented_on
    if before == after or old.group != "rider" or (old.start, old.until) != (new.start, new.until):
        return new
    rider = next((each for each in filing.riders if each.code == old.code), None)
    if rider and not rider.starts and was.start_of(old) == before:
        start = None if after == order.effective else after
        return replace(new, start=start, until=last_day_of_term(after, rider.months))
    if old.origin == "computed" and old.until == before - ONE_DAY and not (rider and rider.starts):
        # An interim rider runs until the final one starts, but no longer than its own term.
        interim = (c for o in case.data.orders if o.docket in filing.finalizes for c in o.charges)
        ends = (c.until for c in interim if c.identity == old.identity and c.until)
        return replace(new, until=min(after - ONE_DAY, max(ends, default=date.max)))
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
    late = months_from(order.effective, order.implemented_on)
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
        riders=tuple(
            replace(each, foregone_months=None) if (each.foregone_months or 0) > late else each
            for each in filed.riders
            if each.code in true_ups
        ),
        charges=tuple(
            replace(each, origin="stated")
            for each in order.charges
            if each.group != "rider"
            or not (each.code in others or (each.origin == "computed" and each.until))
        ),
    )
    data = replace(
        now,
        determinants=case.data.determinants,
        profiles=case.data.profiles,
    )

    def with_riders(riders: Iterable[Any]) -> Result:
        own = replace(filing, riders=tuple(riders))
        return compute(case_of(replace(data, filings=(own,)), order.docket))

    whole = with_riders(replace(each, disallowed=None) for each in filing.riders)
    if not any(each.disallowed for each in filing.riders):
        return whole
    # No more can be disallowed than there now is.
    return with_riders(
        replace(
            each,
            disallowed=min(
                each.disallowed or Decimal(0), whole[f"rider/{each.code}/amount"], key=abs
            ),
        )
        for each in filing.riders
    )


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
