"""Replacing parts of the accounts' tables with what a folder or an upload holds."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from apps.core.errors import RefusedError
from apps.core.history.storing import build, content, create_all
from apps.core.models import Record
from apps.deferrals.models import (
    Billed,
    Claim,
    LedgerEntry,
    Recovery,
    RecoveryEntry,
    Variance,
)
from apps.deferrals.models.ledger import POSTED
from apps.deferrals.models.recoveries import APPROVED
from apps.ratemaking.dates import Month
from apps.ratemaking.records import accounts, claims
from apps.ratemaking.records.copying import fields_of
from apps.tariffs.models import Area
from apps.tariffs.services import classes_by_code


@transaction.atomic
def save_account(*, area: Area, record: accounts.Account) -> None:
    """Add or update an account. Disposing and closing are in `ledger`."""
    stored = area.accounts.filter(code=record.code).first()
    if (
        stored
        and stored.closed_through
        and (stored.positive, stored.interest) != (record.positive, record.interest)
    ):
        raise RefusedError(
            f"{stored} has closed months, so its sign and its interest cannot change."
        )
    fields = fields_of(record, without=["disposals", "closed_through"])
    area.accounts.update_or_create(code=record.code, defaults=fields)


def _replace(stored: QuerySet[Any], records: Iterable[Any], make: Callable[[Any], Record]) -> None:
    """Make the stored rows equal the records, touching only those that differ."""
    wanted = Counter(records)
    for row in stored:
        if wanted[record := row.to_record()] > 0:
            wanted[record] -= 1
        elif row.locked:
            raise RefusedError(f"{row} would be removed or changed. {row.locked}")
        else:
            row.delete()
    rows = [make(record) for record in wanted.elements()]
    for row in rows:
        if reason := row.locked_out:
            raise RefusedError(f"{row} cannot be added. {reason}")
    create_all(rows)


@transaction.atomic
def save_ledger(*, area: Area, account: str, rows: Iterable[accounts.LedgerEntry]) -> None:
    owner = area.accounts.get(code=account)
    # What approvals have posted stays, whether or not the table has caught up with it.
    rows = list(rows)
    posted = owner.entries.exclude(order="")
    unknown = Counter(row for row in rows if row.order) - Counter(
        each.to_record() for each in posted
    )
    lacking = Counter(each.to_record() for each in posted) - Counter(rows)
    for changed in (each for each in lacking if each.order in {row.order for row in unknown}):
        raise RefusedError(
            f"{account} {changed.month}: {changed.amount} would be removed or changed. {POSTED}"
        )
    wanted = [*(row for row in rows if not row.order), *unknown.elements()]
    _replace(
        owner.entries.filter(order=""), wanted, lambda row: build(LedgerEntry, row, account=owner)
    )


@transaction.atomic
def save_variance(
    *, area: Area, account: str, month: Month, rows: Iterable[accounts.Variance]
) -> None:
    owner = area.accounts.get(code=account)
    _replace(
        owner.variances.filter(month=month), rows, lambda row: build(Variance, row, account=owner)
    )


@transaction.atomic
def save_rows(table: str, *, area: Area, rows: Iterable[Any], **key: Any) -> None:
    """Of one of the area's own tables, such as its purchases: those that have the `key`."""
    stored = getattr(area, table).filter(**key)
    _replace(stored, rows, lambda row: build(stored.model, row, area=area))


@transaction.atomic
def save_recoveries(
    *, area: Area, order: str, rider: str, rows: Iterable[accounts.Recovery]
) -> None:
    """What a row leaves empty is kept. Marking a residual as carried is `ledger.carry`."""
    for row in rows:
        stored = _recovery(area, row) or Recovery(
            order=area.order_named(order),
            rider=rider,
            rate_class=area.classes.get(code=row.rate_class),
        )
        before = content(stored)
        if stored.is_fixed and stored.amount != row.amount:
            raise RefusedError(f"{stored} would be changed. {APPROVED}")
        if stored.account and row.account not in ("", stored.account.code):
            raise RefusedError(f"{stored} collects for {stored.account}, and that cannot change.")
        stored.amount = stored.amount if stored.amount == row.amount else row.amount
        stored.account = stored.account or area.accounts.filter(code=row.account).first()
        for name in ("month", "source", "shared_through"):
            setattr(stored, name, getattr(stored, name) or getattr(row, name))
        if content(stored) != before:
            stored.save()


def _recovery(
    area: Area, row: accounts.Recovery | accounts.Billed | accounts.RecoveryEntry
) -> Recovery | None:
    """Whichever version of its order it was recorded under."""
    rows = Recovery.objects.filter(order__area=area, order__docket=row.order, rider=row.rider)
    return rows.filter(rate_class__code=row.rate_class).first()


@transaction.atomic
def save_billed(*, area: Area, rows: Sequence[accounts.Billed], **key: Any) -> None:
    [row] = rows
    owner = _recovery(area, row)
    assert owner is not None
    stored = owner.billed.filter(month=row.month).first()
    wanted = stored or Billed(recovery=owner, month=row.month, booked=row.booked)
    if wanted.quantity != row.quantity:
        if wanted.locked:
            raise RefusedError(f"{owner}, {row.month.name} would be changed. {wanted.locked}")
        wanted.quantity = row.quantity
        wanted.save()


@transaction.atomic
def add_recovery_entries(*, area: Area, rows: Iterable[accounts.RecoveryEntry]) -> None:
    key = "order", "rider", "rate_class"
    entries = [
        build(RecoveryEntry, row, without=key, recovery=_recovery(area, row)) for row in rows
    ]
    for entry in (each for each in entries if each.locked_out):
        raise RefusedError(f"{entry} cannot be added. {entry.locked_out}")
    create_all(entries)


def save_recovery_entries(
    *, area: Area, order: str, rider: str, rows: Iterable[accounts.RecoveryEntry]
) -> None:
    """Those that are stored stand, whether or not the table has caught up with them."""
    stored = RecoveryEntry.objects.filter(
        recovery__order__area=area, recovery__order__docket=order, recovery__rider=rider
    )
    add_recovery_entries(
        area=area, rows=(Counter(rows) - Counter(each.to_record() for each in stored)).elements()
    )


def add_claims(*, area: Area, rows: Iterable[claims.Claim]) -> None:
    if rows := list(rows):
        classes, by_code = classes_by_code(area), {a.code: a for a in area.accounts.all()}
        create_all(
            build(
                Claim,
                row,
                area=area,
                rate_class=classes.get(row.rate_class),
                account=by_code.get(row.account),
            )
            for row in rows
        )


def save_claims(*, area: Area, order: str, rows: Iterable[claims.Claim]) -> None:
    """Those that are stored stand, so a folder can only add what has happened since."""
    stored, given = Counter(c.to_record() for c in area.claims.filter(order=order)), Counter(rows)
    if stored - given:
        raise RefusedError(f"{order} has other claims here than in the folder. Export it again.")
    add_claims(area=area, rows=(given - stored).elements())
