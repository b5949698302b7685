"""Approved rates on any date, and each charge's history."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from apps.core.files import download
from apps.core.models import Rendering
from apps.documents.pages.corrections import corrections_of, no_longer_standing
from apps.documents.parts.charts import history_chart
from apps.documents.parts.phrases import charge_in_words
from apps.filings.public import public_areas
from apps.portal.forms import AsOfForm, OnForm
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import approved, billed_on, statuses, tariff_on
from apps.ratemaking.tariff.listing import unknown_charge
from apps.ratemaking.tariff.naming import condition_words
from apps.ratemaking.tariff.timeline import timeline
from apps.tariffs.books import request_book
from apps.tariffs.models import Area
from apps.tariffs.selectors import approved_data


def _chosen(form: AsOfForm, field: str) -> date | None:
    return form.cleaned_data.get(field) if form.is_valid() else None


def _query(on: date, as_of: date | None, *, billed: bool) -> str:
    """What the page was asked, for its links to the same rates in other forms."""
    asked = {"on": on, "as_of": as_of, "billed": billed and "true"}
    return urlencode({name: value for name, value in asked.items() if value})


def _conditions(data: AreaData, charge: Charge) -> str:
    return ", ".join(condition_words(data.area, *each) for each in charge.conditions.items())


@require_safe
def areas(request: HttpRequest) -> HttpResponse:
    with_rates = Area.objects.filter(orders__sealed=True).distinct()
    return render(request, "portal/areas.html", {"areas": with_rates})


@require_safe
def on_a_date(request: HttpRequest, area: str) -> HttpResponse:
    found, today = get_object_or_404(public_areas(), code=area), timezone.localdate()
    form = OnForm({"on": str(today), **request.GET.dict()})
    data, on, as_of = approved_data(found), _chosen(form, "on") or today, _chosen(form, "as_of")
    billed = bool(_chosen(form, "billed"))
    fold = billed_on if billed else tariff_on
    tariff = fold(data.classes, data.orders, on, as_of)
    in_force = {charge.order for charge in tariff.charges}
    waiting = [each for each in data.orders if each.docket in in_force and each.implemented_on > on]
    status = statuses(approved(data.orders, as_of))
    classes: list[Any] = [
        (each, [(c, charge_in_words(c), status[c.order], _conditions(data, c)) for c in charges])
        for each in data.classes
        if (charges := tariff.of_class(each.code))
    ]
    context = {"area": found, "form": form, "on": on, "as_of": as_of, "classes": classes}
    context["query"] = _query(on, as_of, billed=billed)
    told = corrections_of(data)
    context |= {"corrections": told, "past_corrections": no_longer_standing(told)}
    return render(request, "portal/rates.html", context | {"waiting": waiting})


@require_safe
def history(request: HttpRequest, area: str, rate_class: str, code: str) -> HttpResponse:
    found, form = get_object_or_404(public_areas(), code=area), AsOfForm(request.GET)
    data = approved_data(found)
    if unknown_charge(data, rate_class, code):
        raise Http404
    spells = timeline(data, rate_class, code, _chosen(form, "as_of"))
    context = {
        "area": found,
        "form": form,
        "rate_class": data.rate_class(rate_class),
        "label": spells[-1].charge.block_label if spells else code,
        "spells": [(spell, charge_in_words(spell.charge)) for spell in reversed(spells)],
        "chart": history_chart(spells),
    }
    return render(request, "portal/history.html", context)


@require_safe
def book(request: HttpRequest, area: str) -> HttpResponseBase:
    """The PDF, or until a worker has made it, a page that keeps asking."""
    found, form = get_object_or_404(public_areas(), code=area), OnForm(request.GET)
    on = _chosen(form, "on") or timezone.localdate()
    as_of, billed = _chosen(form, "as_of"), bool(_chosen(form, "billed"))
    outcome = None if form.errors else request_book(area=found, on=on, as_of=as_of, billed=billed)
    if outcome is None:
        raise Http404
    if isinstance(outcome, Rendering):
        kind = "-as-billed" * billed + (f"-as-known-{as_of}" if as_of else "")
        return download(outcome, f"{area}-tariff-{on}{kind}.pdf")
    context = {"area": found, "on": on, "job": outcome, "query": _query(on, as_of, billed=billed)}
    return render(request, "portal/waiting.html", context, status=202 if outcome.is_active else 503)
