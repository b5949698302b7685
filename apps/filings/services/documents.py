"""Rendering a run's documents, one job for each, and then its package."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from apps.core import files
from apps.core.errors import RefusedError
from apps.core.jobs import queue
from apps.core.models import Job, Rendering
from apps.documents.catalogue import Item, UnprintableError, catalogue, content_key
from apps.documents.subject import Subject
from apps.filings.models import Document, Filing, Run
from apps.filings.selectors import Standing


def subject_of(run: Run, *, with_previous: bool = True) -> Subject:
    revisions = Run.objects.filter(filing=run.filing_id, stage="filed", pk__lt=run.pk)
    earlier = revisions.order_by("-pk").first() if with_previous else None
    stage: Any = run.stage
    previous = subject_of(earlier, with_previous=False) if earlier else None
    is_rate_order = with_previous and run.case.filing.decision
    first = (
        revisions.filter(revision__decision=None).order_by("-pk").first() if is_rate_order else None
    )
    applied = subject_of(first, with_previous=False) if first else None
    return Subject(run.case, run.result, stage, files.read_upload, previous, applied)


def queue_documents(*, run: Run, user: User | None, items: Sequence[Item] = ()) -> None:
    """Queue each item that has no job yet and whose needs are met."""
    earlier = Job.objects.filter(subject=run.subject).values_list("arguments__name", "status")
    queued, done = (
        {name for name, _ in earlier},
        {name for name, status in earlier if status == "done"},
    )
    for item in items or catalogue(subject_of(run)):
        if item.name not in queued and done.issuperset(item.needs):
            queue.enqueue(
                # Binding is what staff wait for last, so it does not go behind other documents.
                task="filings.bind" if item.needs else "filings.render",
                subject=run.subject,
                # A trigger on `Document` knows the job by this title.
                title=f"Render {item.name} for {run.case.filing.docket}",
                user=user,
                run_id=run.pk,
                name=item.name,
            )


@transaction.atomic
def retry_documents(*, filing: Filing, user: User | None) -> None:
    filing.lock()
    for job in Standing(filing).failed_jobs:
        if "run_id" in job.arguments:
            queue.enqueue(
                task=job.task, subject=job.subject, title=job.title, user=user, **job.arguments
            )


def _rendering(run: Run, items: Mapping[str, Item], name: str) -> Rendering:
    if document := run.documents.filter(name=name).select_related("rendering").first():
        return document.rendering
    item = items[name]
    needed, source = [_rendering(run, items, each) for each in item.needs], item.source()
    key = content_key(PurePath(name).suffix, " ".join([source, *(each.sha256 for each in needed)]))
    return files.rendered(
        key, name, lambda: item.make(source, [files.read(str(each.file)) for each in needed])
    )


def render(attempt: queue.Attempt, *, run_id: int, name: str) -> None:
    if (run := Run.objects.select_related("filing__area").filter(pk=run_id).first()) is None:
        with attempt.finishing():
            attempt.remark("Later results have taken its place.")
        return
    items = {item.name: item for item in catalogue(subject_of(run))}
    attempt.progress(30, "Laying out the pages")
    try:
        rendering = _rendering(run, items, name)
    except UnprintableError as error:
        raise RefusedError(str(error)) from None
    with attempt.finishing():
        # Under the area's lock, nobody is half way through deleting the run, and exactly one job
        # sees that it was the last that another waited for.
        run.filing.lock()
        if not Run.objects.filter(pk=run_id).exists():
            return
        if title := items[name].title:
            fields = {"title": title, "position": list(items).index(name), "rendering": rendering}
            digest = Document.digest_for(run, name, rendering)
            run.documents.get_or_create(name=name, defaults=fields | {"digest": digest})
        queue_documents(run=run, user=attempt.job.requested_by, items=list(items.values()))
