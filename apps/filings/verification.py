"""Whether what was filed and approved is still exactly what it was."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Literal

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection
from django.utils import timezone

from apps.core import files
from apps.core.history import freezing
from apps.core.models import Job
from apps.documents.catalogue import is_part
from apps.filings.models import Decision, Document, Filing, Revision, Run
from apps.filings.selectors import area_data
from apps.folders.uploads import uploads_of
from apps.folders.writer import fingerprint
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.compute import compute
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.reconciliation import reconcile_area
from apps.ratemaking.ledgers.statement import account_statement, moved_months
from apps.ratemaking.problems import CaseError
from apps.tables.errors import ReadError
from apps.tariffs.models import Area, Order, Season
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
        sealed = Order.history.filter(sealed=True).exclude(id__in=Order.objects.values("id"))
        for docket in dict.fromkeys(sealed.values_list("docket", flat=True)):
            yield Difference("altered", f"order {docket}", "It was approved, and is missing.")
        orders = Order.objects.exclude(status="proposed", sealed=False, digest="")
        for pk, area, docket in orders.values_list("pk", "area__code", "docket"):
            yield from _guarded(f"{area} order {docket}", partial(self._order, pk))
        yield from _seasons()
        for each in Area.objects.all():
            yield from _guarded(f"{each.code} accounts", partial(_books, each))
        filings = Filing.objects.exclude(status="draft", revisions=None).order_by("docket")
        for pk, docket in filings.values_list("pk", "docket"):
            yield from _guarded(docket, partial(self._filing, pk))

    def _order(self, pk: int, subject: str) -> Iterator[Difference]:
        self.checked["orders"] += 1
        order = Order.objects.select_related("area").prefetch_related(*PROVISIONS).get(pk=pk)
        if not order.sealed or order.current_digest() != order.digest:
            yield Difference("altered", subject, "It is not as it was approved.")

    def _filing(self, pk: int, subject: str) -> Iterator[Difference]:
        filing = Filing.objects.get(pk=pk)
        revisions = list(filing.revisions.order_by("number"))
        decisions = list(filing.decisions.order_by("id"))
        versions = filing.area.order_versions.filter(docket=filing.docket)
        expected = max(filing.runs.filter(stage="filed").count(), bool(filing.locked))
        if [each.number for each in revisions] != list(range(1, expected + 1)):
            yield Difference("altered", subject, "A revision is missing.")
        is_rescinded = filing.status != "approved" and versions.exists() and not versions.current()
        if (filing.status == "approved") != bool(decisions) and not is_rescinded:
            yield Difference("altered", subject, "Its status and its decision disagree.")
        for revision in revisions:
            self.checked["revisions"] += 1
            yield from self._frozen(f"{filing.docket} revision {revision.number}", revision)
        for decision in decisions:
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
            if each.digest != Document.digest_for(run, each.name, each.rendering):
                yield f"{each.name} is not the file that was published under that name."
        made = Job.objects.filter(subject=run.subject, status=Job.Status.DONE)
        names = {job.arguments["name"] for job in made} - {each.name for each in documents}
        yield from (f"{name} is missing." for name in sorted(names) if not is_part(name))


def _guarded(subject: str, check: Callable[[str], Iterator[Difference]]) -> Iterator[Difference]:
    try:
        yield from check(subject)
    except (ArithmeticError, LookupError, TypeError, ValueError, ObjectDoesNotExist) as error:
        yield Difference("altered", subject, f"What is stored of it cannot be read: {error!r}")


def _books(area: Area, subject: str) -> Iterator[Difference]:
    """Closed months stand, and every dollar is in one place."""
    data = area_data(area)
    for account in area.accounts.exclude(closed_through=None):
        engines = set(account.closed.values_list("engine_version", flat=True))
        kind: Kind = "altered" if engines == {ENGINE_VERSION} else "engine"
        try:
            statement = account_statement(data, account.code, account.closed_through)
        except CaseError as error:
            yield Difference(
                kind, f"{area.code} {account.code}", f"It cannot be recomputed: {error}"
            )
            continue
        if not engines:
            yield Difference(
                "altered", f"{area.code} {account.code}", "Its closed figures are missing."
            )
        for message in islice(moved_months(data, statement), 1):
            yield Difference(kind, f"{area.code} {account.code}", message)
    for each in reconcile_area(data, Month.of(timezone.localdate())):
        for twice in each.twice:
            yield Difference("engine", f"{area.code} {each.account.code}".strip(), str(twice))
        for gap in each.gaps[:1]:
            message = f"{dollars(gap.difference)} is not accounted for in {gap.month.name}."
            kind = "altered" if each.is_exact else "engine"
            yield Difference(
                kind, f"{area.code} {each.account.code}", " ".join([message, *each.notes])
            )


def _seasons() -> Iterator[Difference]:
    """A class's first seasons belong to no order, so they are checked against their history."""
    fields = "id", "rate_class_id", "code", "start", "end"
    versions = Season.history.order_by("history_id").values_list("history_type", *fields)
    latest = {row[0]: (kind, tuple(row)) for kind, *row in versions}
    recorded = {row for kind, row in latest.values() if kind != "-"}
    for code in sorted({row[2] for row in recorded ^ set(Season.objects.values_list(*fields))}):
        yield Difference("altered", f"season {code}", "It is not as its history has it.")


def _rehashed(name: str, stored: str, sha256: str) -> Iterator[str]:
    try:
        if hashlib.sha256(files.read(stored)).hexdigest() != sha256:
            yield f"{name} no longer has the SHA-256 that it was published with."
    except files.MissingFileError as error:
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

    before, after = ({k: f.number for k, f in each.figures.items()} for each in (then, now))
    keys = [*before, *after]
    if kind == "engine":
        # A later engine may name other steps, and take them in another order. Its rates must stand.
        keys = [key for key in before if key in after or key.startswith("rate/")]
        before, after = ({k: rounded(n, 10) for k, n in each.items()} for each in (before, after))
    if changed := [key for key in dict.fromkeys(keys) if before.get(key) != after.get(key)]:
        shown = (f"{key} was {before.get(key)} and is {after.get(key)}" for key in changed[:5])
        message = f"Figures that recompute otherwise: {len(changed)}. {'; '.join(shown)}. {engines}"
        yield Difference(kind, subject, message)
    elif then.charges != now.charges:
        yield Difference(kind, subject, f"Its order's charges recompute otherwise. {engines}")
