from apps.core import jobs
from apps.core.broker import app
from apps.tariffs.books import render_book


@app.task(name="tariffs.render")
def render(job_id: int) -> None:
    jobs.perform(job_id, render_book)
