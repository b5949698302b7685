"""Following a number down to its inputs."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import NoReverseMatch
from django.views.decorators.http import require_safe

from apps.core.admin.pages import staff
from apps.documents.pages.explanation import explain
from apps.ratemaking.problems import Ref
from apps.tariffs.models import Area
from apps.workbench.pages import filing_page, standing_of
from apps.workbench.sources import form_url, who_entered


@require_safe
def figure(request: HttpRequest, docket: str, key: str) -> HttpResponse:
    standing = standing_of(request, docket)
    if standing.run is None or key not in standing.run.result.figures:
        raise Http404("The filing has no such figure.")
    explanation = explain(standing.run.result, key)
    source = explanation.figure.source
    entered = source and who_entered(standing.filing.area, source, standing.run.read_at)
    return filing_page(request, standing, "figure", explanation=explanation, entered=entered)


@require_safe
def source(request: HttpRequest, area: str) -> HttpResponse:
    staff(request, "filings.view_filing")
    table: Any = request.GET.get("table", "")
    ref = Ref(table, tuple(request.GET.getlist("key")), request.GET.get("field", ""))
    try:
        return redirect(form_url(get_object_or_404(Area, code=area), ref))
    except (ValidationError, ValueError, NoReverseMatch):
        raise Http404("There is no such input.") from None
