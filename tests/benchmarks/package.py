"""A filing's package on one real worker and on two, in an installation of its own."""

import json
import statistics
import tempfile
from pathlib import Path

from apps.exchange.bundled import SAMPLES
from tests.support.installation import Installation

DOCKET = "EB-2022-0183"
ROUNDS = 3

# Runs inside the installation. Prints seconds to the figures and to the package, and renders done.
RECOMPUTE = """
import json, time
from apps.filings.services.runs import request_recompute
Job.objects.filter(status="queued").update(status="failed")
if {cold}:
    Run.objects.filter(stage="draft").delete()
    Rendering.objects.all().delete()
before = Rendering.objects.count()
job = request_recompute(filing=Filing.objects.get(docket="{docket}"), user=None)
while Job.objects.filter(status__in=Job.ACTIVE).exists():
    time.sleep(0.2)
jobs = Job.objects.filter(pk__gte=job.pk)
ends = [(each.finished_at - job.created_at).total_seconds() for each in jobs]
assert Document.objects.filter(name="package.zip").exists()
print(json.dumps([min(ends), max(ends), Rendering.objects.count() - before]))
"""


def recompute(installation, *, cold):
    return json.loads(installation.python(RECOMPUTE.format(cold=cold, docket=DOCKET)))


def peak_megabytes(worker):
    children = Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split()
    lines = (Path(f"/proc/{pid}/status").read_text() for pid in children)
    return max(int(text.split("VmHWM:")[1].split()[0]) for text in lines) / 1024


def main():
    with tempfile.TemporaryDirectory() as home, Installation(Path(home)) as installation:
        installation.manage("migrate")
        installation.manage("load", SAMPLES / "aylmer")
        installation.python("Job.objects.update(status='failed')")  # the filed samples' documents
        seconds, peak = {1: [], 2: []}, 0
        for _ in range(ROUNDS):
            for workers, times in seconds.items():
                worker = installation.worker(workers)
                recompute(installation, cold=True)  # so that start-up is not counted
                figures, package, renders = recompute(installation, cold=True)
                times.append(package)
                _, again, repeated = recompute(installation, cold=False)
                peak = max(peak, peak_megabytes(worker))
                installation.kill(worker)
                print(
                    f"{workers} worker(s): figures {figures:.1f} s, package {package:.1f} s "
                    f"({renders} renders); unchanged {again:.1f} s ({repeated} renders)"
                )
        one, two = (statistics.median(times) for times in seconds.values())
        print(f"two workers / one: {two / one:.2f}; a worker's peak memory: {peak:.0f} MB")
