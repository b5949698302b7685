"""Rendering a run's documents, one job for each, and then its package."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from pathlib import PurePath
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from apps.core import files
from apps.core.errors import RefusedError
from apps.core.jobs import queue
from apps.core.models import Job, Rendering
from apps.documents.catalogue import Item, UnprintableError, catalogue, content_key
from apps.documents.package.archive import PACKAGE
from apps.documents.pages.corrections import Told, corrections_of
from apps.documents.subject import Subject
from apps.filings.models import Document, Filing, Run
from apps.filings.selectors import Standing
from apps.tariffs.models import Correction
from apps.tariffs.selectors import approved_data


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
    corrections = _corrections_until(run) if stage == "approved" else []
    return Subject(run.case, run.result, stage, files.read_upload, previous, applied, corrections)


def _corrections_until(run: Run) -> list[Told]:
    """As they stood when the run was made, however late its documents are rendered."""
    area, docket = run.filing.area, run.filing.docket
    made = Correction.objects.filter(order__area=area, order__docket=docket, outcome="made")
    if not (count := made.filter(answered_at__lte=run.read_at).count()):
        return []
    data = approved_data(area)
    own = tuple(each for each in data.corrections if each.docket == docket)[:count]
    version = tuple(data.versions(docket)[count : count + 1])
    return corrections_of(replace(data, orders=version, corrections=own), docket)


def queue_documents(
    *, run: Run, user: User | None, items: Sequence[Item] = (), delay: int = 0
) -> None:
    """Queue each item that has no job yet and whose needs are met."""
    earlier = Job.objects.filter(subject=run.subject).values_list("arguments__name", "status")
    queued, done = (
        {name for name, _ in earlier},
        {name for name, status in earlier if status == "done"},
    )
    for item in items or catalogue(subject_of(run)):
        if item.name not in queued and done.issuperset(item.needs):
            queue.enqueue(
                task="filings.bind" if item.is_awaited else "filings.render",
                subject=run.subject,
                # A trigger on `Document` knows the job by this title.
                title=f"Render {item.name} for {run.filing.docket}",
                user=user,
                delay=delay,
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


def is_rendering(run: Run) -> bool:
    return Job.objects.filter(subject=run.subject, status__in=Job.ACTIVE).exists()


def has_package(run: Run) -> bool:
    """Whether this version of the product has rendered the whole of it."""
    documents = run.documents.select_related("rendering").order_by("position")
    renderings = {each.name: each.rendering for each in documents}
    package = renderings.pop(PACKAGE, None)
    key = _key(PACKAGE, run.fingerprint, list(renderings.values()))
    return package is not None and package.key == key


def _key(name: str, source: str, needed: Sequence[Rendering]) -> str:
    return content_key(PurePath(name).suffix, " ".join([source, *(each.sha256 for each in needed)]))


@lru_cache(maxsize=1)
def _items(run_id: int, read_at: datetime) -> dict[str, Item]:
    """A run never changes, so a worker reads it once for all of its documents.

    `read_at` tells it from a deleted run whose id the database has used again.
    """
    return {item.name: item for item in catalogue(subject_of(Run.objects.get(pk=run_id)))}


def _rendering(run: Run, items: Mapping[str, Item], name: str) -> Rendering:
    if document := run.documents.filter(name=name).select_related("rendering").first():
        return document.rendering
    item = items[name]
    needed, source = [_rendering(run, items, each) for each in item.needs], item.source()
    return files.rendered(
        _key(name, source, needed),
        name,
        lambda: item.make(source, [files.read(str(each.file)) for each in needed]),
    )


def render(attempt: queue.Attempt, *, run_id: int, name: str) -> None:
    try:
        run = Run.objects.select_related("filing__area").defer("inputs", "output").get(pk=run_id)
        items = _items(run_id, run.read_at)
    except Run.DoesNotExist:
        with attempt.finishing():
            attempt.remark("Later results have taken its place.")
        return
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
