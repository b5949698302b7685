"""Rendering a run's documents, one job for each."""

import hashlib

from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.db import transaction

from apps.core import jobs
from apps.core.errors import RefusedError
from apps.documents.catalogue import Stage, Subject, catalogue
from apps.filings.models import Document, Filing, Run
from apps.filings.selectors import Standing


def queue_documents(*, run: Run, stage: Stage, user: User | None) -> None:
    for item in catalogue(Subject(run.case, run.result, stage)):
        jobs.enqueue(
            task="filings.render",
            subject=run.subject,
            title=f"Render {item.name} for {run.case.filing.docket}",
            user=user,
            run_id=run.pk,
            name=item.name,
            stage=stage,
        )


@transaction.atomic
def retry_documents(*, filing: Filing, user: User | None) -> None:
    filing.lock()
    for job in Standing(filing).failed_jobs:
        if job.task == "filings.render":
            jobs.enqueue(
                task=job.task, subject=job.subject, title=job.title, user=user, **job.arguments
            )


def render(attempt: jobs.Attempt, *, run_id: int, name: str, stage: Stage) -> None:
    run = Run.objects.filter(pk=run_id).first()
    if run is None or run.documents.filter(name=name).exists():
        with attempt.finishing():
            attempt.remark("It was no longer needed.")
        return

    items = catalogue(Subject(run.case, run.result, stage))
    position, item = next((n, item) for n, item in enumerate(items) if item.name == name)
    attempt.progress(30, "Laying out the pages")
    content = item.render()
    document = Document(
        run=run,
        name=name,
        title=item.title,
        position=position,
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
    )
    # The file is whole before its row exists, and only a row makes it reachable.
    try:
        document.file.save(name, ContentFile(content), save=False)
    except OSError as error:
        raise RefusedError(
            f"The document could not be stored: {error.strerror or error}."
        ) from error
    kept = False
    try:
        with attempt.finishing():
            if kept := Run.objects.select_for_update().filter(pk=run_id).exists():
                document.save()
    except jobs.SupersededError:
        kept = False
        raise
    finally:
        if not kept:
            document.file.delete(save=False)
