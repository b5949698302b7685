from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from unfold.widgets import UnfoldBooleanWidget

from apps.core.admin.base import AreaFilter, RecordAdmin, RecordFormSet, RowsInline, kept_forms
from apps.core.admin.forms import RecordForm, UploadInput
from apps.folders.uploads import image_type
from apps.ratemaking.graph.display import sentence_case
from apps.ratemaking.records.service_area import FEED_FIELDS
from apps.ratemaking.tariff.faults import season_fault
from apps.tariffs.inlines import ChargeRows, SeasonChangeRows, TermPanels
from apps.tariffs.models import (
    Area,
    Charge,
    Correction,
    Order,
    RateClass,
    Season,
    SeasonChange,
    Term,
)


class AreaForm(RecordForm):
    new_logo = UploadInput(
        check=image_type, label="Logo", required=False, help_text="A PNG or JPEG for documents."
    )
    remove_logo = forms.BooleanField(required=False, widget=UnfoldBooleanWidget)

    def save(self, commit: bool = True) -> Any:
        if self.cleaned_data["new_logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo = self.cleaned_data["new_logo"]
        return super().save(commit)


@admin.register(Area)
class AreaAdmin(RecordAdmin):
    form = AreaForm
    readonly_fields = ("logo_name",)
    list_display = ["name", "code", "utility", "regulator"]
    list_per_page = 10
    search_fields = ["name", "code", "utility"]
    permanent_fields = ("code",)
    fieldsets = [
        (None, {"fields": ["name", "code", "utility", "regulator", "contact", "disclaimer"]}),
        (
            "Applications",
            {
                "fields": [
                    *("statute", "authority", "applicant", "service_address"),
                    *("hearing", "interim_relief", "signatory"),
                ]
            },
        ),
        ("Bill feed", {"fields": FEED_FIELDS}),
        (
            "Billing",
            {
                "fields": [
                    "rate_changes",
                    "unit",
                    "energy_content",
                    "late_percent",
                    "late_minimum",
                    "late_days",
                ]
            },
        ),
    ]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        upload = [] if obj and not self.has_change_permission(request, obj) else ["new_logo"]
        current = ["logo_name", *(["remove_logo"] if upload else [])] if obj and obj.logo else []
        return [*super().get_fieldsets(request, obj), ("Logo", {"fields": [*upload, *current]})]


class SeasonFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        if fault := season_fault(tuple(form.instance.to_record() for form in kept_forms(self))):
            raise ValidationError(sentence_case(fault))


class SeasonInline(RowsInline):
    """Past bills must never move, so once a class has rates its seasons change only by order."""

    model = Season
    formset = SeasonFormSet

    def has_add_permission(self, request: HttpRequest, obj: RateClass | None = None) -> bool:
        return not (obj and obj.has_approved_rates) and super().has_add_permission(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: RateClass | None = None) -> bool:
        return not (obj and obj.has_approved_rates) and super().has_change_permission(request, obj)

    has_delete_permission = has_change_permission


@admin.register(RateClass)
class RateClassAdmin(RecordAdmin):
    list_display = ["__str__", "code", "area"]
    list_filter = [("area", AreaFilter)]
    list_select_related = ["area"]
    permanent_fields = ("area", "code")
    fields = ["area", "code", "name", "position", "defaults"]
    inlines = [SeasonInline]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.has_approved_terms) and super().has_delete_permission(request, obj)


class ChargeInline(ChargeRows):
    model = Charge


class TermInline(TermPanels):
    model = Term


class SeasonChangeInline(SeasonChangeRows):
    model = SeasonChange


@admin.register(Order)
class OrderAdmin(RecordAdmin):
    list_display = ["docket", "area", "standing", "effective", "decided", "complete"]
    list_filter = [("area", AreaFilter), "status"]
    list_select_related = ["area"]
    search_fields = ["docket"]
    permanent_fields = ("area",)
    fields = [
        "area",
        "docket",
        "status",
        "effective",
        "decided",
        "implemented",
        "complete",
        "finalizes",
        "closes",
        "ends",
        "billed_as",
    ]
    inlines = [ChargeInline, TermInline, SeasonChangeInline]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """It is put in force only by asking, on the page that shows what that will do."""
        obj.asked_status, obj.status = obj.status, "proposed"
        super().save_model(request, obj, form, change)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: Any = None) -> Any:
        return self._to_confirm(obj) or super().response_add(request, obj, post_url_continue)

    def response_change(self, request: HttpRequest, obj: Any) -> Any:
        return self._to_confirm(obj) or super().response_change(request, obj)

    def _to_confirm(self, order: Any) -> HttpResponse | None:
        if order.asked_status == "proposed":
            return None
        return redirect(
            f"{reverse('workbench:in_force', args=[order.pk])}?status={order.asked_status}"
        )

    def get_queryset(self, request: HttpRequest) -> Any:
        made = Correction.objects.filter(order=OuterRef("pk"), outcome="made")
        return super().get_queryset(request).annotate(rescinds=Subquery(made.values("rescinds")))

    @admin.display(description="Status", ordering="status")
    def standing(self, order: Any) -> str:
        past = {True: "Rescinded", False: "Replaced by its correction"}
        return past.get(order.rescinds) or str(order.get_status_display())
