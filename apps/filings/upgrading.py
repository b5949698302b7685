"""What a migration cannot do, because it needs the engine."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.db import connections
from django.db.migrations.executor import MigrationExecutor

from apps.deferrals.models import Account
from apps.deferrals.services.closing import store_figures
from apps.filings.models import Revision
from apps.filings.selectors import area_data
from apps.filings.services.search import index_revision
from apps.ratemaking.ledgers.gas_months import adjustments
from apps.ratemaking.ledgers.statement import account_statement
from apps.ratemaking.problems import CaseError


def _is_migrated(using: str) -> bool:
    executor = MigrationExecutor(connections[using])
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def store_closed_figures(*, using: str, **kwargs: Any) -> None:
    """Months closed before figures were stored get theirs now, before anything can move them."""
    if not _is_migrated(using):
        return
    for account in Account.objects.exclude(closed_through=None).filter(closed=None):
        data = area_data(account.area)
        if not adjustments(data.filings) and not adjustments(data.filings, "filed"):
            # The GPRA could be closed on a draft's settings, and these are all that there are.
            data = replace(data, filings=tuple(replace(f, status="approved") for f in data.filings))
        with suppress(CaseError):  # `verify` will say why
            rows = account_statement(data, account.code, account.closed_through).closings
            store_figures(account=account, rows=rows)


def index_revisions(*, using: str, **kwargs: Any) -> None:
    """Those that were filed, or backed up, before revisions could be searched."""
    if _is_migrated(using):
        # One at a time, since a run is large.
        for pk in Revision.objects.filter(search_text=None).values_list("pk", flat=True):
            index_revision(revision=Revision.objects.get(pk=pk))
