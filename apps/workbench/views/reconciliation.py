"""The proof that every dollar of an area is in exactly one place."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from apps.core.admin.pages import staff, staff_page
from apps.documents.pages.books import months_table, positions_table, reconciliation_csv
from apps.filings.selectors import area_data
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.reconciliation import Reconciliation, reconcile_area
from apps.tariffs.models import Area
from apps.workbench.forms import StatementForm


def _reconciled(
    request: HttpRequest, code: str
) -> tuple[Area, StatementForm, list[Reconciliation]]:
    staff(request, "deferrals.view_account")
    area, form = get_object_or_404(Area, code=code), StatementForm(request.GET)
    del form.fields["month"]
    through = form.cleaned_data["through"] if form.is_valid() else None
    return area, form, reconcile_area(area_data(area), Month.of(timezone.localdate()), through)


@require_safe
def page(request: HttpRequest, area: str) -> HttpResponse:
    found, form, accounts = _reconciled(request, area)
    return staff_page(
        request,
        "reconciliation",
        f"Reconciliation of {found}",
        area=found,
        form=form,
        summary=positions_table(accounts),
        accounts=[(each, months_table(each)) for each in accounts if each.months],
        twice=[twice for each in accounts for twice in each.twice],
        problems=[each for each in accounts if each.problem],
        unbalanced=[each.account.name for each in accounts if each.gaps],
    )


@require_safe
def download(request: HttpRequest, area: str) -> HttpResponse:
    found, form, accounts = _reconciled(request, area)
    if form.errors:
        raise Http404("That is not a month.")
    disposition = content_disposition_header(True, f"{found.code}-reconciliation.csv") or ""
    return HttpResponse(
        reconciliation_csv(accounts), "text/csv", headers={"Content-Disposition": disposition}
    )
