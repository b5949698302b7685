"""Replacing parts of the accounts' tables with what a folder or an upload holds."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create_all
from apps.core.models import Record
from apps.deferrals.models import (
    Billed,
    LedgerEntry,
    Recovery,
    Variance,
)
from apps.ratemaking.dates import Month
from apps.ratemaking.records import accounts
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
    stored = owner.entries.filter(order__in={"", *(row.order for row in rows)})
    _replace(stored, rows, lambda row: build(LedgerEntry, row, account=owner))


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
    """Sets the approved amounts. Marking a residual as carried is `ledger.carry`."""
    owner, classes = area.orders.get(docket=order), classes_by_code(area)
    for row in rows:
        key = {"order": owner, "rider": rider, "rate_class": classes[row.rate_class]}
        stored = Recovery.objects.filter(**key).first() or Recovery(**key)
        if stored.amount != row.amount:
            if stored.locked:
                raise RefusedError(f"{stored} would be changed. {stored.locked}")
            stored.amount = row.amount
            stored.save()


@transaction.atomic
def save_billed(
    *,
    area: Area,
    order: str,
    rider: str,
    rate_class: str,
    month: Month,
    rows: Iterable[accounts.Billed],
) -> None:
    owner = Recovery.objects.get(
        order__area=area, order__docket=order, rider=rider, rate_class__code=rate_class
    )
    stored = owner.billed.filter(month=month)
    _replace(stored, rows, lambda row: Billed(recovery=owner, month=month, quantity=row.quantity))
