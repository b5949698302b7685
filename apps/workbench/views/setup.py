"""A new service area, step by step; afterwards, the index of its inputs."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from apps.core.admin.forms import RecordForm
from apps.core.admin.pages import refusals, staff, staff_page
from apps.core.signals import input_changed
from apps.deferrals.services.gas import set_up_gas
from apps.determinants.models import DeterminantSet
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.ratemaking.dates import Month
from apps.tariffs.models import Area, Order
from apps.workbench.gas_form import GasSetupForm
from apps.workbench.grids.shapes import AREA_TABLES
from apps.workbench.inputs import admin_url
from apps.workbench.pages import filing_behind, framed_page, way_back

STEPS = {
    "area": "The utility",
    "classes": "Rate classes",
    "tariff": "Today’s tariff",
    "determinants": "Billing determinants",
    "filing": "The first filing",
}
_TO_SET_UP_GAS = "tariffs.change_area", "deferrals.add_account", "deferrals.add_ledgerentry"


def _form(request: HttpRequest, blank: Any, *fields: str) -> Any:
    form = forms.modelform_factory(type(blank), RecordForm, fields=fields)
    if request.method == "POST":
        staff(request, f"{blank._meta.app_label}.add_{blank._meta.model_name}")
    return form(request.POST if request.method == "POST" else None, instance=blank)


@require_http_methods(["GET", "POST"])
def new_area(request: HttpRequest) -> HttpResponse:
    staff(request, "tariffs.add_area")
    form = _form(request, Area(), "utility", "name", "code", "regulator", "unit", "contact")
    if form.is_valid():
        return redirect(form.save().setup_url)
    return staff_page(
        request, "setup", "Set up a service area", steps=STEPS, step="area", form=form
    )


def _next_step(area: Area) -> str:
    if not area.classes.exists():
        return "classes"
    if area.filings.exists():
        return ""
    if not area.orders.filter(sealed=True).exists():
        return "tariff"
    return "filing" if area.determinant_sets.filter(rows__isnull=False).exists() else "determinants"


@require_http_methods(["GET", "POST"])
@transaction.atomic
def area(request: HttpRequest, area: str) -> HttpResponse:
    staff(request, "tariffs.view_area")
    found = get_object_or_404(Area, code=area)
    if request.method == "POST":
        found.lock()
    step, form = _next_step(found), None
    begun: Order | DeterminantSet | None = None
    if step == "tariff" and not (begun := found.orders.first()):
        blank = Order(area=found, status="proposed", complete=True)
        form = _form(request, blank, "docket", "effective", "decided")
    elif step == "determinants" and not (begun := found.determinant_sets.first()):
        form = _form(request, DeterminantSet(area=found), "name")
    if form and form.is_valid():
        return redirect(f"{form.save().grid_url}?next={found.setup_url}")
    determinants = list(found.determinant_sets.all())
    chosen = {"determinants": determinants[0].pk} if determinants else {}
    return staff_page(
        request,
        "setup",
        found.name,
        area=found,
        steps=STEPS,
        step=step,
        form=form,
        begun=begun,
        seasons=[
            (each, each.to_record().seasons, admin_url(each, next=found.setup_url))
            for each in (found.classes.all() if step == "tariff" else ())
        ],
        new_filing=admin_url(Filing, "add", area=found.pk, **chosen),
        tables={
            shape.title: reverse("workbench:area_grid", args=[area, name])
            for name, shape in AREA_TABLES.items()
        },
        named={
            "Billing determinants": determinants,
            "Typical profile": found.profiles.all(),
            "Cost study": found.studies.all(),
        },
    )


@require_http_methods(["GET", "POST"])
@transaction.atomic
def gas(request: HttpRequest, area: str) -> HttpResponse:
    is_sent = request.method == "POST"
    user = staff(request, "tariffs.view_area", *(_TO_SET_UP_GAS if is_sent else ()))
    found = get_object_or_404(Area, code=area)
    filing, back = filing_behind(request, found), way_back(request) or found.setup_url
    form = GasSetupForm(
        request.POST if is_sent else None,
        area=area_data(found, found.filings.none()),
        effective=Month.of(filing.effective) if filing and filing.parts("gas_supply") else None,
    )
    if form.is_valid():
        with refusals(form):
            price, entries = form.cleaned_data["gas_price"], form.brought_forward()
            set_up_gas(area=found, gas_price=price, brought_forward=entries)
            input_changed.send(Area, record=found, user=user)
            messages.success(request, f"Saved: the price of gas and the gas accounts of {found}.")
            return redirect(back)
    return framed_page(
        request,
        filing,
        "gas_setup",
        "The price of gas",
        owner=found,
        form=form,
        back=back,
        may_save=user.has_perms(_TO_SET_UP_GAS),
    )
