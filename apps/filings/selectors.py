"""A filing's inputs, and where it stands."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet, prefetch_related_objects

from apps.core.history.changes import parts_of
from apps.core.jobs.queue import latest_tries
from apps.core.models import Job
from apps.deferrals.selectors import with_accounts
from apps.determinants.selectors import with_quantities
from apps.documents.pages.differences import Difference, compare
from apps.filings.models import Decision, Document, Filing, Review, Run
from apps.filings.models.filing import PARTS, UNDECIDED
from apps.folders.writer import fingerprint, write_area
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.cases import application
from apps.ratemaking.cases.area_problems import case_problems
from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.cases.case import Case, case_of
from apps.ratemaking.compute import compute
from apps.ratemaking.methods import METHODS
from apps.ratemaking.methods.wording import Topic
from apps.ratemaking.problems import CaseError, Problem
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area
from apps.tariffs.selectors import PROVISIONS, tariff_data


def _relations(name: str, model: Any) -> Iterator[str]:
    """What to prefetch for a part: itself, the records that it names, and its rows likewise."""
    yield name
    for field in (*model._meta.fields, *model._meta.many_to_many):
        if field.is_relation and field.name != model.parent_field:
            yield f"{name}__{field.name}"
    for rows in parts_of(model):
        relation = rows._meta.get_field(rows.parent_field).remote_field.name
        yield from _relations(f"{name}__{relation}", rows)


def _records(filings: QuerySet[Filing]) -> tuple[records.Filing, ...]:
    loaded = list(filings.select_related("determinants", "scenario_of"))
    parts = (path for name in PARTS for path in _relations(name, Filing.part(name)))
    prefetch_related_objects(loaded, *PROVISIONS, *parts)
    return tuple(filing.to_record() for filing in loaded)


def area_data(area: Area, filings: QuerySet[Filing] | None = None) -> AreaData:
    """All that is stored for an area, with all its filings or just some."""
    data = with_accounts(with_quantities(tariff_data(area), area), area)
    return canonical(
        replace(data, filings=_records(area.filings.all() if filings is None else filings))
    )


def data_for(filing: Filing) -> AreaData:
    """The area with a filing, and those others that can bear on it."""
    area = Area.objects.get(pk=filing.area_id)
    data = area_data(area, area.filings.filter(pk=filing.pk))
    own = data.filings[0]
    if own.kind == "stated":
        return data
    # Of its series: those that are pending, and the approved ones where the method builds on them.
    inherits = any(each.inherits and each.name == own.kind for each in METHODS)
    is_approved = Q(status="approved") if inherits else Q(pk=None)
    others = area.filings.filter(
        Q(status__in=UNDECIDED, filed__isnull=False) | Q(status="filed") | is_approved,
        reduce(or_, (Q(**{f"{kind}__isnull": False}) for kind in own.series)),
        effective__lt=own.effective,
    )
    return canonical(replace(data, filings=(*data.filings, *_records(others))))


def live_case(filing: Filing) -> Case:
    """The filing's inputs as they stand now."""
    data = data_for(filing)
    docket = Filing.objects.values_list("docket", flat=True).get(pk=filing.pk)
    return case_of(data, docket)


def applied_for(filing: Filing) -> Run | None:
    """The last revision before the decision that a rate order follows."""
    runs = Run.objects.filter(revision__filing=filing, revision__decision=None)
    return runs.order_by("-revision__number").first()


def latest_run(filing: Filing) -> Run | None:
    """A draft's last good result; otherwise the one that was last filed."""
    if filing.locked:
        return Run.objects.filter(revision__filing=filing).order_by("-revision__number").first()
    return filing.runs.filter(stage="draft").first()


@dataclass
class Standing:
    """Where a filing stands: its result, whether that is still true, and the work in hand."""

    filing: Filing

    @cached_property
    def _recomputes_and_run(self) -> tuple[list[Job], Run | None]:
        """Read in this order, a recompute that ends meanwhile shows in one or the other."""
        recomputes = [] if self.filing.locked else latest_tries(self.filing.subject)
        return recomputes, latest_run(self.filing)

    @property
    def run(self) -> Run | None:
        return self._recomputes_and_run[1]

    @cached_property
    def case(self) -> Case:
        return self.run.case if self.filing.locked and self.run else live_case(self.filing)

    @cached_property
    def is_stale(self) -> bool:
        if self.filing.locked or self.run is None:
            return False
        current = fingerprint(write_area(self.case.data)), ENGINE_VERSION
        return (self.run.fingerprint, self.run.engine_version) != current

    @cached_property
    def jobs(self) -> list[Job]:
        renders = latest_tries(*(f"run:{pk}" for pk in self._run_ids))
        tries = (*self._recomputes_and_run[0], *renders)
        return [job for job in tries if job.status != Job.Status.DONE]

    @cached_property
    def _run_ids(self) -> list[int]:
        decided = Decision.objects.filter(filing=self.filing).values_list("run_id", flat=True)
        current = decided[:1] if self.filing.status == "approved" else []
        return [*current, *([self.run.pk] if self.run else [])]

    @property
    def documents(self) -> QuerySet[Document]:
        """The approved ones, if there are any, and then the run's own."""
        documents = Document.objects.filter(run__in=self._run_ids).select_related("rendering")
        return documents.order_by("-run_id", "position")

    @property
    def active_jobs(self) -> list[Job]:
        """A recompute first, since it is what staff are waiting for."""
        return [job for job in self.jobs if job.is_active]

    @property
    def recompute(self) -> Job | None:
        """The one that is queued or running."""
        return next((job for job in self._recomputes_and_run[0] if job.is_active), None)

    @cached_property
    def problems(self) -> list[Problem]:
        """All that keeps a draft from being calculated."""
        if self.filing.locked or (self.run and not self.is_stale):
            return []
        if (known := case_problems(self.case)) or self.recompute or not self.failed_jobs:
            return known
        try:  # a failed job has kept only their text
            compute(self.case)
        except CaseError as error:
            return list(error.problems)
        return []

    @property
    def failed_jobs(self) -> list[Job]:
        return [job for job in self.jobs if not job.is_active]

    @cached_property
    def review(self) -> Review | None:
        """The review under way or accepted, if it is of the inputs as they stand."""
        if self.filing.status != "review" or self.run is None or self.is_stale:
            return None
        return self.filing.reviews.filter(fingerprint=self.run.fingerprint).first()

    @property
    def is_reviewed(self) -> bool:
        return self.review is not None and self.review.outcome == "accepted"

    @property
    def filing_obstacle(self) -> str:
        """What is frozen cannot be mended, so the draft's package must have rendered."""
        if self.obstacle or not self.is_reviewed:
            return self.obstacle or "A reviewer has to accept it first."
        for job in self.failed_jobs:
            if "run_id" in job.arguments:
                name = job.arguments["name"]
                return f"{name} could not be rendered, which blocks filing: {job.error}"
        if any("run_id" in job.arguments for job in self.active_jobs):
            return "Its documents are still being rendered. It can be filed once they are."
        return ""

    @property
    def obstacle(self) -> str:
        """Why the filing cannot be reviewed now, if it cannot."""
        if self.filing.scenario_of:
            return f"This is a scenario. Adopt it into {self.filing.scenario_of.docket} to file it."
        if self.filing.locked:
            return f"{self.filing.docket} is already {self.filing.status}."
        if self.run is None:
            return "Recompute first: there are no results to file."
        if self.is_stale:
            return "The inputs have changed since these results. Recompute, and review them again."
        if errors := self.run.result.errors:
            return f"A check has found an error, which blocks filing: {errors[0].message}"
        if unexplained := [c for c in self.changes if not self.filing.reasons.get(c.label)]:
            return (
                "Each change from the application needs its reason, such as: "
                f"{unexplained[0].label}."
            )
        return ""

    @cached_property
    def changes(self) -> list[Difference]:
        """The inputs in which a rate order differs from what was applied for."""
        applied = applied_for(self.filing) if self.filing.decision else None
        if applied is None or self.run is None:
            return []
        return compare((applied.case, applied.result), (self.run.case, self.run.result)).inputs


def passages_of(standing: Standing) -> list[Topic]:
    """The standard wording of the last results, under the words that staff have saved since."""
    # An earlier engine's results may lack the figures that the wording quotes.
    if standing.run is None or standing.run.engine_version != ENGINE_VERSION:
        return []
    case, narrative = standing.run.case, standing.case.filing.narrative
    data = replace(case.data, filings=(replace(case.filing, narrative=narrative),))
    return [
        each for part in application.parts_of(data, standing.run.result) for each in part.topics
    ]
