"""Readying an area for gas supply adjustments."""

from collections.abc import Iterable

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.deferrals.services.ledger import enter
from apps.deferrals.services.tables import save_account
from apps.ratemaking.records.accounts import NEW_GAS_ACCOUNTS, LedgerEntry
from apps.tariffs.models import Area


@transaction.atomic
@one_save()
def set_up_gas(*, area: Area, gas_price: str, brought_forward: Iterable[LedgerEntry] = ()) -> None:
    """Name the charge that is the price of gas, and add the gas supply accounts that are lacking.

    `brought_forward` opens accounts that have no entries yet.
    """
    area.lock_and_reload()
    if gas_price != area.gas_price:
        area.gas_price = gas_price
        for _, message in area.faults():
            raise RefusedError(message)
        area.save()
    for account in NEW_GAS_ACCOUNTS:
        if not area.accounts.filter(code=account.code).exists():
            save_account(area=area, record=account)
    entries = list(brought_forward)
    opened = area.accounts.filter(code__in=[each.account for each in entries])
    if account_in_use := opened.filter(entries__isnull=False).first():
        raise RefusedError(f"{account_in_use} already has a balance brought forward.")
    enter(area=area, records=entries)
