from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from apps.core.admin.base import AreaFilter, RecordAdmin, RowsInline, link
from apps.deferrals.models import (
    Account,
    Billed,
    Disposal,
    InterestRate,
    LedgerEntry,
    Purchase,
    Recovery,
    Throughput,
    Variance,
)


class VarianceInline(RowsInline):
    model = Variance


class DisposalInline(RowsInline):
    model = Disposal


@admin.register(Account)
class AccountAdmin(RecordAdmin):
    list_display = ["name", "code", "area", "number", "closed_through", "statement"]
    list_filter = [("area", AreaFilter)]
    list_select_related = ["area"]
    permanent_fields = ("area", "code")
    fieldsets = [
        (None, {"fields": ["area", "code", "name", "positive", "interest"]}),
        (
            "General ledger",
            {
                "fields": [
                    "number",
                    "offset",
                    "interest_number",
                    "interest_offset",
                    "recovery_number",
                    "collection_number",
                    "write_off_number",
                ]
            },
        ),
    ]
    inlines = [VarianceInline, DisposalInline]

    @admin.display(description="Continuity")
    def statement(self, account: Account) -> str:
        return link(account.statement_url, "Statement")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        settled = ("positive", "interest") if obj and obj.closed_through else ()
        return (*super().get_readonly_fields(request, obj), *settled)


@admin.register(LedgerEntry)
class LedgerEntryAdmin(RecordAdmin):
    list_display = ["account", "month", "vintage", "part", "amount", "memo", "order", "reversal"]
    list_filter = [("account__area", AreaFilter), "account", "part"]
    list_select_related = ["account"]
    search_fields = ["memo", "order"]

    def formfield_for_choice_field(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "kind":  # only an approval makes the others
            kwargs["choices"] = [("", "An ordinary entry"), ("written_off", "A write-off")]
        return super().formfield_for_choice_field(db_field, request, **kwargs)

    @admin.display(description="Correct")
    def reversal(self, entry: LedgerEntry) -> str:
        return link(reverse("workbench:reverse", args=[entry.pk]), "Reverse…")


class BilledInline(RowsInline):
    model = Billed
    extra = 1


@admin.register(Recovery)
class RecoveryAdmin(RecordAdmin):
    list_display = ["rider", "order", "rate_class", "amount", "carried_by", "progress"]
    list_filter = [("order__area", AreaFilter), "rider"]
    list_select_related = ["order__area", "rate_class"]
    permanent_fields = ("order", "rider", "rate_class")
    fields = ["order", "rider", "rate_class", "amount", "account"]
    inlines = [BilledInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        fixed = ["amount"] if obj and obj.is_fixed else []
        linked = ["account"] if obj and (obj.account or obj.month) else []
        return (*super().get_readonly_fields(request, obj), *fixed, *linked)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.is_fixed) and super().has_delete_permission(request, obj)

    @admin.display(description="Collected")
    def progress(self, recovery: Recovery) -> str:
        return link(reverse("workbench:recovery", args=[recovery.pk]), "Against approved")


class AreaRowAdmin(RecordAdmin):
    list_filter = [("area", AreaFilter)]
    list_select_related = ["area"]
    permanent_fields = ("area",)


@admin.register(InterestRate)
class InterestRateAdmin(AreaRowAdmin):
    list_display = ["quarter", "start", "percent", "area"]
    fields = ["area", "start", "percent"]

    @admin.display(ordering="start")
    def quarter(self, rate: InterestRate) -> str:
        return str(rate.start.quarter)


@admin.register(Purchase)
class PurchaseAdmin(AreaRowAdmin):
    list_display = ["month", "source", "status", "volume", "price", "cost", "forecast", "area"]
    list_filter = [("area", AreaFilter), "status", "source", "forecast"]
    fields = ["area", "month", "source", "status", "volume", "price", "cost", "forecast"]


@admin.register(Throughput)
class ThroughputAdmin(AreaRowAdmin):
    list_display = ["month", "throughput", "direct_purchase", "heat_value", "forecast", "area"]
    fields = [
        "area",
        "month",
        "throughput",
        "direct_purchase",
        "heat_value",
        "unaccounted_for_gas",
        "forecast",
    ]
