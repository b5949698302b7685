"""What the regulator decided: approved as filed, or with changes."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from apps.core.admin.pages import refusals, staff
from apps.core.errors import RefusedError
from apps.documents.package.rate_order import side_by_side
from apps.filings.models import Filing, Run
from apps.filings.obstacles import obstacles_to
from apps.filings.outlook import Outlook
from apps.filings.selectors import applied_for, area_data
from apps.filings.services import approval, copies, lifecycle
from apps.ratemaking.cases.approval import effects_of
from apps.ratemaking.dates import long_date
from apps.ratemaking.tariff.fold import as_latest
from apps.tariffs.services import LateDecisionError
from apps.workbench.consequences import consequences, require_seen
from apps.workbench.decision_forms import ApproveForm, RateOrderForm, ReasonsForm, ReworkForm
from apps.workbench.pages import filing_page, form_page, staff_with_any, standing_of


def _shown(filing: Filing, run: Run) -> tuple[dict[str, Any], list[str]]:
    data = area_data(filing.area, filing.area.filings.none())
    order = as_latest(approval.order_for(filing, run, data, None, interim=False))
    effects = effects_of(run.case.filing, run.result, data, None)
    shown = consequences(Outlook(filing.area, filing.docket, data, order, effects))
    return shown, list(obstacles_to(run, data))


@require_http_methods(["GET", "POST"])
def approve(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.approve_filing"), standing_of(request, docket)
    filing, run = standing.filing, standing.run
    if filing.status != "filed" or run is None:
        return filing_page(request, standing, "approve", is_form=True)
    form, is_late = ApproveForm(request.POST or None), "implemented" in request.POST
    if form.is_valid():
        said = form.cleaned_data
        with refusals(form), transaction.atomic():
            filing.lock()
            if said["implemented"]:
                _implement_later(request, filing, said)
                return redirect("workbench:decision", docket)
            if said["revision"] in (None, run.revision.number):  # or approving says which it is
                require_seen(said["seen"], _shown(filing, run)[0])
            try:
                approval.approve(
                    filing=filing,
                    decided=said["decided"],
                    interim=said["status"] == "interim",
                    user=user,
                    revision=said["revision"],
                    reissued=said["reissued"],
                )
            except LateDecisionError:
                is_late = True
                raise
            messages.success(request, f"{docket} is approved, and its order is part of the tariff.")
            return redirect(filing.staff_url)
    shown, in_the_way = _shown(filing, run)
    form.show(seen=shown["seen"], is_late=is_late)
    form.initial["revision"] = run.revision.number
    context = {"outlook": shown, "obstacles": in_the_way, "is_late": is_late}
    return filing_page(request, standing, "approve", form=form, is_form=True, **context)


def _implement_later(request: HttpRequest, filing: Filing, said: Mapping[str, Any]) -> None:
    """Riders start on the implementation date, so another one means new schedules to review."""
    if said["implemented"] < said["decided"]:
        raise RefusedError("Bills cannot use the new rates before they are decided.")
    lifecycle.start_rate_order(
        filing=filing,
        decision=said["decided"],
        reason=(
            f"Approved as filed, with bills at the new rates from {long_date(said['implemented'])}."
        ),
        implemented=said["implemented"],
        foregone=said["foregone"],
        user=staff(request),
    )
    messages.info(
        request,
        "Nothing is approved yet. Review and file this rate order, then record its approval.",
    )


@require_http_methods(["GET", "POST"])
def rate_order(request: HttpRequest, docket: str) -> HttpResponse:
    user = staff_with_any(request, "filings.change_filing", "filings.approve_filing")
    standing, form = standing_of(request, docket), RateOrderForm(request.POST or None)
    if form.is_valid():
        with refusals(form):
            lifecycle.start_rate_order(filing=standing.filing, user=user, **form.cleaned_data)
            return redirect("workbench:decision", docket)
    effect = (
        "The filing becomes a draft rate order. Change its inputs as the decision says, and "
        "give the reason for each. It is then reviewed, filed as a revision and approved like "
        "any other."
    )
    return form_page(
        request, standing, form, "Approved with changes", effect, "Draft the rate order"
    )


@require_http_methods(["GET", "POST"])
def decision(request: HttpRequest, docket: str) -> HttpResponse:
    standing = standing_of(request, docket)
    filing, run, applied = standing.filing, standing.run, applied_for(standing.filing)
    form = ReasonsForm(request.POST or None, changes=standing.changes, given=filing.reasons)
    if request.method == "POST":
        user = staff(request, "filings.change_filing")
        if form.is_valid():
            with refusals(request):
                lifecycle.give_reasons(filing=filing, reasons=form.reasons, user=user)
    if request.method == "POST" and not form.errors:
        return redirect(request.path)
    if not filing.decision:
        return redirect(filing.staff_url)
    reasons, *tables = (
        side_by_side((applied.case, applied.result), (run.case, run.result))
        if applied and run
        else [None]
    )
    return filing_page(request, standing, "decision", form=form, reasons=reasons, tables=tables)


@require_http_methods(["GET", "POST"])
def rework(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.add_filing"), standing_of(request, docket)
    form = ReworkForm(request.POST or None, initial={"docket": f"{docket[:53]}-correction"})
    if form.is_valid():
        with refusals(form):
            made = copies.draft_correction(filing=standing.filing, user=user, **form.cleaned_data)
            return redirect(made.staff_url)
    effect = (
        "A new draft works this filing’s rates again, from the same day and with the same "
        "settings, on the tariff as it now stands. This filing’s riders and postings stay as "
        "they are."
    )
    return form_page(
        request, standing, form, f"Correct the rates of {docket}", effect, "Draft the correction"
    )
