"""What staff do to a filing."""

from collections.abc import Callable
from dataclasses import dataclass

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from apps.core.admin.pages import refusals, return_url, staff
from apps.core.errors import RefusedError
from apps.documents.pages.disclosure import disclosed
from apps.filings.models import Filing
from apps.filings.restoring import restorations
from apps.filings.services import copies, documents, lifecycle, runs
from apps.ratemaking.publishing import few_customers, published
from apps.workbench.findings import kinds_of
from apps.workbench.forms import AmendForm, FileForm
from apps.workbench.pages import filing_page, form_page, standing_of


@require_POST
def recompute(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    with refusals(request):
        runs.request_recompute(filing=filing, user=user)
    return redirect(return_url(request, filing.staff_url))


@require_POST
def retry_documents(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    documents.retry_documents(filing=filing, user=user)
    return redirect(filing.staff_url)


@require_http_methods(["GET", "POST"])
def file(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.file_filing"), standing_of(request, docket)
    initial = {"reviewed": standing.run.fingerprint if standing.run else ""}
    run = standing.run if standing.is_reviewed else None
    few = list(few_customers(run.case)) if run else []
    form = FileForm(request.POST or None, initial=initial, few=few)
    if form.is_valid():
        with refusals(request):
            said = {name: form.cleaned_data[name] for name in ("filed", "reviewed")}
            lifecycle.file(filing=standing.filing, user=user, **said)
            messages.success(request, f"{docket} is filed, and now has a public page.")
        return redirect(standing.filing.staff_url)
    kinds = kinds_of(standing.run.result.findings if standing.run else ())
    public = list(disclosed(published(run.case, run.result))) if run else []
    return filing_page(
        request, standing, "file", form=form, is_form=True, kinds=kinds, public=public
    )


@require_POST
def confirm_inputs(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    with refusals(request):
        lifecycle.confirm_inputs(filing=filing, keys=request.POST.getlist("key"), user=user)
    return redirect(return_url(request, reverse("workbench:checks", args=[docket])))


def _amend(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.change_filing"), standing_of(request, docket)
    form = AmendForm(request.POST or None)
    if form.is_valid():
        with refusals(form):
            lifecycle.amend(filing=standing.filing, user=user, **form.cleaned_data)
            return redirect(standing.filing.staff_url)
    effect = (
        "The filing becomes a draft again, to be reviewed and filed as its next revision. "
        "Earlier revisions stay public."
    )
    return form_page(request, standing, form, "Amend the filing", effect, "Start an amendment")


@dataclass(frozen=True, slots=True)
class Step:
    button: str
    effect: str
    permission: str
    take: Callable[[Filing, User], Filing | None]  # returns the filing to show next, if another
    details: Callable[[Filing], list[str]] = lambda filing: []  # what it will do to this one


STEPS = {
    "abandon": Step(
        "Abandon this revision",
        "The filing’s settings, cost study, billing determinants and profiles go back to those of "
        "its last revision. Ledger entries, gas purchases and interest rates stay as they are.",
        "change_filing",
        lambda filing, user: lifecycle.abandon_amendment(filing=filing, user=user),
        lambda filing: [each.description for each in restorations(filing)],
    ),
    "withdraw": Step(
        "Withdraw the filing",
        "It stays public, marked as withdrawn, and can never be approved or amended.",
        "file_filing",
        lambda filing, user: lifecycle.withdraw(filing=filing),
    ),
    "adopt": Step(
        "Adopt this scenario",
        "Its inputs replace those of the draft that it was copied from, including any changed "
        "there since.",
        "change_filing",
        lambda filing, user: copies.adopt_scenario(scenario=filing, user=user),
    ),
}


@require_http_methods(["GET", "POST"])
def step(request: HttpRequest, docket: str, name: str) -> HttpResponse:
    """A step that needs nothing but confirming."""
    if name == "amend":
        return _amend(request, docket)
    if name not in STEPS:
        raise Http404
    user, standing = (
        staff(request, f"filings.{STEPS[name].permission}"),
        standing_of(request, docket),
    )
    if request.method == "GET":
        context = {"step": STEPS[name], "details": STEPS[name].details(standing.filing)}
        return filing_page(request, standing, "confirm", is_form=True, **context)
    try:
        return redirect((STEPS[name].take(standing.filing, user) or standing.filing).staff_url)
    except RefusedError as error:
        messages.error(request, str(error))
        return redirect(standing.filing.staff_url)
