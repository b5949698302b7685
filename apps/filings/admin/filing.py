"""The filing's own form."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponseRedirect

from apps.core.admin.base import AreaFilter, RecordAdmin, link
from apps.core.admin.pages import return_url
from apps.core.models import Record
from apps.filings.models import BillComparison, Filing, StatedCharge, StatedSeason, StatedTerm
from apps.tariffs.inlines import ChargeRows, SeasonChangeRows, TermPanels


def filing_of(record: Record | None) -> Filing:
    while not isinstance(record, Filing):
        assert record is not None
        record = record.parent
    return record


class BackToFiling(RecordAdmin):
    """Saving leads to the filing's page, where the effect shows."""

    def response_post_save_add(self, request: HttpRequest, obj: Record) -> HttpResponseRedirect:
        return HttpResponseRedirect(return_url(request, filing_of(obj).staff_url))

    response_post_save_change = response_post_save_add


class StatedChargeInline(ChargeRows):
    model = StatedCharge
    verbose_name = "stated charge"


class StatedTermInline(TermPanels):
    model = StatedTerm


class StatedSeasonInline(SeasonChangeRows):
    model = StatedSeason


@admin.register(Filing)
class FilingAdmin(BackToFiling):
    list_display = ["page", "title", "area", "status", "effective", "filed"]
    list_display_links = None
    list_filter = [("area", AreaFilter), "status"]
    list_select_related = ["area"]
    search_fields = ["docket", "title"]
    permanent_fields = ("area",)
    fieldsets = [
        (None, {"fields": ["area", "docket", "title", "effective", "implemented", "determinants"]}),
        (
            "Its place among the orders",
            {
                "classes": ["collapse"],
                "fields": [
                    "complete",
                    "as_of",
                    "finalizes",
                    "closes",
                    "ends",
                    "billed_as",
                    "unrecorded",
                ],
            },
        ),
        (
            "Accounts and publication",
            {"classes": ["collapse"], "fields": ["opens", "publish_memos"]},
        ),
        (
            "Customer notice",
            {"classes": ["collapse"], "fields": ["notice_bill", "notice_customer"]},
        ),
    ]
    inlines = [StatedChargeInline, StatedTermInline, StatedSeasonInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        public = ("docket",) if obj and obj.revisions.exists() else ()
        return (*super().get_readonly_fields(request, obj), *public)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        """An area's first filing starts with a bill comparison. Later ones inherit theirs.

        A change of the filing's determinants takes its comparisons along.
        """
        filing = form.instance
        if change:
            BillComparison.follow_set(filing, form.initial.get("determinants"))
        if not change and filing.determinants and filing.area.filings.count() == 1:
            filing.bills.create(name="annual", determinants=filing.determinants)
        super().save_related(request, form, formsets, change)

    def response_post_save_change(self, request: HttpRequest, obj: Record) -> HttpResponseRedirect:
        """A page of the filing has another address once the docket has changed."""
        response = super().response_post_save_change(request, obj)
        is_its_own = response.url.startswith(filing_of(obj).staff_url)
        return response if is_its_own else HttpResponseRedirect(filing_of(obj).staff_url)

    @admin.display(description="Docket", ordering="docket")
    def page(self, filing: Filing) -> str:
        return link(filing.staff_url, filing.docket)
