"""Closing months, and keeping them as they were closed."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create_all
from apps.deferrals.models import Account, ClosedMonth
from apps.deferrals.selectors import with_accounts
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.gas_rates import closed_at_other_rates
from apps.ratemaking.ledgers.statement import Statement, account_statement, moved_months
from apps.ratemaking.records import accounts
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Charge, Order
from apps.tariffs.selectors import tariff_data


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
        _check_gas_is_final(account, through, statement)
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


def _check_gas_is_final(account: Account, through: Month, statement: Statement) -> None:
    area = account.area
    if estimate := area.purchases.filter(forecast="", status="forecast", month__lte=through).last():
        raise RefusedError(f"The purchases of {estimate.month.name} are still a forecast.")
    for error in statement.result.errors:
        raise RefusedError(error.message)
    prices = Charge.objects.filter(
        order__in=area.orders, order__sealed=True, code__in=area.to_record().gas_price_codes
    )
    is_set = prices.filter(order__effective__gt=through.last_day).exists()
    if account.code == "gpra" and through == through.quarter_end and not is_set:
        raise RefusedError(
            f"{through.name}'s inventory is revalued at the next quarter's reference price, which "
            "has not been approved yet."
        )


def protect_closed_months(*, area: Area, orders: Sequence[Order], **kwargs: Any) -> None:
    """Refuse an order that would bill a closed month at other gas rates than it was closed at."""
    if ClosedMonth.objects.filter(
        account__area=area, account__code__in=accounts.GAS_ACCOUNTS
    ).exists():
        data = with_accounts(tariff_data(area), area)
        for message in closed_at_other_rates(data, {order.docket for order in orders}):
            raise RefusedError(message)
