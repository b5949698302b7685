from typing import Any

from celery.signals import worker_ready
from django.core.management import call_command

from apps.core import files
from apps.core.jobs import queue
from apps.core.jobs.broker import app


@app.task(name="core.sweep")
def sweep() -> None:
    queue.sweep()


@app.task(name="core.prune")
def prune() -> None:
    files.prune_renderings()
    files.prune_staged()
    call_command("clearsessions")


@worker_ready.connect
def sweep_on_start(**kwargs: Any) -> None:
    sweep.delay()
