"""Submitting a filing for review, and reviewing it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_POST

from apps.core.admin.pages import refusals, staff
from apps.filings.services import review as reviews
from apps.workbench.forms import ReviewForm
from apps.workbench.pages import filing_page, standing_of


@require_POST
def submit(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    with refusals(request):
        reviews.submit(filing=filing, seen=request.POST.get("seen", ""), user=user)
        messages.success(request, f"{docket} is in review. An edit will reopen it.")
    return redirect(filing.staff_url)


@require_http_methods(["GET", "POST"])
def review(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.review_filing"), standing_of(request, docket)
    run, filing = standing.run, standing.filing
    refusal = standing.obstacle or reviews.cannot_review(standing, user)
    if standing.is_reviewed or refusal or run is None:
        messages.error(request, refusal or "These results have already been accepted.")
        return redirect(filing.staff_url)
    # A reason given in an earlier round is offered again for the same warning.
    earlier = filing.reviews.filter(outcome="accepted").first()
    form = ReviewForm(
        request.POST or None,
        initial={"seen": run.fingerprint},
        warnings=run.result.warnings,
        earlier=dict(earlier.reasons) if earlier else {},
    )
    if form.is_valid():
        with refusals(request):
            reviews.finish(filing=filing, user=user, **form.verdict)
            outcome = "accepted, and can be filed" if form.verdict["accept"] else "returned"
            messages.success(request, f"{docket} is {outcome}.")
            if form.verdict["accept"] and user.has_perm("filings.file_filing"):
                return redirect("workbench:file", docket)
        return redirect(filing.staff_url)
    return filing_page(request, standing, "review", form=form, is_form=True)
