"""What approved riders are to collect, and what they have been billed on."""

from django.db import models

from apps.core.fields import ExactDecimalField, MonthField
from apps.core.history.freezing import EVERYTHING, Frozen
from apps.core.mirroring import Mirror
from apps.core.models import Record
from apps.ratemaking.records import accounts, rules
from apps.ratemaking.records.copying import record_from
from apps.tariffs.models import Order, RateClass

CARRIED = "A later rider has taken over this residual, so it stands."


class Recovery(Mirror):
    record = accounts.Recovery
    parent_field = "rate_class"
    frozen = (Frozen(CARRIED, "{row}.carried_by <> ''"),)

    order = models.ForeignKey(
        Order, models.PROTECT, related_name="recoveries", limit_choices_to={"sealed": True}
    )
    rider = models.CharField(max_length=64, help_text="The rider's charge code in that order.")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    amount = ExactDecimalField(
        "approved amount ($)", help_text="Negative for a refund. Approving a filing fills this in."
    )
    carried_by = models.CharField(max_length=64, blank=True, editable=False)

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
        return CARRIED if self.carried_by else ""

    def faults(self) -> rules.Faults:
        yield from self.to_record().faults_in(self.order.to_record())


class Billed(Record):
    parent_field = "recovery"
    frozen = (
        Frozen(
            CARRIED,
            "EXISTS (SELECT 1 FROM deferrals_recovery r"
            " WHERE r.id = {row}.recovery_id AND r.carried_by <> '')",
            EVERYTHING,
        ),
    )

    recovery = models.ForeignKey(Recovery, models.PROTECT, related_name="billed")
    month = MonthField()
    quantity = ExactDecimalField(
        "quantity billed", help_text="m³, or customer-months for a rider that is billed monthly."
    )

    class Meta:
        verbose_name = "billed month"
        ordering = ["month"]
        constraints = [
            models.UniqueConstraint(fields=["recovery", "month"], name="one_quantity_a_month")
        ]

    def __str__(self) -> str:
        return str(self.month)

    def to_record(self) -> accounts.Billed:
        return record_from(
            self.recovery.to_record(), accounts.Billed, month=self.month, quantity=self.quantity
        )
