"""A filing's package on two real workers, beside the released version's."""

import json
import statistics
import tempfile
from contextlib import ExitStack
from pathlib import Path

from apps.exchange.bundled import SAMPLES
from tests.benchmarks.released import released
from tests.support.installation import ROOT, Installation

DOCKET = "EB-2022-0183"
ROUNDS = 15  # on shared cores, one can be a fifth off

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


def prepared(stack, root):
    home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    installation = stack.enter_context(Installation(home, root=root))
    installation.manage("migrate")
    installation.manage("load", root / SAMPLES.relative_to(ROOT) / "aylmer")
    installation.python("Job.objects.update(status='failed')")  # the filed samples' documents
    return installation, installation.worker(2)


def main():
    with ExitStack() as stack:
        roots = {"released": stack.enter_context(released()), "this": ROOT}
        sites = {name: prepared(stack, root) for name, root in roots.items()}
        seconds = {name: [] for name in sites}
        for installation, _ in sites.values():
            recompute(installation, cold=True)  # so that start-up is not counted
        for _ in range(ROUNDS):
            for name, (installation, _) in sites.items():
                figures, package, renders = recompute(installation, cold=True)
                _, again, repeated = recompute(installation, cold=False)
                seconds[name].append((package, again))
                print(
                    f"{name}: figures {figures:.1f} s, package {package:.1f} s "
                    f"({renders} renders); unchanged {again:.1f} s ({repeated} renders)"
                )
        then, now = (
            [statistics.median(each) for each in zip(*times, strict=True)]
            for times in seconds.values()
        )
        print(
            f"this / released: package {now[0] / then[0]:.2f}, unchanged {now[1] / then[1]:.2f}; "
            f"a worker's peak memory: {peak_megabytes(sites['this'][1]):.0f} MB"
        )
