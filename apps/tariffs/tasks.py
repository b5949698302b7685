from apps.core.jobs import queue
from apps.core.jobs.broker import app
from apps.tariffs.books import render_book


@app.task(name="tariffs.render")
def render(job_id: int) -> None:
    queue.perform(job_id, render_book)
