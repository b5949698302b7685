"""Filing, revising and withdrawing."""

from collections.abc import Container, Mapping
from dataclasses import replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.history.saves import as_step, one_save
from apps.determinants.services import restore_set, save_profile, save_study_table
from apps.documents.subject import Stage
from apps.filings.models import Filing, Revision, Run
from apps.filings.restoring import Restoration, restorations, restored_settings
from apps.filings.selectors import Standing, applied_for, area_data
from apps.filings.services import review
from apps.filings.services.documents import queue_documents
from apps.filings.services.runs import locked_draft, locked_filing, request_recompute, store_run
from apps.filings.services.search import index_revision
from apps.filings.services.settings import save_filing
from apps.folders.reader import read_case
from apps.folders.writer import write_area
from apps.ratemaking.cases.case import Case, as_filed
from apps.ratemaking.cases.late_rates import implemented_on, with_true_up
from apps.ratemaking.compute import compute
from apps.tables.errors import ReadError
from apps.tariffs.models import Area


def store_frozen(filing: Filing, case: Case, stage: Stage, user: User | None) -> Run:
    """The figures come from the run's own copy of the inputs, as a reader's would."""
    try:
        case = read_case(write_area(case.data))
    except ReadError as error:
        raise RefusedError(f"The inputs cannot be frozen as they are:\n{error}") from None
    run = store_run(
        filing=filing, case=case, result=compute(case), read_at=timezone.now(), stage=stage
    )
    queue_documents(run=run, user=user)
    return run


@transaction.atomic
def freeze(*, filing: Filing, case: Case, user: User | None) -> Revision:
    run = store_frozen(filing, case, "filed", user)
    filing.runs.filter(stage="draft").only("pk").delete()
    number = filing.revisions.count() + 1
    public = {name: getattr(case.filing, name) for name in Revision.PUBLIC}
    revision = filing.revisions.create(number=number, run=run, filed_by=user, **public)
    index_revision(revision=revision)
    return revision


@transaction.atomic
def file(*, filing: Filing, filed: date, reviewed: str, user: User | None) -> Revision:
    """`reviewed` is the fingerprint of the results that the user was looking at."""
    standing = review.ready(filing, reviewed)
    if standing.filing_obstacle:
        raise RefusedError(standing.filing_obstacle)
    filing = standing.filing
    if filing.filed and filed < filing.filed:
        raise RefusedError(f"An amendment cannot come before the last revision, on {filing.filed}.")
    taken = [each.code for each in standing.case.filing.riders]
    for rider in filing.riders.filter(waits=True, code__in=taken):
        rider.waits = False
        rider.save()
    revision = freeze(filing=filing, case=as_filed(standing.case, filed), user=user)
    filing.filed = filed
    filing.move_to("filed")
    review.follow_change(record=filing.area, user=user)
    return revision


def locked_filed(filing: Filing, action: str) -> tuple[Filing, Run]:
    filing = locked_filing(filing.pk)
    run = Standing(filing).run
    if filing.status != "filed" or run is None:
        status = filing.get_status_display().lower()
        raise RefusedError(f"{filing.docket} is {status}; only a filed one can be {action}.")
    return filing, run


def _first_filed(filing: Filing) -> date | None:
    """The date of the application. If only its rate order is on record here, that one says."""
    first = filing.revisions.filter(decision=None).order_by("number").first()
    return first.filed if first else filing.applied


@transaction.atomic
def amend(*, filing: Filing, user: User | None, reason: str = "") -> None:
    """Reopen a filed filing as the draft of its next revision. The last one stays public."""
    filing, _ = locked_filed(filing, "amended")
    filing.reason = reason
    if filing.decision:
        filing.applied = _first_filed(filing)
    filing.move_to("draft")
    request_recompute(filing=filing, user=user)


@transaction.atomic
def abandon_amendment(*, filing: Filing, user: User | None = None) -> None:
    """Go back to the last revision's settings, study, determinants and profiles."""
    filing = locked_draft(filing.pk)
    if (revision := filing.revisions.first()) is None:
        raise RefusedError(f"{filing.docket} has never been filed.")
    review.reopen(filing)
    restored = restorations(filing)
    for each in restored:
        _restore(filing.area, each)
    save_filing(area=filing.area, record=restored_settings(revision.run.case, restored))
    filing.runs.filter(stage="draft").only("pk").delete()
    review.follow_change(record=filing.area, user=user)


def _restore(area: Area, restoration: Restoration) -> None:
    name, rows = restoration.into, restoration.rows
    named = {getattr(row, "rate_class", "") for each in rows.values() for row in each} - {""}
    if gone := named - {each.code for each in area.classes.all()}:
        raise RefusedError(
            f"As filed, the {restoration.table.noun} {restoration.name} has rows for the class "
            f"{min(gone)}, which has been renamed or removed. Put the class back first."
        )
    for part, own in rows.items():
        if part == "determinants":
            restore_set(area=area, set_name=name, rows=own)
        elif part == "profiles":
            save_profile(area=area, profile=name, rows=own)
        else:
            save_study_table(part, area=area, study=name, rows=own)


@transaction.atomic
def withdraw(*, filing: Filing) -> None:
    locked_filed(filing, "withdrawn")[0].move_to("withdrawn")
    review.follow_change(record=filing.area, user=None)


@transaction.atomic
@as_step()
def start_rate_order(
    *,
    filing: Filing,
    decision: date,
    reason: str,
    user: User | None,
    implemented: date | None = None,
    foregone: bool = False,
) -> None:
    """The regulator approved it with changes: reopen it as the draft of the rate order."""
    filing, run = locked_filed(filing, "decided")
    applied = applied_for(filing) or run
    if (filed := applied.case.filing.filed) and decision < filed:
        raise RefusedError(f"The decision cannot come before the filing, on {filed}.")
    filing.decision, filing.applied, filing.reason = decision, _first_filed(filing), reason
    redated = implemented_on(filing.to_record(), implemented or filing.implemented)
    filing.implemented = redated.implemented
    for _, message in filing.to_record().faults():
        raise RefusedError(message)
    filing.move_to("draft")
    record = replace(filing.to_record(), riders=redated.riders)
    if foregone:
        record = with_true_up(area_data(filing.area, filing.area.filings.none()), record)
    if record != filing.to_record():
        save_filing(area=filing.area, record=record)
    request_recompute(filing=filing, user=user)


@transaction.atomic
@one_save()
def give_reasons(*, filing: Filing, reasons: Mapping[str, str], user: User | None) -> None:
    filing = locked_draft(filing.pk)
    filing.reasons = dict(reasons)
    filing.save()
    review.follow_change(record=filing, user=user)


@transaction.atomic
@one_save()
def confirm_inputs(*, filing: Filing, keys: Container[str], user: User | None) -> None:
    """Say that inputs carried over from the last filing are right for this one too."""
    filing = locked_draft(filing.pk)
    filing.carried = {key: value for key, value in filing.carried.items() if key not in keys}
    filing.save()
    review.follow_change(record=filing, user=user)
