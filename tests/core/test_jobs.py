from datetime import timedelta

import pytest
from django.contrib.auth.models import Group
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.guards.roles import ROLES
from apps.core.jobs import queue
from apps.core.models import Job

pytestmark = pytest.mark.django_db


def made():
    """The rows that the tests' work has saved."""
    return Group.objects.exclude(name__in=ROLES)


@pytest.fixture
def job():
    return queue.enqueue(task="test", subject="s", title="Test", user=None, name="made")


@pytest.fixture
def sent(monkeypatch):
    sent = []
    monkeypatch.setattr(queue.app, "send_task", lambda task, args, countdown: sent.extend(args))
    return sent


def make_group(attempt, name):
    with attempt.finishing():
        Group.objects.create(name=name)


def expire_leases():
    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))


def test_a_job_is_sent_only_once_its_transaction_commits(sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = queue.enqueue(task="test", subject="s", title="Test", user=None)
        assert sent == []
    assert sent == [job.pk]


def test_a_message_delivered_twice_does_the_work_once(job):
    queue.perform(job.pk, make_group)
    queue.perform(job.pk, make_group)
    job.refresh_from_db()
    assert (job.status, job.attempts, made().count()) == ("done", 1, 1)


@pytest.mark.parametrize(
    ("error", "reason"), [(RefusedError("No."), "No."), (KeyError("k"), "Unexpected error")]
)
def test_a_failure_keeps_its_reason_and_none_of_the_work(job, error, reason):
    def work(attempt, name):
        with attempt.finishing():
            Group.objects.create(name=name)
            raise error

    queue.perform(job.pk, work)
    job.refresh_from_db()
    assert job.status == "failed"
    assert job.error.startswith(reason)
    assert not made().exists()


def test_an_attempt_that_lost_its_lease_cannot_save(job, sent):
    def slow(attempt, name):
        expire_leases()
        queue.sweep()
        queue.perform(job.pk, make_group)
        make_group(attempt, "late")

    queue.perform(job.pk, slow)
    assert sent == [job.pk]
    assert [group.name for group in made()] == ["made"]


def test_the_sweep_gives_up_on_a_job_that_keeps_being_dropped(job, sent):
    for _ in range(3):
        queue.perform(job.pk, lambda attempt, name: None)  # as if the worker died
        expire_leases()
        queue.sweep()
    job.refresh_from_db()
    assert (job.status, len(sent)) == ("failed", 2)
    assert "3 times" in job.error
