from apps.core.jobs import queue
from apps.core.jobs.broker import app
from apps.determinants import extracts


@app.task(name="usage.read")
def read(job_id: int) -> None:
    queue.perform(job_id, extracts.read)
