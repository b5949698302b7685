"""Deferral and variance accounts, and their disposed vintages."""

from typing import Any

from django.db import models
from django.urls import reverse

from apps.core.fields import MonthField
from apps.core.history.freezing import Frozen, moved
from apps.core.mirroring import Mirror
from apps.ratemaking.dates import Month
from apps.ratemaking.records import accounts, rules
from apps.tariffs.models import Area

CLOSED = "That month is closed. Correct it with a reversing entry in an open month."
ORDERED = "An approved order made this disposition, so it stands."


class Account(Mirror):
    record = accounts.Account
    parent_field = "area"
    frozen = (
        Frozen(
            "Closed months stand: they cannot be reopened, or worked in another way.",
            "OLD.closed_through IS NOT NULL AND (NEW.closed_through IS NULL"
            " OR NEW.closed_through < OLD.closed_through"
            f" OR {moved('id', 'area_id', 'code', 'positive', 'interest')})",
            ("UPDATE",),
        ),
        Frozen(CLOSED, "{row}.closed_through IS NOT NULL", ("DELETE",)),
    )

    area = models.ForeignKey(Area, models.PROTECT, related_name="accounts")
    code = models.CharField(
        max_length=64, help_text="A short name. pgcva and gpra are the gas supply accounts."
    )
    name = models.CharField()
    positive = models.CharField(
        "a positive amount means", choices=accounts.POSITIVES, default="debit"
    )
    interest = models.BooleanField(
        "bears interest", default=True, help_text="Simple interest at the prescribed rate."
    )
    number = models.CharField("account number", blank=True, help_text="In the general ledger.")
    offset = models.CharField(
        "offset account", blank=True, help_text="The other side of its entries."
    )
    interest_number = models.CharField("interest account number", blank=True)
    interest_offset = models.CharField("interest offset account", blank=True)
    recovery_number = models.CharField(
        "recovery account number", blank=True, help_text="Where a disposed balance is moved."
    )
    collection_number = models.CharField(
        "collections account number", blank=True, help_text="The other side of what riders bill."
    )
    write_off_number = models.CharField("write-off account number", blank=True)
    closed_through = MonthField(null=True, blank=True, editable=False)

    class Meta:
        ordering = ["area_id", "code"]
        constraints = [
            models.UniqueConstraint(fields=["area", "code"], name="one_account_per_code")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def statement_url(self) -> str:
        return reverse("workbench:statement", args=[self.pk])

    def first_open(self, month: Month) -> Month:
        closed: Month | None = self.closed_through
        return max(month, closed + 1) if closed else month

    def faults(self) -> rules.Faults:
        return rules.code("code", self.code)


class Disposal(Mirror):
    record = accounts.Disposal
    reshaped = ("in_ledger",)
    parent_field = "account"
    frozen = (
        Frozen(
            ORDERED,
            "EXISTS (SELECT 1 FROM tariffs_order o JOIN deferrals_account a USING (area_id)"
            ' WHERE a.id = {row}.account_id AND o.docket = {row}."order" AND o.sealed)',
        ),
        Frozen(
            CLOSED,
            "EXISTS (SELECT 1 FROM deferrals_account a WHERE a.id = {row}.account_id"
            " AND a.closed_through >= COALESCE({row}.booked, {row}.month))",
        ),
    )

    account = models.ForeignKey(Account, models.PROTECT, related_name="disposals")
    vintage = models.PositiveSmallIntegerField(help_text="The year in which the amount arose.")
    order = models.CharField(max_length=64, help_text="The docket that disposed of it.")
    month = MonthField(help_text="The balance at the end of this month was disposed of.")
    booked = MonthField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = "disposed vintage"
        ordering = ["vintage"]
        constraints = [models.UniqueConstraint(fields=["account", "vintage"], name="disposed_once")]

    def __str__(self) -> str:
        return f"{self.vintage} vintage"

    def reshaped_fields(self) -> dict[str, Any]:
        return {"in_ledger": False}

    @property
    def locked(self) -> str:
        stored = Disposal.objects.filter(pk=self.pk).values("order")
        if self.account.area.orders.filter(docket__in=stored, sealed=True).exists():
            return ORDERED
        closed = self.account.closed_through
        journalled = Disposal.objects.filter(pk=self.pk).values_list("booked", "month")
        return CLOSED if any(closed and (b or m) <= closed for b, m in journalled) else ""

    def faults(self) -> rules.Faults:
        yield from rules.year("vintage", self.vintage)
        closed = self.account.closed_through
        if closed and not self.locked and (self.booked or self.month) <= closed:
            yield "month", CLOSED
