"""Every customer's bills under a filing."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_safe

from apps.core import files
from apps.core.admin.pages import refusals, staff
from apps.documents.extracts.exhibit import impact_chart
from apps.documents.extracts.rebill import account_tables, aggregate_tables
from apps.filings.models import Rebill
from apps.filings.selectors import Standing
from apps.filings.services import rebilling
from apps.ratemaking.cases.rebilling import rate_change
from apps.usage.records import LEAST_PUBLISHED
from apps.workbench.pages import filing_page, result_tabs, standing_of
from apps.workbench.work import work_on

_FILES = {"accounts.csv": "accounts", "exhibit.pdf": "exhibit"}


class RebillForm(forms.Form):
    def __init__(self, *args: Any, standing: Standing, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.extracts = standing.filing.area.extracts.exclude(legend="").only("name", "area")
        self.fields["extract"] = forms.ModelChoiceField(
            self.extracts, label="Usage extract", empty_label=None
        )


@require_http_methods(["GET", "POST"])
def rebill(request: HttpRequest, docket: str) -> HttpResponse:
    user, standing = staff(request, "filings.view_rebill"), standing_of(request, docket)
    filing, action = standing.filing, request.POST.get("action")
    last = Rebill.objects.filter(filing=filing).select_related("extract").first()
    latest = filing.area.extracts.exclude(legend="").values_list("pk", flat=True)
    initial = {"extract": last.extract_id if last else latest.first()}
    form = RebillForm(
        request.POST if action == "start" else None, standing=standing, initial=initial
    )
    if request.method == "POST":
        staff(request, "filings.add_rebill")
    with refusals(request):
        if action == "attach":
            staff(request, "filings.add_attachment")
            rebilling.attach_exhibit(filing=filing, user=user)
            messages.success(request, "The exhibit is an appendix of the application.")
            return redirect(request.path)
        if form.is_valid():
            rebilling.start(filing=filing, user=user, **form.cleaned_data)
            return redirect(request.path)
    context = _results(last, standing) if last else {}
    context |= {"parts": result_tabs(standing), "part": "Every bill"}
    return filing_page(request, standing, "rebill", form=form, rebill=last, **context)


def _results(last: Rebill, standing: Standing) -> dict[str, Any]:
    work = work_on(last)
    report, change, run = last.report, last.change, standing.run
    if report is None:
        return {"work": work}
    tables = aggregate_tables(report, change.names)
    return {
        "report": report,
        "totals": tables[:1],
        "chart": impact_chart(report.classes, change),
        "tables": [*tables[1:], *account_tables(report, change.names)],
        "is_stale": not run or rate_change(run.case, run.result).digest != change.digest,
        "is_attached": standing.filing.attachments.filter(rates=change.digest).exists(),
        "least": LEAST_PUBLISHED,
    }


@require_safe
def download(request: HttpRequest, docket: str, name: str) -> FileResponse:
    staff(request, "filings.view_rebill", "determinants.view_extract")
    last = get_object_or_404(Rebill, filing=standing_of(request, docket).filing)
    if not (stored := getattr(last, _FILES.get(name, ""), "")):
        raise Http404
    return FileResponse(
        files.opened(stored), as_attachment=name.endswith(".csv"), filename=f"{docket}-{name}"
    )
