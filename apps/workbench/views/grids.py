"""The pages on which a table of inputs is edited or pasted."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods

from apps.core.admin.pages import return_url, staff, staff_page
from apps.core.errors import RefusedError
from apps.determinants.models import DeterminantSet, Profile
from apps.filings.models import Filing
from apps.tables.errors import SHOWN, Fault, ReadError
from apps.tariffs.models import Area, Order
from apps.workbench import grids
from apps.workbench.inputs import admin_url


@require_http_methods(["GET", "POST"])
def _edit(request: HttpRequest, grid: grids.Grid, back: str) -> HttpResponse:
    meta, owner, back = grid.model._meta, grid.owner, return_url(request, back)
    user = staff(request, f"{meta.app_label}.view_{meta.model_name}")
    if request.method == "POST":
        staff(request, *grid.permissions)
    faults: tuple[Fault, ...] = ()
    if owner.locked:
        messages.error(request, owner.locked)
        return redirect(back)
    version = grid.version
    if request.method == "POST":
        try:
            with transaction.atomic():
                text, seen = request.POST.get("rows", ""), request.POST.get("_version", "")
                grid.save(text, version=seen, user=user)
        except ReadError as error:
            faults = error.faults
        except RefusedError as error:
            faults = (Fault(None, str(error)),)
        else:
            messages.success(request, f"Saved: {grid.shape.title.lower()} of {owner}.")
            if isinstance(owner, Order) and "in_force" in request.POST:
                back = (
                    f"{reverse('workbench:in_force', args=[owner.pk])}?{urlencode({'next': back})}"
                )
            return redirect(back)
    choices = {column.name: list(column.choices) for column in grid.shape.columns if column.choices}
    marks = [[each.place.row, each.place.column] for each in faults if each.place]
    return staff_page(
        request,
        "grid",
        grid.shape.title,
        grid=grid,
        text=request.POST.get("rows", grid.text),
        version=version,
        faults=faults[:SHOWN],
        choices=choices,
        settings={
            "choices": choices | {name: list(grid.classes) for name in ("class", "classes")},
            "marks": marks,
            "units": {c.name: c.units for c in grid.columns if c.units},
            "key": [
                c.name for c in grid.shape.columns if {c.key, f"{c.key}_id"} & set(grid.shape.key)
            ],
        },
        may_save=user.has_perms(grid.permissions),
        is_order=isinstance(owner, Order),
        back=back,
    )


def order(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Order, pk=pk)
    return _edit(request, grids.Grid(grids.CHARGES, owner), admin_url(owner))


def filing(request: HttpRequest, docket: str) -> HttpResponse:
    owner = get_object_or_404(Filing, docket=docket)
    return _edit(request, grids.Grid(grids.CHARGES, owner), owner.staff_url)


def determinants(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(DeterminantSet, pk=pk)
    return _edit(request, grids.Grid(grids.DETERMINANTS, owner), admin_url(owner))


def profile(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Profile, pk=pk)
    return _edit(request, grids.Grid(grids.PROFILE, owner), admin_url(owner))


def area_table(request: HttpRequest, area: str, table: str) -> HttpResponse:
    if table not in grids.AREA_TABLES:
        raise Http404
    owner = get_object_or_404(Area, code=area)
    return _edit(request, grids.Grid(grids.AREA_TABLES[table], owner), owner.setup_url)
