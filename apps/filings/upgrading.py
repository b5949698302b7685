"""What a migration cannot do, because it needs the engine."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.db import connections
from django.db.migrations.executor import MigrationExecutor

from apps.deferrals.models import Account
from apps.deferrals.services.closing import store_figures
from apps.filings.selectors import area_data
from apps.ratemaking.ledgers.gas_months import adjustments
from apps.ratemaking.ledgers.statement import account_statement
from apps.ratemaking.problems import CaseError


def store_closed_figures(*, using: str, **kwargs: Any) -> None:
    """Months closed before figures were stored get theirs now, before anything can move them."""
    executor = MigrationExecutor(connections[using])
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    for account in Account.objects.exclude(closed_through=None).filter(closed=None):
        data = area_data(account.area)
        if not adjustments(data.filings) and not adjustments(data.filings, "filed"):
            # The GPRA could be closed on a draft's settings, and these are all that there are.
            data = replace(data, filings=tuple(replace(f, status="approved") for f in data.filings))
        with suppress(CaseError):  # `verify` will say why
            rows = account_statement(data, account.code, account.closed_through).closings
            store_figures(account=account, rows=rows)
