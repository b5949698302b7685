"""Recomputing a draft."""

from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.jobs import queue
from apps.core.models import Job
from apps.documents.subject import Stage
from apps.filings.codec import encode_result
from apps.filings.models import Filing, Run
from apps.filings.selectors import Standing, live_case
from apps.filings.services.documents import has_package, is_rendering, queue_documents
from apps.folders.writer import fingerprint, write_area
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.cases.case import Case
from apps.ratemaking.compute import compute
from apps.ratemaking.result import Result

# An edit made before the last one's package is ready is likely to be followed by another.
SETTLE_SECONDS = 8


def locked_filing(filing_id: int) -> Filing:
    """The filing as it is once nobody else is writing to its area. Call in a transaction."""
    filing = Filing.objects.filter(pk=filing_id).first()
    if filing is None:
        raise RefusedError("The filing has been deleted.")
    filing.lock_and_reload()
    return filing


def locked_draft(filing_id: int) -> Filing:
    filing = locked_filing(filing_id)
    if filing.locked:
        raise RefusedError(filing.locked)
    return filing


@transaction.atomic
def request_recompute(*, filing: Filing, user: User | None) -> Job:
    """A recompute that has yet to start will read the latest inputs, so it serves this request."""
    filing = locked_draft(filing.pk)
    waiting = Job.objects.filter(
        task="filings.recompute", subject=filing.subject, status=Job.Status.QUEUED
    )
    return waiting.first() or queue.enqueue(
        task="filings.recompute",
        subject=filing.subject,
        title=f"Recompute {filing.docket}",
        user=user,
        filing_id=filing.pk,
    )


def recompute(attempt: queue.Attempt, *, filing_id: int) -> None:
    attempt.progress(10, "Reading the inputs")
    with transaction.atomic():
        filing = locked_draft(filing_id)
        read_at, case = timezone.now(), live_case(filing)
    attempt.progress(40, "Calculating")
    result = compute(case)
    attempt.progress(80, "Storing the figures")
    with attempt.finishing():
        filing = locked_draft(filing_id)
        if filing.runs.filter(read_at__gt=read_at).exists():
            attempt.remark("A later recompute finished first, and its results stand.")
            return
        run, last = _run_of(filing, case, result, read_at, "draft"), _last_draft(filing)
        if last and last.digest == run.digest and has_package(last) and _is_alone(attempt.job):
            attempt.remark("Nothing has changed, so the results and the documents stand.")
        else:
            delay = SETTLE_SECONDS if last and is_rendering(last) else 0
            run.save()
            queue_documents(run=run, user=attempt.job.requested_by, delay=delay)
            filing.runs.filter(stage="draft").exclude(pk=run.pk).only("pk").delete()
        Filing.objects.filter(pk=filing.pk).update(is_stale=Standing(filing).is_stale)


def _last_draft(filing: Filing) -> Run | None:
    """None once a later run has been filed, since the documents are then marked against that."""
    last = filing.runs.defer("inputs", "output").first()
    return last if last and last.stage == "draft" else None


def _is_alone(job: Job) -> bool:
    """Only a new run can show a slower recompute, of older inputs, that it has been overtaken."""
    running = Job.objects.filter(task=job.task, subject=job.subject, status=Job.Status.RUNNING)
    return not running.exclude(pk=job.pk).exists()


def store_run(
    *, filing: Filing, case: Case, result: Result, read_at: datetime, stage: Stage
) -> Run:
    run = _run_of(filing, case, result, read_at, stage)
    run.save()
    return run


def _run_of(filing: Filing, case: Case, result: Result, read_at: datetime, stage: Stage) -> Run:
    inputs = write_area(case.data)
    run = Run(
        filing=filing,
        stage=stage,
        read_at=read_at,
        inputs=inputs,
        fingerprint=fingerprint(inputs),
        engine_version=ENGINE_VERSION,
        output=encode_result(result),
        errors=len(result.errors),
        warnings=len(result.warnings),
    )
    run.digest = run.current_digest()
    run.case, run.result = case, result
    return run
