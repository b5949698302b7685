from typing import Any

from celery.signals import worker_process_shutdown

from apps.core.jobs import queue
from apps.core.jobs.broker import app
from apps.documents.parts.collector import collecting_afterwards
from apps.documents.parts.pdf import release_fonts
from apps.filings.services import documents, rebilling, runs


@app.task(name="filings.recompute")
def recompute(job_id: int) -> None:
    with collecting_afterwards():
        queue.perform(job_id, runs.recompute)


@app.task(name="filings.render")
def render(job_id: int) -> None:
    with collecting_afterwards():
        queue.perform(job_id, documents.render)


@app.task(name="filings.bind")
def bind(job_id: int) -> None:
    with collecting_afterwards():
        queue.perform(job_id, documents.render)


@app.task(name="usage.price")
def price(job_id: int) -> None:
    queue.perform(job_id, rebilling.price)


@app.task(name="usage.sum")
def sum_up(job_id: int) -> None:
    queue.perform(job_id, rebilling.sum_up)


@worker_process_shutdown.connect
def tidy_up(**kwargs: Any) -> None:
    """A worker's process ends without running `atexit`."""
    release_fonts()
