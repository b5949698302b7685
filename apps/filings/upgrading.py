"""What a migration cannot do, because it needs the engine."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from django.db import connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Exists, OuterRef, Q

from apps.deferrals.models import Account, Claim
from apps.deferrals.services.closing import store_figures
from apps.deferrals.services.tables import add_claims
from apps.filings.models import Filing, Revision
from apps.filings.selectors import area_data, latest_run
from apps.filings.services.search import index_revision
from apps.ratemaking.cases.approval import unrecorded_claims
from apps.ratemaking.ledgers.gas_months import adjustments
from apps.ratemaking.ledgers.statement import account_statement
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.claims import CLAIM_SOURCES
from apps.ratemaking.result import Result
from apps.tariffs.models import Area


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


def store_claims(*, using: str, **kwargs: Any) -> None:
    """Filings that were approved before claims were kept get theirs, from the books."""
    if not _is_migrated(using):
        return
    approved = Filing.objects.filter(status="approved").order_by("decided", "effective", "docket")
    unclaimed = approved.filter(
        Q(riders__source__in=CLAIM_SOURCES) | Q(earnings__account__isnull=False),
        ~Exists(Claim.objects.filter(area=OuterRef("area"), order=OuterRef("docket"))),
    ).distinct()
    for area in Area.objects.filter(pk__in=unclaimed.values("area")):
        with transaction.atomic():
            data = area_data(area, approved.filter(area=area))
            for filing in unclaimed.filter(area=area):
                record = data.filing(filing.docket)
                assert record is not None
                claims = unrecorded_claims(record, data, partial(_filed_result, filing))
                add_claims(area=area, rows=claims)
                data = replace(data, claims=(*data.claims, *claims))


def _filed_result(filing: Filing) -> Result | None:
    return run.result if (run := latest_run(filing)) else None


def index_revisions(*, using: str, **kwargs: Any) -> None:
    """Those that were filed, or backed up, before revisions could be searched."""
    if _is_migrated(using):
        # One at a time, since a run is large.
        for pk in Revision.objects.filter(search_text=None).values_list("pk", flat=True):
            index_revision(revision=Revision.objects.get(pk=pk))
