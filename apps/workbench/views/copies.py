"""Scenarios, and the next filing in a series."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_safe

from apps.core.admin.pages import refusals, staff
from apps.documents.pages.differences import compare
from apps.filings.selectors import Standing
from apps.filings.series import changes_since
from apps.filings.services import copies
from apps.workbench.forms import NameForm, NextFilingForm, ScenarioForm
from apps.workbench.pages import filing_page, form_page, standing_of


@require_http_methods(["GET", "POST"])
def scenarios(request: HttpRequest, docket: str) -> HttpResponse:
    standing, form = standing_of(request, docket), ScenarioForm(request.POST or None)
    if form.is_valid():
        user = staff(request, "filings.add_filing")
        with refusals(form):
            made = copies.make_scenario(filing=standing.filing, user=user, **form.cleaned_data)
            messages.success(request, "This is a copy. Change its inputs, then compare.")
            return redirect("workbench:inputs", made.docket)
    base = standing.filing.scenario_of or standing.filing
    context = {"form": form, "base": base, "scenarios": base.scenarios.order_by("id")}
    if standing.filing != base and standing.run and (other := Standing(base)).run:
        sides = (other.run.case, other.run.result), (standing.run.case, standing.run.result)
        context |= {"comparison": compare(*sides), "sides": (base.docket, docket)}
        context["base_is_stale"] = other.is_stale
    return filing_page(request, standing, "scenarios", **context)


@require_safe
def changes(request: HttpRequest, docket: str, number: int) -> HttpResponse:
    """From a revision to the filing as it now stands."""
    standing = standing_of(request, docket)
    earlier = get_object_or_404(standing.filing.revisions, number=number)
    run = standing.run or earlier.run
    comparison = compare((earlier.run.case, earlier.run.result), (run.case, run.result))
    sides = str(earlier), str(getattr(run, "revision", "This draft"))
    return filing_page(request, standing, "changes", comparison=comparison, sides=sides)


@require_http_methods(["GET", "POST"])
def start_next(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.add_filing"), standing_of(request, docket)
    form = NextFilingForm(request.POST or None, last=standing.case.filing)
    if form.is_valid():
        with refusals(form):
            made, _ = copies.start_next(filing=standing.filing, user=user, **form.cleaned_data)
            return redirect(made.staff_url)
    notes = changes_since(standing.filing)
    return filing_page(request, standing, "next", form=form, notes=notes, is_form=True)


@require_http_methods(["GET", "POST"])
def copy_study(request: HttpRequest, docket: str) -> HttpResponse:
    user = staff(request, "filings.change_costofservice", "determinants.add_study")
    standing = standing_of(request, docket)
    filing = standing.filing
    if not filing.parts("cost_of_service"):
        return redirect("workbench:inputs", docket)
    form = NameForm(request.POST or None, taken=filing.area.studies.all())
    if form.is_valid():
        with refusals(form):
            copies.use_copy_of_study(filing=filing, user=user, **form.cleaned_data)
            return redirect("workbench:inputs", docket)
    effect = (
        f"{docket} will use the copy. Other filings and scenarios keep "
        f"{filing.cost_of_service.study}, so the two can differ."
    )
    return form_page(request, standing, form, "Copy the study", effect, "Copy")
