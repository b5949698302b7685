"""Undoing an order's effects on the books, in months that are open."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.claims import standing_claims, taken_over_riders
from apps.ratemaking.ledgers.effects import Effects, riders_of
from apps.ratemaking.ledgers.recovery import booked_in
from apps.ratemaking.ledgers.vintages import standing, takings
from apps.ratemaking.records.accounts import (
    GAS_ACCOUNTS,
    RecoveryEntry,
    RecoveryKind,
    order_of,
)
from apps.ratemaking.records.area import AreaData

RESCINDING = "rescinded"


def rescinding(data: AreaData, docket: str) -> Effects:
    """What its riders have collected stands, and becomes a residual that is owed to customers."""
    effects, why = (
        Effects(data, docket, Month.of(data.versions(docket)[-1].effective)),
        f"{docket} rescinded",
    )
    accounts = [each for each in data.accounts if each.code not in GAS_ACCOUNTS]
    for account in data.accounts:
        posted = [
            e for e in data.ledger if (e.account, e.order, e.kind) == (account.code, docket, "")
        ]
        if posted:
            effects.reverse(posted, why, min(each.month for each in posted))
    for code in (*(each.code for each in accounts), ""):
        _undo_riders(effects, code, why)
    _undo_claims(effects)
    return effects


def counts_on(data: AreaData, docket: str) -> str:
    """Says which later order took only what this one had left of a claim, if one did.

    Rescinding this one alone would then drop its part of the claim from the books.
    """
    for claim in standing_claims(data.claims):
        if claim.after == docket != claim.order:
            return (
                f"{claim.order} approved only what {docket} had left of {claim.label}. Rescind "
                f"{claim.order} first, or correct {docket} instead."
            )
    return ""


def _undo_claims(effects: Effects) -> None:
    """Its own claims are open again, and those that it took over are the interim order's again."""
    data, docket = effects.before, effects.docket
    own = [each for each in standing_claims(data.claims) if each.order == docket]
    effects.claims += (replace(each, undone_by=RESCINDING) for each in own)
    names, standing_now = {each.name for each in own}, standing_claims(data.claims)
    taken_over = dict.fromkeys(
        replace(c, undone_by="") for c in data.claims if c.undone_by in names
    )
    effects.claims += (c for c in taken_over if data.order(c.order) and c not in standing_now)


def _undo_riders(effects: Effects, account: str, why: str) -> None:
    data, docket = effects.before, effects.docket
    taken = takings(data, data.account(account)) if account else []
    recoveries = {each.ref.key: each for each in data.recoveries if each.account == account}
    entries = [each for each in data.recovery_entries if each.ref.key[:3] in recoveries]

    # A rider that a final order has taken over is that order's business now, with all it took over.
    own = [each for each in taken if order_of(each.rider) == docket]
    passed_on = {e.rider for e in own if e.order != docket} - {e.rider for e in standing(own)}
    gone = {name for each in passed_on for name in riders_of(data, account, each)}
    gone |= {name for name in taken_over_riders(data) if order_of(name) == docket}
    riders = [
        each for each in recoveries.values() if each.order == docket and each.name not in gone
    ]
    made = [each for each in entries if order_of(each.by) == docket and each.by not in gone]
    # An interim rider that this order took over comes back, unless it has been rescinded itself.
    theirs = [e for e in taken if e.order == docket != order_of(e.rider) and not passed_on]
    restored = [each for each in theirs if data.order(order_of(each.rider))]

    months = (
        [each.month for each in (*own, *theirs)]
        + [each.month for each in made]
        + [booked_in(data, r) for r in riders]
    )
    if not months:
        return
    month = effects.first_open(account, max(months))
    effects.reverse([*own, *restored], why, month)

    changes: dict[tuple[tuple[str, ...], RecoveryKind, str], Decimal] = defaultdict(Decimal)
    for each in riders:
        later = (
            e.amount for e in entries if e.ref.key[:3] == each.ref.key and e.kind == "approved"
        )
        changes[each.ref.key, "approved", each.name] -= sum(later, each.amount)
    for entry in made:
        if entry.order != docket and (entry.kind != "approved" or data.order(entry.order)):
            changes[entry.ref.key[:3], entry.kind, entry.by] -= entry.amount
    effects.entries += (
        RecoveryEntry(
            order=order,
            rider=rider,
            rate_class=code,
            month=month,
            kind=kind,
            amount=amount,
            by=by,
            memo=why,
        )
        for ((order, rider, code), kind, by), amount in changes.items()
        if amount
    )
