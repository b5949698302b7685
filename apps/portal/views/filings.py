"""Filings as they were filed. Nothing here reads a draft."""

from typing import Any

from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from apps.documents.pages.corrections import corrections_of
from apps.documents.pages.differences import compare
from apps.documents.pages.explanation import explain
from apps.documents.pages.headlines import headlines
from apps.documents.parts.tables import draw
from apps.filings.filters import FilingFilter
from apps.filings.models import Decision, Document, Revision
from apps.filings.public import public_filings, published
from apps.filings.selectors import Standing
from apps.ratemaking.result import SECTIONS
from apps.tariffs.models import Area
from apps.tariffs.selectors import approved_data


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    search = FilingFilter(request.GET, public_filings().prefetch_related(None))
    areas = Area.objects.filter(filings__revisions__isnull=False).distinct()
    search.form.fields["area"].queryset = areas
    found = search.qs if search.is_valid() else search.queryset.none()
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    disclaimers = dict.fromkeys(each.area.disclaimer for each in page if each.area.disclaimer)
    context = {"form": search.form, "page": page, "disclaimers": list(disclaimers)}
    return render(request, "portal/home.html", context)


def _revision(docket: str, number: int | None) -> Revision:
    revisions = Revision.objects.filter(filing__docket__iexact=docket).select_related("run")
    if found := (revisions if number is None else revisions.filter(number=number)).first():
        return found
    raise Http404


def _frame(revision: Revision) -> dict[str, Any]:
    filing = public_filings().get(pk=revision.filing_id)
    at = filing.docket, revision.number
    is_latest = revision == filing.revisions.all()[0]
    home, present = (
        reverse("portal:revision", args=at),
        {s.section for s in revision.run.result.schedules},
    )
    tabs = {"Summary": reverse("portal:filing", args=at[:1]) if is_latest else home}
    tabs |= {
        name: reverse("portal:section", args=[*at, key])
        for key, name in SECTIONS.items()
        if key in present
    }
    if revision.number > 1:
        tabs["What changed"] = reverse("portal:changes", args=at)
    return {
        "filing": filing,
        "revision": revision,
        "corrections": corrections_of(approved_data(filing.area), filing.docket),
        "is_latest": is_latest,
        "tabs": tabs,
        "figure_url": f"{home}figures/",
    }


@require_safe
def filing(request: HttpRequest, docket: str, number: int | None = None) -> HttpResponse:
    revision = _revision(docket, number)
    context, result = _frame(revision), revision.run.result
    summaries = (s for s in result.schedules if s.section == "bills" and not s.detail)
    context |= {
        "headlines": headlines(result),
        "groups": published(context["filing"]),
        "pending": context["filing"].locked and Standing(context["filing"]).active_jobs,
        "tables": [draw(schedule, result) for schedule in summaries][:1],
    }
    return render(request, "portal/summary.html", context)


@require_safe
def section(request: HttpRequest, docket: str, number: int, section: str) -> HttpResponse:
    revision = _revision(docket, number)
    result = revision.run.result
    if not (tables := [draw(s, result) for s in result.schedules if s.section == section]):
        raise Http404
    return render(request, "portal/section.html", _frame(revision) | {"tables": tables})


@require_safe
def figure(request: HttpRequest, docket: str, number: int, key: str) -> HttpResponse:
    revision = _revision(docket, number)
    if key not in revision.run.result.figures:
        raise Http404
    explanation = explain(revision.run.result, key)
    return render(request, "portal/figure.html", _frame(revision) | {"explanation": explanation})


@require_safe
def changes(request: HttpRequest, docket: str, number: int) -> HttpResponse:
    before, after = _revision(docket, number - 1), _revision(docket, number)
    comparison = compare(*((each.run.case, each.run.result) for each in (before, after)))
    context = _frame(after) | {"comparison": comparison, "sides": (before, after)}
    return render(request, "portal/changes.html", context)


@require_safe
def document(request: HttpRequest, docket: str, number: int, name: str) -> FileResponse:
    found = get_object_or_404(
        Document, run__revision__filing__docket=docket, run__revision__number=number, name=name
    )
    return found.download(docket)


@require_safe
def approved_document(request: HttpRequest, docket: str, name: str) -> FileResponse:
    current = Decision.objects.filter(filing__docket=docket, filing__status="approved")[:1]
    found = get_object_or_404(
        Document, run__in=list(current.values_list("run", flat=True)), name=name
    )
    return found.download(docket)
