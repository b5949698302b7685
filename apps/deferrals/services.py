from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from apps.core.errors import RefusedError
from apps.core.models import Record
from apps.core.storing import build, create, create_all
from apps.deferrals.models import (
    Disposal,
    InterestRate,
    LedgerEntry,
    Purchase,
    Throughput,
    Variance,
)
from apps.ratemaking.dates import Month
from apps.ratemaking.records import accounts
from apps.ratemaking.records.copying import fields_of
from apps.tariffs.models import Area


@transaction.atomic
def save_account(*, area: Area, record: accounts.Account) -> None:
    """Add or update an account. Dispositions already recorded stay."""
    fields = fields_of(record, without=["disposals"])
    area.accounts.update_or_create(code=record.code, defaults=fields)
    for disposal in record.disposals:
        dispose(area=area, account=record.code, record=disposal)


def dispose(*, area: Area, account: str, record: accounts.Disposal) -> None:
    owner = area.accounts.get(code=account)
    stored = owner.disposals.filter(vintage=record.vintage).first()
    if stored is None:
        create(Disposal, record, account=owner)
    elif (stored.order, stored.month) != (record.order, record.month):
        raise RefusedError(
            f"{stored.order} has already disposed of the {stored.vintage} vintage of the "
            f"{owner.name}, as of {stored.month.name}."
        )


def post(*, area: Area, record: accounts.LedgerEntry) -> LedgerEntry:
    return create(LedgerEntry, record, account=area.accounts.get(code=record.account))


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
    create_all(map(make, wanted.elements()))


@transaction.atomic
def save_ledger(*, area: Area, account: str, rows: Iterable[accounts.LedgerEntry]) -> None:
    owner = area.accounts.get(code=account)
    _replace(owner.entries.all(), rows, lambda row: build(LedgerEntry, row, account=owner))


@transaction.atomic
def save_variance(
    *, area: Area, account: str, month: Month, rows: Iterable[accounts.Variance]
) -> None:
    owner = area.accounts.get(code=account)
    _replace(
        owner.variances.filter(month=month), rows, lambda row: build(Variance, row, account=owner)
    )


@transaction.atomic
def save_interest(*, area: Area, start: Month, rows: Iterable[accounts.InterestRate]) -> None:
    stored = area.interest_rates.filter(start=start)
    _replace(stored, rows, lambda row: build(InterestRate, row, area=area))


@transaction.atomic
def save_purchases(
    *, area: Area, forecast: str, month: Month, rows: Iterable[accounts.Purchase]
) -> None:
    stored = area.purchases.filter(forecast=forecast, month=month)
    _replace(stored, rows, lambda row: build(Purchase, row, area=area))


@transaction.atomic
def save_throughput(
    *, area: Area, forecast: str, month: Month, rows: Iterable[accounts.Throughput]
) -> None:
    stored = area.throughput.filter(forecast=forecast, month=month)
    _replace(stored, rows, lambda row: build(Throughput, row, area=area))
