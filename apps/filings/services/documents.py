"""Rendering a run's documents, one job for each, and then its package."""

from pathlib import PurePath
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from apps.core import files, jobs
from apps.documents.catalogue import Item, catalogue, content_key
from apps.documents.package import PACKAGE, package_zip
from apps.documents.subject import Subject
from apps.filings.models import Filing, Run
from apps.filings.selectors import Standing


def subject_of(run: Run, *, with_previous: bool = True) -> Subject:
    revisions = Run.objects.filter(filing=run.filing_id, stage="filed", pk__lt=run.pk)
    earlier = revisions.order_by("-pk").first() if with_previous else None
    stage: Any = run.stage
    previous = subject_of(earlier, with_previous=False) if earlier else None
    return Subject(run.case, run.result, stage, files.read_upload, previous)


def _queue(run: Run, name: str, user: User | None) -> None:
    title = f"Render {name} for {run.case.filing.docket}"
    jobs.enqueue(
        task="filings.render", subject=run.subject, title=title, user=user, run_id=run.pk, name=name
    )


def queue_documents(*, run: Run, user: User | None) -> None:
    for item in catalogue(subject_of(run)):
        _queue(run, item.name, user)


@transaction.atomic
def retry_documents(*, filing: Filing, user: User | None) -> None:
    filing.lock()
    for job in Standing(filing).failed_jobs:
        if job.task == "filings.render":
            jobs.enqueue(
                task=job.task, subject=job.subject, title=job.title, user=user, **job.arguments
            )


def _package(run: Run, subject: Subject) -> Item:
    documents = list(run.documents.select_related("rendering"))
    return Item(
        PACKAGE,
        "Whole package (zip)",
        lambda: " ".join([run.fingerprint, *(each.rendering.sha256 for each in documents)]),
        lambda _: package_zip(subject, {each.name: each.rendering.read() for each in documents}),
    )


def render(attempt: jobs.Attempt, *, run_id: int, name: str) -> None:
    run = Run.objects.filter(pk=run_id).first()
    if run is None or run.documents.filter(name=name).exists():
        with attempt.finishing():
            attempt.remark("It was no longer needed.")
        return

    subject = subject_of(run)
    items = [*catalogue(subject), _package(run, subject)]
    position, item = next((n, each) for n, each in enumerate(items) if each.name == name)
    source = item.source()
    attempt.progress(30, "Laying out the pages")
    rendering = files.rendered(
        content_key(PurePath(name).suffix, source), name, lambda: item.make(source)
    )
    with attempt.finishing():
        # Under the run's lock, exactly one of its jobs sees that it is the last.
        if not Run.objects.select_for_update().filter(pk=run_id).values("pk"):
            return
        run.documents.create(name=name, title=item.title, position=position, rendering=rendering)
        if run.stage != "approved" and run.documents.count() == len(items) - 1:
            _queue(run, PACKAGE, attempt.job.requested_by)
