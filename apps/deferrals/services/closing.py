"""Closing months, and keeping them as they were closed."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create_all
from apps.deferrals.models import Account, ClosedMonth
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.statement import account_statement, moved_months
from apps.ratemaking.records import accounts
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Charge, Order


@transaction.atomic
def close_months(*, account: Account, through: Month, data: AreaData) -> None:
    """Fix an account's months for good. Raises `CaseError` if they cannot even be worked out."""
    account.lock_and_reload()
    if account.closed_through and through <= account.closed_through:
        raise RefusedError(f"{account} is already closed through {account.closed_through.name}.")
    statement = account_statement(data, account.code, through)
    if any(finding.code == "forecast-interest" for finding in statement.result.findings):
        raise RefusedError(f"Enter the prescribed interest for {through.quarter} first.")
    if account.code in accounts.GAS_ACCOUNTS and not account.closed.filter(month=through).exists():
        _check_gas_is_final(account, through)
    for message in moved_months(data, statement):
        raise RefusedError(message)
    store_figures(account=account, rows=statement.closings)
    account.closed_through = through
    account.save()


def store_figures(*, account: Account, rows: Iterable[accounts.ClosedMonth]) -> None:
    """Those of the months that have none yet."""
    stored = set(account.closed.values_list("month", flat=True))
    new = (each for each in rows if each.month not in stored)
    create_all(
        build(ClosedMonth, each, account=account, engine_version=ENGINE_VERSION) for each in new
    )


def _check_gas_is_final(account: Account, through: Month) -> None:
    area = account.area
    if estimate := area.purchases.filter(forecast="", status="forecast", month__lte=through).last():
        raise RefusedError(f"The purchases of {estimate.month.name} are still a forecast.")
    prices = Charge.objects.filter(
        order__in=area.orders, order__sealed=True, code="reference_price"
    )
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
            order = charge.order
            first_billed = max(
                charge.start or order.effective, order.implemented or order.effective
            )
            if first_billed <= account.closed_through.first_day:
                raise RefusedError(
                    f"{charge.order} would change {account}, which is closed through "
                    f"{account.closed_through.name}. Give it an implementation date after that."
                )
