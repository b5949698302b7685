from apps.core import jobs
from apps.core.broker import app
from apps.determinants import extracts


@app.task(name="usage.read")
def read(job_id: int) -> None:
    jobs.perform(job_id, extracts.read)
