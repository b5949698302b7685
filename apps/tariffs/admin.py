from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from unfold.widgets import UnfoldBooleanWidget

from apps.core.admin.base import AreaFilter, RecordAdmin, RecordFormSet, RowsInline, kept_forms
from apps.core.admin.forms import RecordForm, UploadInput
from apps.core.errors import RefusedError
from apps.folders.uploads import image_type
from apps.ratemaking.graph.display import sentence_case
from apps.ratemaking.records.tariff import FEED_FIELDS
from apps.ratemaking.tariff.faults import season_fault
from apps.tariffs import services
from apps.tariffs.inlines import ChargeRows, SeasonChangeRows, TermPanels
from apps.tariffs.models import Area, Charge, Order, RateClass, Season, SeasonChange, Term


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
        ("Bill feed", {"fields": FEED_FIELDS}),
        (
            "Billing",
            {
                "fields": [
                    "rate_changes",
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
    list_display = ["docket", "area", "status", "effective", "decided", "complete"]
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
    ]
    inlines = [ChargeInline, TermInline, SeasonChangeInline]

    def after_save(self, request: HttpRequest, record: Order) -> None:
        if record.status == "proposed":
            return
        try:
            services.put_in_force(order=record, status=record.status)
        except RefusedError as error:
            record.status, record.sealed = "proposed", False
            record.save(update_fields=["status"])
            messages.error(request, f"{record} is saved as proposed, and is not in force. {error}")
