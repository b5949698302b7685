"""What approving a frozen filing does: its order, and its effects on the books."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date

from apps.ratemaking.cases.basis import moved_basis, moved_beside
from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.new_classes import with_current_gas
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.methods import methods_of
from apps.ratemaking.records.accounts import LedgerEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Order
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.going_on import keeping_the_rest, without_overtaken
from apps.ratemaking.tariff.overlap import with_order


def obstacles(case: Case, result: Result, now: AreaData) -> Iterator[str]:
    """What has happened since the filing was frozen, that it would undo or repeat."""
    if moved := moved_basis(case, result, now) or moved_beside(case, result, now):
        yield moved
    for method in methods_of(case.filing):
        yield from method.conflicts(result, case.data, now)


def order_from(
    case: Case, result: Result, now: AreaData, approved: Filing, decided: date | None
) -> Order:
    """The order of a frozen filing, among the orders that there are by now.

    `approved` says whether it is interim, and what it finalizes: the case may not have seen all.
    """
    filing = replace(case.filing, interim=approved.interim, finalizes=approved.finalizes)
    order = filing.as_order(charges=result.charges, decided=decided)
    order = keeping_the_rest(now, filing, without_overtaken(case.data, now, order))
    return with_current_gas(now, order)


def effects_of(filing: Filing, result: Result, now: AreaData, decided: date | None) -> Effects:
    effects = Effects(
        now, filing.docket, Month.of(max(decided or filing.effective, filing.effective))
    )
    for method in methods_of(filing):
        method.approve(result, effects)
    # A result of an earlier engine has no claims of its own.
    effects.claims += unrecorded_claims(filing, effects.after, lambda: result)
    return effects


def unrecorded_claims(
    filing: Filing, books: AreaData, filed: Callable[[], Result | None]
) -> list[Claim]:
    """What the books show that an approved filing claimed, where no claim says so."""
    return [claim for each in methods_of(filing) for claim in each.claims_in(books, filed)]


def is_recorded(data: AreaData, docket: str) -> bool:
    """Whether the books hold an order's effects as an approval makes them."""
    return (
        any(each.order == docket and each.month for each in data.recoveries)
        or any(each.order == docket and each.kind for each in data.ledger)
        or any(each.order == docket for each in data.claims)
        or any(each.docket == docket for each in data.corrections)
    )


def missing_effects(
    filing: Filing, result: Result, data: AreaData, decided: date | None
) -> Effects:
    """For an approval that a folder states: those that its tables do not already have."""
    docket, order = filing.docket, data.order(filing.docket)
    whole = {(a.code, d.vintage) for a in data.accounts for d in a.disposals if d.order == docket}
    stated = {each.ref: each for each in data.recoveries if each.order == docket}
    bare = replace(
        data, recoveries=tuple(each for each in data.recoveries if each.ref not in stated)
    )
    found = effects_of(filing, result, bare, decided)

    def is_stated(entry: LedgerEntry) -> bool:
        if entry.kind:
            return (entry.account, entry.arose) in whole
        own = (each for each in data.ledger if each.account == entry.account and not each.kind)
        return any(each.order == docket or each.amount == entry.amount for each in own)

    ledger = [entry for entry in found.ledger if not is_stated(entry)]
    made = {each.by for each in data.recovery_entries}
    entries = [each for each in found.entries if each.by not in made]
    dated = {*(each.rider for each in ledger), *(each.by for each in entries)}
    published = {(charge.rate_class, charge.code) for charge in order.charges} if order else set()
    recoveries = []
    for each in found.recoveries:
        if old := stated.get(each.ref):
            month = each.month if each.name in dated else None
            each = replace(
                each,
                amount=old.amount,
                carried_by=old.carried_by,
                month=month,
                account=old.account or each.account,
            )
        elif stated or (each.rate_class, each.rider) not in published:
            continue
        elif any(code == each.account for code, _ in whole):
            each = replace(each, month=None)
        if each != old:
            recoveries.append(each)
    # Where the tables have the amounts, those stand, and the claims are read from them.
    has_amounts = stated or any(each.order == docket for each in data.ledger)
    claims = [] if has_amounts else found.claims
    return Effects(data, docket, found.month, ledger, recoveries, entries, claims)


def with_missing_rates(case: Case, result: Result, data: AreaData) -> AreaData:
    """Give a filing that a folder marks as approved the rates that approving it would have set.

    A rate that the folder gives stands. Beside computed ones, only a rider can be missing.
    """
    filing, order = data.filing(case.filing.docket), data.order(case.filing.docket)
    assert filing is not None
    assert order is not None
    given = {each.identity for each in order.charges}
    is_bare = all(each.origin == "stated" for each in order.charges)
    missing = [
        each
        for each in result.charges
        if each.origin == "computed" and each.identity not in given
        if is_bare or each.group == "rider"
    ]
    if not missing:
        return data
    whole = replace(result, charges=(*missing, *order.charges))
    made = order_from(case, whole, data, filing, filing.decided)
    order = replace(order, charges=made.charges, complete=made.complete, ends=made.ends)
    stated = tuple(each for each in order.charges if each.origin == "stated")
    settled = replace(filing, charges=stated, complete=order.complete, ends=order.ends)
    filings = tuple(settled if each is filing else each for each in data.filings)
    return replace(with_order(data, order.docket, order), filings=filings)
