"""What approved riders are to collect, and what they have been billed on."""

from dataclasses import replace
from typing import Any

from django.db import models

from apps.core.fields import ExactDecimalField, MonthField, named
from apps.core.history.freezing import EVERYTHING, Frozen, moved
from apps.core.mirroring import Mirror
from apps.core.models import Record
from apps.deferrals.models.accounts import CLOSED, Account
from apps.deferrals.models.closing import in_closed_month
from apps.ratemaking.ledgers.terms import stray_quantities
from apps.ratemaking.records import accounts, rules
from apps.ratemaking.records.copying import record_from
from apps.tariffs.models import Order, RateClass
from apps.tariffs.selectors import tariff_data

CARRIED = "A later rider has taken over this residual, so it stands."
APPROVED = "An approval recorded this amount or carried its residual, so it stands."
_ITS_ACCOUNT = (
    "a.id = (SELECT r.account_id FROM deferrals_recovery r WHERE r.id = {row}.recovery_id)"
)
_IS_FIXED = "({row}.carried_by <> '' OR {row}.month IS NOT NULL)"


class Recovery(Mirror):
    record = accounts.Recovery
    parent_field = "rate_class"
    frozen = (
        Frozen(APPROVED, _IS_FIXED, ("DELETE",)),
        Frozen(
            APPROVED,
            f"{_IS_FIXED} AND {moved('amount', 'rider', 'order_id', 'rate_class_id')}"
            " OR (OLD.carried_by <> '' AND NEW.carried_by <> OLD.carried_by)",
            ("UPDATE",),
        ),
    )

    order = models.ForeignKey(
        Order, models.PROTECT, related_name="recoveries", limit_choices_to={"sealed": True}
    )
    rider = models.CharField(max_length=64, help_text="The rider's charge code in that order.")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    amount = ExactDecimalField(
        "approved amount ($)", help_text="Negative for a refund. Approving a filing fills this in."
    )
    carried_by = models.CharField(max_length=64, blank=True, editable=False)
    account = named(Account, help_text="The deferral account that the amount came from, if any.")
    month = MonthField(null=True, blank=True, editable=False)
    source = models.CharField(blank=True, editable=False)
    shared_through = models.PositiveSmallIntegerField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = "rider recovery"
        verbose_name_plural = "rider recoveries"
        ordering = ["-order__effective", "rider", "rate_class__position"]
        constraints = [
            models.UniqueConstraint(
                fields=["order", "rider", "rate_class"], name="one_amount_per_class"
            )
        ]

    def __str__(self) -> str:
        return f"{self.order}/{self.rider}, class {self.rate_class.code}"

    @property
    def locked(self) -> str:
        """An order that is only named as having carried the residual took all of it."""
        carried = self.carried_by and not self.entries.filter(by__startswith=f"{self.carried_by}/")
        return CARRIED if carried else ""

    @property
    def is_fixed(self) -> bool:
        return bool(self.month or self.carried_by)

    def save(self, *args: Any, **kwargs: Any) -> None:
        """What was billed before it had an account is booked there in an open month."""
        if self.account and Recovery.objects.filter(pk=self.pk, account=None).exists():
            for row in Billed.objects.filter(recovery=self):
                if (month := self.account.first_open(row.month)) != row.month:
                    row.booked = month
                    row.save()
        super().save(*args, **kwargs)

    def faults(self) -> rules.Faults:
        stored = self.order.area.order_versions.filter(docket=self.order.docket)
        versions = [each.to_record() for each in stored]
        yield from self.to_record().faults_in(versions)


class Billed(Record):
    parent_field = "recovery"
    frozen = (
        Frozen(
            CARRIED,
            "EXISTS (SELECT 1 FROM deferrals_recovery r"
            " WHERE r.id = {row}.recovery_id AND r.carried_by <> '')"
            " AND NOT EXISTS (SELECT 1 FROM deferrals_recoveryentry e"
            " WHERE e.recovery_id = {row}.recovery_id AND e.\"by\" <> '')",
            EVERYTHING,
        ),
        in_closed_month(_ITS_ACCOUNT, "COALESCE({row}.booked, {row}.month)"),
    )

    recovery = models.ForeignKey(Recovery, models.PROTECT, related_name="billed")
    month = MonthField()
    quantity = ExactDecimalField(
        "quantity billed",
        help_text="In units of gas, or customer-months for a rider that is billed monthly.",
    )
    booked = MonthField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = "billed month"
        ordering = ["month"]
        constraints = [
            models.UniqueConstraint(fields=["recovery", "month"], name="one_quantity_a_month")
        ]

    def __str__(self) -> str:
        return str(self.month)

    def save(self, *args: Any, **kwargs: Any) -> None:
        """A quantity for a month that has closed is journalled in the first open one."""
        month, account = max(self.month, self.booked or self.month), self.recovery.account
        booked = account.first_open(month) if account else month
        self.booked = None if booked == self.month else booked
        super().save(*args, **kwargs)

    @property
    def locked(self) -> str:
        account, stored = self.recovery.account, Billed.objects.filter(pk=self.pk)
        months = (booked or month for booked, month in stored.values_list("booked", "month"))
        if account and any(account.first_open(month) != month for month in months):
            return "That month is closed. Add the difference to a later month’s quantity."
        return self.recovery.locked

    def to_record(self) -> accounts.Billed:
        return record_from(self, accounts.Billed, **_key_of(self.recovery))

    def faults(self) -> rules.Faults:
        stored = self.recovery.billed.exclude(pk=self.pk) if self.recovery.pk else ()
        own, data = self.to_record(), tariff_data(self.recovery.order.area)
        for row, message in stray_quantities(data, [own, *(each.to_record() for each in stored)]):
            if row is own:
                yield "month", message


class RecoveryEntry(Record):
    parent_field = "recovery"
    frozen = (
        Frozen("This entry stands. Correct it with another."),
        replace(in_closed_month(_ITS_ACCOUNT), operations=("INSERT",)),
    )

    recovery = models.ForeignKey(Recovery, models.PROTECT, related_name="entries")
    month = MonthField()
    kind = models.CharField(choices=accounts.RECOVERY_KINDS)
    amount = ExactDecimalField("amount ($)")
    by = models.CharField("made by", blank=True)
    memo = models.CharField(blank=True)

    class Meta:
        verbose_name_plural = "recovery entries"
        ordering = ["month", "id"]

    def __str__(self) -> str:
        return f"{self.recovery}, {self.month}: {self.amount}"

    @property
    def locked(self) -> str:
        return self.frozen[0].reason

    @property
    def locked_out(self) -> str:
        account = self.recovery.account
        return CLOSED if account and account.first_open(self.month) != self.month else ""

    def to_record(self) -> accounts.RecoveryEntry:
        return record_from(self, accounts.RecoveryEntry, **_key_of(self.recovery))


def _key_of(recovery: Recovery) -> dict[str, str]:
    order, code = recovery.order.docket, recovery.rate_class.code
    return {"order": order, "rider": recovery.rider, "rate_class": code}
