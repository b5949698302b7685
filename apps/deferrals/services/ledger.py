"""Posting, reversing, disposing and closing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create, create_all
from apps.deferrals.models import Account, Disposal, LedgerEntry, Recovery
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.statement import account_statement
from apps.ratemaking.records import accounts
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Charge, Order


def first_open(account: Account, month: Month) -> Month:
    closed: Month | None = account.closed_through
    return max(month, closed + 1) if closed else month


def post(*, area: Area, record: accounts.LedgerEntry) -> LedgerEntry:
    """Post an approval's entry: in the first month that is open, and to a vintage that is."""
    account = area.accounts.get(code=record.account)
    disposed, vintage = {each.vintage for each in account.disposals.all()}, record.arose
    while vintage in disposed:
        vintage += 1
    month = first_open(account, record.month)
    return create(LedgerEntry, record, account=account, month=month, vintage=vintage)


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
        booked = first_open(owner, record.booked or record.month)
        create(Disposal, record, account=owner, booked=None if booked == record.month else booked)
    elif (stored.order, stored.month) != (record.order, record.month):
        raise RefusedError(
            f"{stored.order} has already disposed of the {stored.vintage} vintage of the "
            f"{owner.name}, as of {stored.month.name}."
        )


def carry(*, area: Area, name: str, by: str) -> None:
    """Record that the order `by` took over the residual of the rider DOCKET/CODE."""
    order, _, rider = name.rpartition("/")
    for recovery in Recovery.objects.filter(order__area=area, order__docket=order, rider=rider):
        if recovery.carried_by not in ("", by):
            raise RefusedError(f"{recovery.carried_by} has already carried the residual of {name}.")
        if not recovery.carried_by:
            recovery.carried_by = by
            recovery.save()


@transaction.atomic
def reverse(*, entry: LedgerEntry, month: Month, reason: str) -> LedgerEntry:
    """Cancel an entry with its opposite, in the same vintage and an open month."""
    entry.lock()
    account, record = Account.objects.get(pk=entry.account_id), entry.to_record()
    if month < (earliest := first_open(account, record.month)):
        raise RefusedError(f"The earliest month for this reversal is {earliest.name}.")
    if disposal := account.disposals.filter(vintage=record.arose).first():
        raise RefusedError(
            f"{disposal.order} has disposed of the {record.arose} vintage. Enter the correction in "
            "an open one."
        )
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
    )
    return create(LedgerEntry, opposite, account=account)


@transaction.atomic
def close_months(*, account: Account, through: Month, data: AreaData) -> None:
    """Fix an account's months for good. Raises `CaseError` if they cannot even be worked out."""
    account.lock_and_reload()
    if account.closed_through and through <= account.closed_through:
        raise RefusedError(f"{account} is already closed through {account.closed_through.name}.")
    statement = account_statement(data, account.code, through)
    if any(finding.code == "forecast-interest" for finding in statement.result.findings):
        raise RefusedError(f"Enter the prescribed interest for {through.quarter} first.")
    if account.code in accounts.GAS_ACCOUNTS:
        _check_gas_is_final(account, through)
    account.closed_through = through
    account.save()


def _check_gas_is_final(account: Account, through: Month) -> None:
    area = account.area
    if estimate := area.purchases.filter(forecast="", status="forecast", month__lte=through).last():
        raise RefusedError(f"The purchases of {estimate.month.name} are still a forecast.")
    prices = Charge.objects.filter(order__area=area, order__sealed=True, code="reference_price")
    is_set = prices.filter(order__effective__gt=through.last_day).exists()
    if account.code == "gpra" and through == through.quarter_end and not is_set:
        raise RefusedError(
            f"{through.name}'s inventory is revalued at the next quarter's reference price, which "
            "has not been approved yet."
        )


def protect_closed_months(*, area: Area, orders: Sequence[Order], **kwargs: Any) -> None:
    """Refuse an order whose gas supply rates would move a month that is closed."""
    for account in area.accounts.filter(code__in=accounts.GAS_ACCOUNTS).exclude(
        closed_through=None
    ):
        for charge in Charge.objects.filter(order__in=orders, code__in=["reference_price", "gpra"]):
            first = Month.of(charge.start or charge.order.effective)
            if account.code == "gpra" and charge.code == "reference_price":
                first += -1  # it revalues the inventory of the month before
            if first <= account.closed_through:
                raise RefusedError(
                    f"{charge.order} would change {account}, which is closed through "
                    f"{account.closed_through.name}."
                )
