"""Filings as they were filed. Nothing here reads a draft."""

from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from apps.documents.pages.corrections import no_longer_standing
from apps.documents.pages.differences import compare
from apps.documents.pages.explanation import explain
from apps.documents.pages.headlines import headlines
from apps.documents.pages.overview import Overview, overview
from apps.documents.pages.sections import section_tables
from apps.filings.filters import PortalFilter
from apps.filings.models import Decision, Document, Revision
from apps.filings.public import public_filings, published
from apps.filings.public_standing import standing_of
from apps.filings.selectors import Standing
from apps.portal.standing import where_it_stands
from apps.portal.views.frame import CHANGES, RESULTS, SUMMARY, TRY, frame, revision_of
from apps.portal.views.what_if import ASK
from apps.portal.what_if.baseline import baseline_of, name_of
from apps.ratemaking.result import SECTIONS
from apps.tariffs.models import Area


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    search = PortalFilter(request.GET, public_filings().prefetch_related(None))
    areas = Area.objects.filter(filings__revisions__isnull=False).distinct()
    search.form.fields["area"].queryset = areas
    found = search.qs if search.is_valid() else search.queryset.none()
    if text := search.form.cleaned_data.get("q"):  # a docket before the filings that cite it
        found = found.alias(is_named=Q(docket__icontains=text))
        found = found.order_by("-is_named", *found.query.order_by)
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    disclaimers = dict.fromkeys(each.area.disclaimer for each in page if each.area.disclaimer)
    context = {"form": search.form, "page": page, "disclaimers": list(disclaimers)}
    context["standings"] = [standing_of(each) for each in page]
    return render(request, "portal/home.html", context)


@require_safe
def filing(request: HttpRequest, docket: str, number: int | None = None) -> HttpResponse:
    revision = revision_of(docket, number)
    context, result = frame(revision, SUMMARY), revision.run.result
    found, standing = context["filing"], context["standing"]
    is_pending = standing.status == "filed" and context["is_latest"] and not revision.decision
    application, told = _application(revision), _overview(revision, is_pending=is_pending)
    own = {"filing": found.docket} if standing.status != "withdrawn" else {}
    own |= {"rate_class": result.impact.rate_class} if result.impact else {}
    context |= {
        "application": application,
        "asked": told if application == revision else application and _overview(application),
        "overview": told,
        "is_pending": is_pending,
        "where_it_stands": where_it_stands(standing),
        "past_corrections": no_longer_standing(context["corrections"]),
        "headlines": headlines(result),
        "calculator_query": urlencode(own) if result.charges else None,
        "groups": published(found),
        "pending": found.locked and Standing(found).active_jobs,
    }
    return render(request, "portal/summary.html", context)


def _application(revision: Revision) -> Revision | None:
    """The revision that says what was asked. A rate order's figures are the regulator's."""
    if not revision.decision:
        return revision
    earlier = Revision.objects.filter(filing=revision.filing_id, number__lt=revision.number)
    return earlier.filter(decision=None).select_related("run").first()


def _overview(revision: Revision, *, is_pending: bool = False) -> Overview:
    return overview(revision.run.case, revision.run.result, is_pending=is_pending)


@require_safe
def section(request: HttpRequest, docket: str, number: int, section: str) -> HttpResponse:
    revision = revision_of(docket, number)
    if not (tables := section_tables(revision.run.result, section)):
        raise Http404
    context = {"tables": tables, "section": SECTIONS.get(section)}  # type: ignore[call-overload]
    return render(request, "portal/section.html", frame(revision, RESULTS) | context)


@require_safe
def figure(request: HttpRequest, docket: str, number: int, key: str) -> HttpResponse:
    revision = revision_of(docket, number)
    if key not in revision.run.result.figures:
        raise Http404
    explanation = explain(revision.run.result, key)
    context = frame(revision, RESULTS)
    context["explanation"] = explanation
    given = (explanation.same_as or explanation).figure
    baseline = baseline_of(revision.run) if given.source else None
    if baseline and name_of(given.key) in baseline.assumptions:
        context["try_url"] = (
            f"{context['tabs'][TRY]}?{urlencode({ASK: name_of(given.key)}, safe='/')}"
        )
    return render(request, "portal/figure.html", context)


@require_safe
def changes(request: HttpRequest, docket: str, number: int) -> HttpResponse:
    before, after = revision_of(docket, number - 1), revision_of(docket, number)
    comparison = compare(*((each.run.case, each.run.result) for each in (before, after)))
    context = frame(after, CHANGES) | {"comparison": comparison, "sides": (before, after)}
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
