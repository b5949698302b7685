from django.contrib import admin

from apps.core.admin_base import RecordAdmin, RowsInline
from apps.deferrals.models import (
    Account,
    Disposal,
    InterestRate,
    LedgerEntry,
    Purchase,
    Throughput,
    Variance,
)


class VarianceInline(RowsInline):
    model = Variance
    tab = True


class DisposalInline(RowsInline):
    model = Disposal
    tab = True


@admin.register(Account)
class AccountAdmin(RecordAdmin):
    list_display = ["name", "code", "area", "number", "positive", "interest"]
    list_filter = ["area"]
    list_select_related = ["area"]
    permanent_fields = ("area", "code")
    fieldsets = [
        (None, {"fields": ["area", "code", "name", "positive", "interest"]}),
        ("General ledger", {"fields": ["number", "offset", "interest_number", "interest_offset"]}),
    ]
    inlines = [VarianceInline, DisposalInline]


@admin.register(LedgerEntry)
class LedgerEntryAdmin(RecordAdmin):
    list_display = ["account", "month", "vintage", "part", "amount", "memo", "order"]
    list_filter = ["account__area", "account", "part"]
    list_select_related = ["account"]
    search_fields = ["memo", "order"]


class AreaRowAdmin(RecordAdmin):
    list_filter = ["area"]
    list_select_related = ["area"]
    permanent_fields = ("area",)


@admin.register(InterestRate)
class InterestRateAdmin(AreaRowAdmin):
    list_display = ["start", "percent", "area"]
    fields = ["area", "start", "percent"]


@admin.register(Purchase)
class PurchaseAdmin(AreaRowAdmin):
    list_display = ["month", "source", "status", "volume", "price", "cost", "forecast", "area"]
    list_filter = ["area", "status", "source", "forecast"]
    fields = ["area", "month", "source", "status", "volume", "price", "cost", "forecast"]


@admin.register(Throughput)
class ThroughputAdmin(AreaRowAdmin):
    list_display = ["month", "throughput", "direct_purchase", "heat_value", "forecast", "area"]
    fields = ["area", "month", "throughput", "direct_purchase", "heat_value", "forecast"]
