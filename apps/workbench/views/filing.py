"""The tabs of a filing's page."""

from collections import Counter

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from apps.documents.pages.headlines import headlines
from apps.documents.parts.tables import draw
from apps.ratemaking.cases.area_problems import case_problems
from apps.ratemaking.cases.sequence import unconfirmed
from apps.ratemaking.result import SECTIONS
from apps.workbench.inputs import area_inputs, offers, own_inputs
from apps.workbench.pages import filing_page, standing_of
from apps.workbench.views.writing import writing_context


@require_safe
def summary(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    if (run := standing.run) is None:
        return filing_page(request, standing, "summary")
    result = run.result
    rates = next((s for s in result.schedules if s.lists_a_class), None)
    bills = [s for s in result.schedules if s.section == "bills" and not s.detail]
    return filing_page(
        request,
        standing,
        "summary",
        headlines=headlines(result),
        tables=[draw(schedule, result) for schedule in (rates, *bills[:1]) if schedule],
        findings=dict(Counter(finding.severity for finding in result.findings)),
    )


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
        problems=case_problems(standing.case),
    )


@require_safe
def section(request: HttpRequest, docket: str, section: str) -> HttpResponse:
    standing = standing_of(request, docket)
    if section not in SECTIONS:
        raise Http404
    run = standing.run
    tables = (
        [draw(s, run.result) for s in run.result.schedules if s.section == section] if run else []
    )
    return filing_page(request, standing, "section", tables=tables)


@require_safe
def checks(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    inherited = [] if standing.filing.locked else unconfirmed(standing.case.filing)
    return filing_page(request, standing, "checks", unconfirmed=inherited)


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
