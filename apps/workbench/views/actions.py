"""What staff do to a filing."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods, require_POST

from apps.core.errors import RefusedError
from apps.filings.services import documents, lifecycle, runs
from apps.workbench.forms import ApproveForm, FileForm
from apps.workbench.pages import filing_page, staff, standing_of


@require_POST
def recompute(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    try:
        runs.request_recompute(filing=filing, user=user)
    except RefusedError as error:
        messages.error(request, str(error))
    back = request.POST.get("next", "")
    is_ours = back.startswith(filing.staff_url) and url_has_allowed_host_and_scheme(back, None)
    return redirect(back if is_ours else filing.staff_url)


@require_POST
def retry_documents(request: HttpRequest, docket: str) -> HttpResponse:
    user, filing = staff(request, "filings.change_filing"), standing_of(request, docket).filing
    documents.retry_documents(filing=filing, user=user)
    return redirect(filing.staff_url)


@require_http_methods(["GET", "POST"])
def file(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.file_filing"), standing_of(request, docket)
    initial = {"reviewed": standing.run.fingerprint if standing.run else ""}
    form = FileForm(request.POST or None, initial=initial)
    if form.is_valid():
        try:
            lifecycle.file(filing=standing.filing, user=user, **form.cleaned_data)
        except RefusedError as error:
            messages.error(request, str(error))
        else:
            messages.success(request, f"{docket} is filed, and now has a public page.")
        return redirect(standing.filing.staff_url)
    return filing_page(request, standing, "file", form=form, is_form=True)


@require_http_methods(["GET", "POST"])
def approve(request: HttpRequest, docket: str) -> HttpResponse:
    user = staff(request, "filings.approve_filing")
    standing = standing_of(request, docket)
    form = ApproveForm(request.POST or None)
    if form.is_valid():
        decided, interim = form.cleaned_data["decided"], form.cleaned_data["status"] == "interim"
        try:
            lifecycle.approve(filing=standing.filing, decided=decided, interim=interim, user=user)
        except RefusedError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"{docket} is approved, and its order is part of the tariff.")
            return redirect(standing.filing.staff_url)
    return filing_page(request, standing, "approve", form=form, is_form=True)
