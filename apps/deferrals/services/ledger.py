"""Posting, reversing, disposing and writing off."""

from collections.abc import Iterable
from dataclasses import replace

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create, create_all
from apps.deferrals.models import Account, Disposal, LedgerEntry, Recovery
from apps.deferrals.models.closing import taken_by_order
from apps.deferrals.services.tables import add_claims, add_recovery_entries, save_recoveries
from apps.ratemaking.dates import Month, some_months
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.recovery import track_recovery
from apps.ratemaking.ledgers.terms import months_billed
from apps.ratemaking.records import accounts
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.workings import Workings
from apps.tariffs.models import Area


@transaction.atomic
def enter(*, area: Area, records: Iterable[accounts.LedgerEntry]) -> None:
    """Add ordinary entries, by the same rules as the form."""
    by_code = {account.code: account for account in area.accounts.all()}
    entries = [build(LedgerEntry, record, account=by_code[record.account]) for record in records]
    for entry in entries:
        if reason := entry.locked_out or next((message for _, message in entry.faults()), ""):
            raise RefusedError(f"{entry}: {reason}")
    create_all(entries)


def dispose(*, area: Area, account: str, record: accounts.Disposal) -> None:
    owner = area.accounts.get(code=account)
    stored = owner.disposals.filter(vintage=record.vintage).first()
    if stored is None:
        booked = owner.first_open(record.booked or record.month)
        create(
            Disposal,
            record,
            without=["in_ledger"],
            account=owner,
            booked=None if booked == record.month else booked,
        )
    elif (stored.order, stored.month) != (record.order, record.month):
        raise RefusedError(
            f"{stored.order} has already disposed of the {stored.vintage} vintage of the "
            f"{owner.name}, as of {stored.month.name}."
        )


def carry(*, area: Area, name: str, by: str) -> None:
    """Name the first order to take over the residual of the rider DOCKET/CODE."""
    order, _, rider = name.rpartition("/")
    for recovery in Recovery.objects.filter(order__area=area, order__docket=order, rider=rider):
        if recovery.locked and recovery.carried_by != by:
            raise RefusedError(f"{recovery.carried_by} has already carried the residual of {name}.")
        if not recovery.carried_by:
            recovery.carried_by = by
            recovery.save()


@transaction.atomic
def reverse(*, entry: LedgerEntry, month: Month, reason: str) -> LedgerEntry:
    """Cancel an entry with its opposite, in the same vintage and an open month."""
    entry.lock()
    account, record = Account.objects.get(pk=entry.account_id), entry.to_record()
    if month < (earliest := account.first_open(record.month)):
        raise RefusedError(f"The earliest month for this reversal is {earliest.name}.")
    if record.rider:
        raise RefusedError(
            f"{record.order} took this amount. Only rescinding that order undoes it."
        )
    if reason_against := taken_by_order(account, record.arose, month):
        raise RefusedError(reason_against)
    ledger = [each.to_record() for each in account.entries.filter(part=record.part)]
    ledger = [each for each in ledger if each.arose == record.arose]
    originals = sum((each.month, each.amount) == (record.month, record.amount) for each in ledger)
    reversals = sum(
        (each.reverses, -each.amount) == (record.month, record.amount) for each in ledger
    )
    if reversals >= originals:
        raise RefusedError("This entry has already been reversed.")
    opposite = replace(
        record,
        vintage=record.arose,
        month=month,
        amount=record.amount.copy_negate(),
        memo=f"Reversal of {record.memo or 'an entry'} ({record.month.name}): {reason}",
        order="",
        reverses=record.month,
        as_of=None,
    )
    return create(LedgerEntry, opposite, account=account)


@transaction.atomic
def store_effects(*, area: Area, effects: Effects) -> None:
    by_code = {account.code: account for account in area.accounts.all()}
    create_all(build(LedgerEntry, each, account=by_code[each.account]) for each in effects.ledger)
    for each in effects.recoveries:
        save_recoveries(area=area, order=each.order, rider=each.rider, rows=[each])
    add_recovery_entries(area=area, rows=effects.entries)
    add_claims(area=area, rows=effects.claims)
    for name, by in {
        e.name: e.by for e in effects.entries if e.kind in ("carried", "moved")
    }.items():
        carry(area=area, name=name, by=accounts.order_of(by))


@transaction.atomic
def write_off(*, recovery: Recovery, month: Month, reason: str, data: AreaData) -> None:
    """End a rider's residual, in every class. `data` is the area's, read under its lock."""
    record = recovery.to_record()
    if recovery.locked:
        raise RefusedError(recovery.locked)
    if (last := max(months_billed(data, record), default=month)) > month:
        raise RefusedError(f"The rider is on bills until {last.name}. Write it off from then on.")
    if recovery.account and (earliest := recovery.account.first_open(month)) != month:
        raise RefusedError(f"The earliest month for this write-off is {earliest.name}.")
    tracked = track_recovery(Workings(data), record.name)
    if tracked.unbilled:
        raise RefusedError(
            f"Enter every class’s billed quantities for {some_months(tracked.unbilled)} first, "
            "with 0 where nothing was billed. What they collected would be written off too."
        )
    rows = [
        accounts.RecoveryEntry(
            order=record.order,
            rider=record.rider,
            rate_class=code,
            month=month,
            kind="written_off",
            amount=-each.residual.number,
            memo=reason,
        )
        for code, each in tracked.by_class.items()
        if each.residual.number
    ]
    if not rows:
        raise RefusedError("Nothing is left of this rider to write off.")
    add_recovery_entries(area=recovery.order.area, rows=rows)
