"""The results as they would be with what is being typed. It stores nothing."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from secrets import token_hex

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from apps.documents.pages.effects import effects
from apps.filings.models import Filing
from apps.filings.selectors import data_for
from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.cases.case import Case, case_of
from apps.ratemaking.compute import compute
from apps.ratemaking.methods import METHODS
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result
from apps.tables.errors import ReadError
from apps.workbench.pages import standing_of
from apps.workbench.typed import with_typed


@lru_cache(maxsize=8)
def _saved(filing: Filing, *version: object) -> tuple[AreaData, Case, Result | None]:
    """Read once for each open page, and again whenever the draft has been recomputed."""
    data = data_for(filing)
    case = case_of(data, filing.docket)
    try:
        return data, case, compute(case)
    except CaseError:
        return data, case, None


def previewed(
    request: HttpRequest, filing: Filing, change: Callable[[AreaData], AreaData]
) -> HttpResponse:
    page = request.POST.get("_page") or token_hex()
    data, saved, base = _saved(filing, page, filing.runs.values_list("pk", flat=True).first())
    context: dict[str, object] = {"base": "Saved"}
    try:
        case = case_of(canonical(change(data)), filing.docket)
        context["effects"] = effects(base, base if base and case == saved else compute(case))
    except CaseError as error:
        context["problems"] = [each.message for each in error.problems]
    except ReadError as error:
        context["problems"] = error.faults
    return render(request, "workbench/preview.html", context)


@require_POST
def of_form(request: HttpRequest, docket: str) -> HttpResponse:
    filing = standing_of(request, docket).filing
    part, pk = request.GET.get("part", ""), request.GET.get("id", "")
    if filing.locked or part not in ("", *(each.name for each in METHODS)):
        raise Http404
    saved = [str(each.pk) for each in filing.parts(part)] if part else []
    place = saved.index(pk) if pk in saved else None

    def change(data: AreaData) -> AreaData:
        filings = (
            with_typed(each, filing, part, place, request.POST) if each.docket == docket else each
            for each in data.filings
        )
        return replace(data, filings=tuple(filings))

    return previewed(request, filing, change)
