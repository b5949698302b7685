"""The forms of a filing's parts, which are reached from the filing's page."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict

from apps.core.admin.base import RecordFormSet, RowsInline, kept_forms
from apps.core.admin.forms import RecordForm, UploadInput
from apps.filings import models
from apps.filings.admin.filing import BackToFiling, filing_of
from apps.filings.models.filing import OPEN
from apps.filings.models.methods import ladder
from apps.folders.uploads import count_pages
from apps.ratemaking.methods.price_cap.inputs import rule_conflicts
from apps.ratemaking.methods.shared_tax.inputs import tax_brackets


class PartAdmin(BackToFiling):
    list_display = ["__str__", "filing"]
    list_filter = ["filing"]
    list_select_related = ["filing"]
    permanent_fields = ("filing",)

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "filing":
            kwargs["queryset"] = models.Filing.objects.filter(status__in=OPEN)
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def delete_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        part = (
            self.get_queryset(request).filter(pk=object_id).first()
            if object_id.isdecimal()
            else None
        )
        response: HttpResponse = super().delete_view(request, object_id, extra_context)
        if part and isinstance(response, HttpResponseRedirect):
            return HttpResponseRedirect(filing_of(part).staff_url)
        return response


class CapRuleFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        for _, message in rule_conflicts([f.instance.to_record() for f in kept_forms(self)]):
            raise ValidationError(message)


class CapRuleInline(RowsInline):
    model = models.CapRule
    formset = CapRuleFormSet


@admin.register(models.PriceCap)
class PriceCapAdmin(PartAdmin):
    fieldsets = [
        (None, {"fields": ["filing", "inflation", "productivity", "stretch", "bands"]}),
        (
            "Or derive inflation from two indexes",
            {
                "classes": ["collapse"],
                "fields": [
                    *("gdp_ipi_prior", "gdp_ipi_latest", "awe_prior", "awe_latest"),
                    "gdp_ipi_weight",
                ],
            },
        ),
    ]
    inlines = [CapRuleInline]


class TaxBracketFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        brackets = [form.instance for form in kept_forms(self)]
        for year, name in models.TaxBracket.YEARS.items():
            for _, message in tax_brackets(ladder(brackets, year)):
                raise ValidationError(f"{name}: {message}")


class TaxBracketInline(RowsInline):
    model = models.TaxBracket
    formset = TaxBracketFormSet


@admin.register(models.SharedTax)
class SharedTaxAdmin(PartAdmin):
    fields = ["filing", "taxable_income", "share", "base_federal", "current_federal"]
    inlines = [TaxBracketInline]


class EarningsYearFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        if not any(self.errors) and not kept_forms(self):
            raise ValidationError("Give at least one year's results.")


class EarningsYearInline(RowsInline):
    model = models.EarningsYear
    formset = EarningsYearFormSet
    extra = 1


@admin.register(models.Earnings)
class EarningsAdmin(PartAdmin):
    fields = [
        "filing",
        "approved_roe",
        "off_ramp_points",
        "sharing_points",
        "share",
        "account",
        "refunded",
    ]
    inlines = [EarningsYearInline]


@admin.register(models.ZFactor)
class ZFactorAdmin(PartAdmin):
    fieldsets = [
        (None, {"fields": ["filing", "code", "label", "occurred", "notified"]}),
        ("Cost", {"fields": ["amount", "account", "threshold"]}),
        ("Staff attest that", {"fields": ["causation", "prudence", "outside_control"]}),
    ]


class CapitalProjectInline(RowsInline):
    model = models.CapitalProject
    extra = 1


@admin.register(models.IncrementalCapital)
class IncrementalCapitalAdmin(PartAdmin):
    fields = ["filing", "budget", "threshold", "recovery_percent"]
    inlines = [CapitalProjectInline]


@admin.register(models.GasSupply)
class GasSupplyAdmin(PartAdmin):
    fields = ["filing", "opening_inventory", "unaccounted_for_gas", "forecast", "past_profile"]


class RiderVolumeFormSet(RecordFormSet):
    def clean(self) -> None:
        super().clean()
        if not isinstance(self.data, QueryDict):
            return  # an empty form
        chosen = self.data.getlist("classes")
        for volume in (form.instance for form in kept_forms(self)):
            if str(volume.rate_class_id) not in chosen:
                raise ValidationError(f"The rider does not apply to {volume.rate_class}.")


class RiderVolumeInline(RowsInline):
    model = models.RiderVolume
    formset = RiderVolumeFormSet


@admin.register(models.Rider)
class RiderAdmin(PartAdmin):
    fieldsets = [
        (None, {"fields": ["filing", "code", "label", "classes"]}),
        (
            "Amount",
            {
                "description": "Fill in only the fields of the source that you choose.",
                "fields": [
                    "source",
                    "account",
                    "vintages",
                    "interest_through",
                    "amount",
                    "foregone_months",
                    "residual_of",
                    "claim",
                ],
            },
        ),
        ("Recovery", {"fields": ["allocate_by", "recover_by", "months", "starts"]}),
        ("Publication", {"fields": ["publish", "record_in", "decimals", "round_first"]}),
    ]
    inlines = [RiderVolumeInline]


class SubtotalInline(RowsInline):
    model = models.Subtotal


@admin.register(models.BillComparison)
class BillComparisonAdmin(PartAdmin):
    fieldsets = [
        (None, {"fields": ["filing", "name"]}),
        ("Typical customers", {"fields": ["determinants", "profile", "months", "whole_m3"]}),
        ("Compare the proposed tariff with", {"fields": ["before_date", "before_order"]}),
        ("Lines", {"fields": ["rates", "exclude"]}),
    ]
    inlines = [SubtotalInline]


@admin.register(models.PrintedFigure)
class PrintedFigureAdmin(PartAdmin):
    list_display = ["figure", "printed", "tolerance", "where", "filing"]
    search_fields = ["figure", "where"]
    fields = ["filing", "figure", "printed", "tolerance", "where", "note"]


class AttachmentForm(RecordForm):
    pdf = UploadInput(
        check=count_pages, label="PDF", help_text="Up to 20 MB. It becomes an appendix."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "pdf" in self.fields:
            self.fields["pdf"].required = not self.instance.pk

    def save(self, commit: bool = True) -> Any:
        if upload := self.cleaned_data["pdf"]:
            self.instance.name, self.instance.sha256 = upload.name, upload.sha256
            self.instance.rates = ""
        return super().save(commit)


@admin.register(models.Attachment)
class AttachmentAdmin(PartAdmin):
    form = AttachmentForm
    readonly_fields = ("name",)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        upload = [] if obj and not self.has_change_permission(request, obj) else ["pdf"]
        return ["filing", "title", *(["name"] if obj else []), *upload]
