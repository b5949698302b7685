"""Whether what was filed and approved is still exactly what it was."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.db import connection

from apps.core import files, freezing
from apps.core.errors import RefusedError
from apps.core.models import Job
from apps.documents.catalogue import is_part
from apps.filings.models import Decision, Filing, Revision, Run
from apps.folders.uploads import uploads_of
from apps.folders.writer import fingerprint
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.compute import compute
from apps.ratemaking.problems import CaseError
from apps.tables.errors import ReadError
from apps.tariffs.models import Order
from apps.tariffs.selectors import PROVISIONS

# Altered: tampering or damage. Engine: all is intact, and another version computes it otherwise.
Kind = Literal["altered", "engine"]


@dataclass(frozen=True, slots=True)
class Difference:
    kind: Kind
    subject: str
    message: str


class Verifier:
    def __init__(self) -> None:
        self.checked = Counter(dict.fromkeys(("orders", "revisions", "decisions", "documents"), 0))

    def differences(self) -> Iterator[Difference]:
        declared = {trigger.name: trigger for trigger in freezing.declared(connection.vendor)}
        lost = set(declared) - freezing.installed(connection)
        for table in sorted({declared[name].table for name in lost}):
            yield Difference("altered", table, "A trigger is off. `migrate` puts it back.")
        yield from self._orders()
        for filing in Filing.objects.exclude(status="draft", revisions=None).order_by("docket"):
            yield from self._filing(filing)

    def _orders(self) -> Iterator[Difference]:
        orders = Order.objects.exclude(status="proposed", sealed=False, digest="")
        for order in orders.select_related("area").prefetch_related(*PROVISIONS).iterator(50):
            self.checked["orders"] += 1
            if not order.sealed or order.current_digest() != order.digest:
                subject = f"{order.area.code} order {order.docket}"
                yield Difference("altered", subject, "It is not as it was approved.")

    def _filing(self, filing: Filing) -> Iterator[Difference]:
        revisions = list(filing.revisions.order_by("number"))
        decision = Decision.objects.filter(filing=filing).first()
        expected = max(filing.runs.filter(stage="filed").count(), bool(filing.locked))
        if [each.number for each in revisions] != list(range(1, expected + 1)):
            yield Difference("altered", filing.docket, "A revision is missing.")
        if (filing.status == "approved") != (decision is not None):
            yield Difference("altered", filing.docket, "Its status and its decision disagree.")
        for revision in revisions:
            self.checked["revisions"] += 1
            yield from self._frozen(f"{filing.docket} revision {revision.number}", revision)
        if decision:
            self.checked["decisions"] += 1
            yield from self._frozen(f"{filing.docket} decision", decision)

    def _frozen(self, subject: str, owner: Revision | Decision) -> Iterator[Difference]:
        if (run := Run.objects.filter(pk=owner.run_id).first()) is None:
            yield Difference("altered", subject, "Its inputs and figures are missing.")
            return
        faults = list(self._documents(run))
        if (fingerprint(run.inputs), run.current_digest()) != (run.fingerprint, run.digest):
            faults.append("Its stored inputs or figures are not those that were frozen.")
        else:
            yield from _recomputed(subject, run, owner)
        yield from (Difference("altered", subject, message) for message in faults)

    def _documents(self, run: Run) -> Iterator[str]:
        documents = list(run.documents.select_related("rendering"))
        for each in documents:
            self.checked["documents"] += 1
            yield from _rehashed(each.name, str(each.rendering.file), each.rendering.sha256)
        made = Job.objects.filter(subject=run.subject, status=Job.Status.DONE)
        names = {job.arguments["name"] for job in made} - {each.name for each in documents}
        yield from (f"{name} is missing." for name in sorted(names) if not is_part(name))


def _rehashed(name: str, stored: str, sha256: str) -> Iterator[str]:
    try:
        if hashlib.sha256(files.read(stored)).hexdigest() != sha256:
            yield f"{name} no longer has the SHA-256 that it was published with."
    except RefusedError as error:
        yield f"{name} is missing: {error}"


def _recomputed(subject: str, run: Run, owner: Revision | Decision) -> Iterator[Difference]:
    kind: Kind = "altered" if run.engine_version == ENGINE_VERSION else "engine"
    engines = f"It was frozen by engine {run.engine_version}, and this is engine {ENGINE_VERSION}."
    try:
        case, then, now = run.case, run.result, compute(run.case)
    except (ReadError, CaseError, ValueError) as error:
        yield Difference(kind, subject, f"It cannot be recomputed: {error} {engines}")
        return
    for upload in uploads_of(case.data):
        faults = _rehashed(upload.name, files.upload_name(upload.sha256), upload.sha256)
        yield from (Difference("altered", subject, message) for message in faults)
    public = Revision.PUBLIC if isinstance(owner, Revision) else ()
    if case.filing.docket != owner.filing.docket or any(
        getattr(owner, name) != getattr(case.filing, name) for name in public
    ):
        yield Difference(
            "altered", subject, "Its docket, title or dates are not as they were filed."
        )

    # A later engine may add figures; only those that were filed have to stand.
    keys = [*then.figures, *(now.figures if kind == "altered" else ())]
    before, after = ({k: f.number for k, f in each.figures.items()} for each in (then, now))
    if changed := [key for key in dict.fromkeys(keys) if before.get(key) != after.get(key)]:
        shown = (f"{key} was {before.get(key)} and is {after.get(key)}" for key in changed[:5])
        message = f"Figures that recompute otherwise: {len(changed)}. {'; '.join(shown)}. {engines}"
        yield Difference(kind, subject, message)
    elif then.charges != now.charges:
        yield Difference(kind, subject, f"Its order's charges recompute otherwise. {engines}")
