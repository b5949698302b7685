"""The pages on which a table of inputs is edited or pasted."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods

from apps.core.admin.pages import staff
from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.determinants.models import DeterminantSet, Profile, Study
from apps.filings.models import Filing
from apps.filings.services import copies
from apps.ratemaking.dates import next_year
from apps.tables.errors import SHOWN, Fault, ReadError
from apps.tariffs.models import Area, Order
from apps.workbench.forms import NameForm
from apps.workbench.grids import shapes
from apps.workbench.grids.grid import Grid
from apps.workbench.grids.last_year import earlier_than, last_year
from apps.workbench.grids.merging import ClashError
from apps.workbench.grids.pasting import Paste
from apps.workbench.inputs import admin_url
from apps.workbench.pages import filing_behind, framed_page, way_back
from apps.workbench.views.preview import previewed

_NAMED: dict[str, tuple[Any, shapes.Shape]] = {
    "determinants": (DeterminantSet, shapes.DETERMINANTS),
    "profile": (Profile, shapes.PROFILE),
}


def _pasted(request: HttpRequest, grid: Grid) -> JsonResponse:
    try:
        if not (paste := Paste(grid, request.POST.get("block", ""))).has_headings:
            return JsonResponse({})
        rows, said = paste.into(request.POST.get("rows", ""))
    except (ValueError, ReadError) as error:
        return JsonResponse({"said": f"{error} Nothing was pasted."})
    return JsonResponse({"rows": rows, "said": said})


@require_http_methods(["GET", "POST"])
def _edit(
    request: HttpRequest,
    grid: Grid,
    back: str,
    *,
    save: Callable[..., None] | None = None,
    like: Any = None,
    **context: Any,
) -> HttpResponse:
    """A new owner starts `like` another, and stands in for that one in the preview."""
    meta, owner, back = grid.model._meta, grid.owner, way_back(request) or back
    user = staff(request, f"{meta.app_label}.view_{meta.model_name}")
    filing, text = filing_behind(request, owner), request.POST.get("rows", "")
    if request.POST.get("action") == "paste":
        return _pasted(request, grid)
    if request.POST.get("action") == "preview" and filing:
        return previewed(
            request, filing, lambda data: Grid(grid.shape, like or owner).applied(text, data)
        )
    if request.method == "POST":
        staff(request, *grid.permissions)
    if owner.locked and request.method != "POST":
        messages.error(request, owner.locked)
        return redirect(back)
    # The version is read before the rows, so that a save between the two is not lost.
    version, faults = request.POST.get("_version", "") or grid.version, tuple[Fault, ...]()
    shown = SHOWN
    if request.method == "POST":
        try:
            (save or grid.save)(text, version=request.POST.get("_version", ""), user=user)
        except ClashError as clash:
            text, version, shown = clash.text, clash.version, len(clash.sentences)
            faults = tuple(Fault(None, each) for each in clash.sentences)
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
    earlier, shape = last_year(grid, like), grid.shape
    is_previewed = shape.table or isinstance(owner, Filing)
    return framed_page(
        request,
        filing,
        "grid",
        shape.title,
        grid=grid,
        text=text if request.method == "POST" else (Grid(shape, like) if like else grid).text,
        version=version,
        faults=faults[:shown],
        last_year=earlier,
        settings={
            "headings": [each.for_script for each in grid.sheet.headings],
            "marks": [[each.place.row, each.place.column] for each in faults if each.place],
            "isSaved": not faults,
            "isMonthly": shape.table in ("purchases", "throughput", "interest"),
            "summedBy": shape.summed_by,
            "hasRowTotals": shape.across in ("month", "class"),
            "lastYear": earlier and {"rows": earlier.rows, "starters": earlier.starters},
        },
        may_save=user.has_perms(grid.permissions),
        is_order=isinstance(owner, Order),
        preview_url=request.get_full_path()
        if filing and is_previewed and not filing.locked
        else "",
        back=back,
        **context,
    )


def order(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Order, pk=pk)
    return _edit(request, Grid(shapes.CHARGES, owner), admin_url(owner))


def filing(request: HttpRequest, docket: str) -> HttpResponse:
    owner = get_object_or_404(Filing, docket=docket)
    return _edit(request, Grid(shapes.CHARGES, owner), owner.staff_url)


def determinants(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(DeterminantSet, pk=pk)
    return _edit(request, Grid(shapes.DETERMINANTS, owner), admin_url(owner))


def profile(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Profile, pk=pk)
    return _edit(request, Grid(shapes.PROFILE, owner), admin_url(owner))


def study(request: HttpRequest, pk: int, table: str) -> HttpResponse:
    if table not in shapes.STUDY_TABLES:
        raise Http404
    owner = get_object_or_404(Study, pk=pk)
    siblings = {
        shape.title: reverse("workbench:study_grid", args=[pk, name])
        for name, shape in shapes.STUDY_TABLES.items()
    }
    grid = Grid(shapes.STUDY_TABLES[table], owner)
    return _edit(request, grid, admin_url(owner), siblings=siblings)


def area_table(request: HttpRequest, area: str, table: str) -> HttpResponse:
    if table not in shapes.AREA_TABLES:
        raise Http404
    owner = get_object_or_404(Area, code=area)
    return _edit(request, Grid(shapes.AREA_TABLES[table], owner), owner.setup_url)


def new(request: HttpRequest, area: str, kind: str) -> HttpResponse:
    """A set or a profile, which exists once its rows do. A draft that it is for takes the set."""
    if kind not in _NAMED:
        raise Http404
    (model, shape), found = _NAMED[kind], get_object_or_404(Area, code=area)
    staff(request, f"determinants.add_{model._meta.model_name}")
    owner = model(area=found)
    draft = filing_behind(request, owner) if model is DeterminantSet else None
    draft = (
        draft
        if draft and not draft.locked and request.user.has_perm("filings.change_filing")
        else None
    )
    like = draft.determinants if draft else None
    last = like or earlier_than(owner)
    name = next_year(last.name) if last and next_year(last.name) != last.name else ""
    form = NameForm(
        request.POST or None, initial={"name": name}, taken=model.objects.filter(area=found)
    )
    grid = Grid(shape, owner)

    @transaction.atomic
    @one_save()
    def save(text: str, *, version: str, user: Any) -> None:
        found.lock()
        grid.read(text)
        if not form.is_valid():
            raise RefusedError("It needs a name of its own.")
        owner.name = form.cleaned_data["name"]
        owner.save()
        grid.save(text, version=grid.version, user=user)
        if draft and isinstance(owner, DeterminantSet):
            copies.use_determinants(filing=draft, chosen=owner, user=user)

    return _edit(
        request, grid, found.setup_url, save=save, like=like, name_form=form, used_by=draft
    )
