"""The tabs of a filing's page."""

from collections import Counter
from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.http import require_safe

from apps.documents.pages.effects import effects
from apps.documents.pages.headlines import headlines
from apps.documents.pages.sections import section_tables
from apps.documents.parts.tables import draw
from apps.ratemaking.cases.sequence import unconfirmed
from apps.ratemaking.result import SECTIONS
from apps.workbench.findings import kinds_of
from apps.workbench.inputs import admin_url, area_inputs, offers, own_inputs
from apps.workbench.pages import filing_page, result_tabs, standing_of
from apps.workbench.task_list import Tasks
from apps.workbench.views.writing import writing_context


@require_safe
def summary(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    context: dict[str, Any] = {"tasks": Tasks(standing, timezone.localdate())}
    if not standing.filing.locked:
        main = standing.case.filing.kind
        context["assumptions"] = [
            admin_url(each) for each in (standing.filing.parts(main) if main != "stated" else ())
        ]
    if run := standing.run:
        result = run.result
        rates = next((s for s in result.schedules if s.lists_a_class), None)
        bills = [s for s in result.schedules if s.section == "bills" and not s.detail]
        context |= {
            "headlines": headlines(result),
            "tables": [draw(schedule, result) for schedule in (rates, *bills[:1]) if schedule],
            "findings": dict(Counter(finding.severity for finding in result.findings)),
        }
    return filing_page(request, standing, "summary", **context)


@require_safe
def inputs(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    return filing_page(
        request,
        standing,
        "inputs",
        own=list(own_inputs(standing.filing)),
        shared=list(area_inputs(standing.filing)),
        offers=[] if standing.filing.locked else list(offers(standing.filing)),
        effects=standing.run and effects(None, standing.run.result),
    )


@require_safe
def section(request: HttpRequest, docket: str, section: str = "") -> HttpResponse:
    """The first that the results have, if none is named."""
    standing = standing_of(request, docket)
    run = standing.run
    present = {schedule.section for schedule in run.result.schedules} if run else set()
    section = section or next((each for each in SECTIONS if each in present), "rates")
    if section not in SECTIONS:
        raise Http404
    tables = section_tables(run.result, section) if run else []
    parts = {"parts": result_tabs(standing), "part": SECTIONS[section]}
    return filing_page(request, standing, "section", tables=tables, **parts)


@require_safe
def checks(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    inherited = (
        [] if standing.filing.locked else unconfirmed(standing.case.data, standing.case.filing)
    )
    kinds = kinds_of(standing.run.result.findings if standing.run else ())
    return filing_page(request, standing, "checks", unconfirmed=inherited, kinds=kinds)


@require_safe
def documents(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    return filing_page(request, standing, "documents", **writing_context(standing))


@require_safe
def progress(request: HttpRequest, docket: str) -> JsonResponse:
    jobs = standing_of(request, docket).active_jobs
    return JsonResponse(
        {
            str(job.pk): {"title": job.title, "percent": job.percent, "step": job.state}
            for job in jobs
        }
    )


@require_safe
def document(request: HttpRequest, docket: str, name: str) -> FileResponse:
    return get_object_or_404(standing_of(request, docket).documents, name=name).download(docket)
