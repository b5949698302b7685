"""Queueing jobs, carrying them out once, and recovering those that were lost."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.jobs.broker import app
from apps.core.models import Job, Pulse
from apps.ratemaking.problems import CaseError

logger = logging.getLogger(__name__)


def enqueue(
    *, task: str, subject: str, title: str, user: User | None, delay: int = 0, **arguments: Any
) -> Job:
    """Write the job in the caller's transaction, and tell the workers once that commits.

    They hold it for `delay` seconds.
    """
    job = Job.objects.create(
        task=task, subject=subject, title=title, requested_by=user, arguments=arguments
    )
    transaction.on_commit(lambda: send(job, delay), robust=True)
    return job


def latest_tries(*subjects: str) -> list[Job]:
    """For each piece of work on the subjects, its latest job."""
    jobs = Job.objects.filter(subject__in=subjects).order_by("pk")
    return list({(job.subject, job.task, job.arguments.get("name")): job for job in jobs}.values())


def send(job: Job, delay: int = 0) -> bool:
    try:
        app.send_task(job.task, args=[job.pk], countdown=delay or None)
    except Exception as error:  # whatever ails the broker, the row stands and the sweep retries
        logger.warning("Job %s could not be sent, and will be tried again: %s", job.pk, error)
        return False
    Job.objects.filter(pk=job.pk).update(sent_at=timezone.now())
    return True


def _lease_from_now() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


class SupersededError(Exception):
    """This attempt's lease ran out, and the job has been given to another."""


class Attempt:
    """One worker's try at a job. Its writes count only while it is still the latest try."""

    def __init__(self, job: Job) -> None:
        self.job = job

    @property
    def _mine(self) -> QuerySet[Job]:
        job = self.job
        return Job.objects.filter(pk=job.pk, status=Job.Status.RUNNING, attempts=job.attempts)

    def progress(self, percent: int, step: str) -> None:
        self._mine.update(percent=percent, step=step)

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """Save the job's results in this block: they commit together with its completion."""
        with transaction.atomic():
            if not self._mine.update(
                status=Job.Status.DONE, percent=100, step="", finished_at=timezone.now()
            ):
                raise SupersededError
            yield

    def remark(self, text: str) -> None:
        """Say, while finishing, why there was nothing to save."""
        Job.objects.filter(pk=self.job.pk).update(step=text)

    def fail(self, reason: str) -> None:
        self._mine.update(status=Job.Status.FAILED, error=reason, finished_at=timezone.now())

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        """Renew the lease while this process lives, until the job has plainly hung."""
        stop, limit = threading.Event(), settings.JOB_LIMIT_SECONDS
        deadline = time.monotonic() + limit

        def beat() -> None:
            while not stop.wait(min(settings.JOB_LEASE_SECONDS / 4, 4)):
                with suppress(DatabaseError):
                    if time.monotonic() < deadline:
                        self._mine.update(lease_until=_lease_from_now())
                    else:
                        stop.set()
                        logger.error("Job %s ran for over %s seconds.", self.job.pk, limit)
                        self.fail(f"It was stopped after {limit} seconds, the most for a job.")
                connection.close()

        threading.Thread(target=beat, daemon=True).start()
        try:
            yield
        finally:
            stop.set()


def perform(job_id: int, work: Callable[..., None]) -> None:
    """Call `work(attempt, **arguments)`, unless the job is already taken or finished."""
    with transaction.atomic():
        if not Job.objects.filter(pk=job_id, status=Job.Status.QUEUED).update(
            status=Job.Status.RUNNING, attempts=F("attempts") + 1, lease_until=_lease_from_now()
        ):
            return
        attempt = Attempt(Job.objects.get(pk=job_id))
    facts = {"job": job_id, "task": attempt.job.task, "attempt": attempt.job.attempts}
    logger.info("Job %s started.", job_id, extra=facts)
    try:
        with attempt.heartbeat():
            work(attempt, **attempt.job.arguments)
        logger.info("Job %s is done.", job_id, extra=facts)
    except SupersededError:
        logger.warning(
            "Job %s was given to another worker; this attempt is dropped.", job_id, extra=facts
        )
    except (RefusedError, CaseError) as error:
        logger.info("Job %s failed: %s", job_id, error, extra=facts)
        attempt.fail(str(error))
    except (OperationalError, InterfaceError) as error:
        logger.warning(
            "Job %s lost the database, and will be tried again: %s", job_id, error, extra=facts
        )
        connection.close_if_unusable_or_obsolete()
    except Exception as error:
        logger.exception("Job %s crashed.", job_id, extra=facts)
        attempt.fail(f"Unexpected error, logged for the administrator: {error!r}")


def sweep() -> None:
    """Send again the jobs that no worker has, and give up on those that keep being dropped."""
    now = timezone.now()
    Pulse.objects.update_or_create(pk=1, defaults={"at": now})
    abandoned = Job.objects.filter(status=Job.Status.RUNNING, lease_until__lt=now)
    abandoned.filter(attempts__gte=settings.JOB_MAX_ATTEMPTS).update(
        status=Job.Status.FAILED,
        error=f"A worker stopped in the middle of this job {settings.JOB_MAX_ATTEMPTS} times.",
        finished_at=now,
    )
    abandoned.update(status=Job.Status.QUEUED, sent_at=None, percent=0, step="")

    # A second message for a job that is only waiting its turn does no harm.
    overdue = now - timedelta(seconds=settings.JOB_LEASE_SECONDS)
    unheard = Q(sent_at=None) | Q(sent_at__lt=overdue)
    for job in Job.objects.filter(unheard, status=Job.Status.QUEUED).order_by("pk"):
        if not send(job):
            break
