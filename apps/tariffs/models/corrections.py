"""Putting right an order that was recorded wrongly."""

from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.core.codec import from_json
from apps.core.fields import MonthField
from apps.core.history.freezing import Frozen
from apps.ratemaking.records import tariff
from apps.ratemaking.records.copying import fields_of, record_from
from apps.tariffs.models.orders import Order


class Correction(models.Model):
    """One person asks for it, and another consents. The wrong version of the order is kept."""

    frozen = (
        Frozen("A correction is never changed.", "{row}.outcome <> ''", ("UPDATE",)),
        Frozen("A correction is never removed.", operations=("DELETE",)),
    )
    OUTCOMES = {"made": "Made", "declined": "Declined"}

    order = models.ForeignKey(Order, models.PROTECT, related_name="corrections")
    reason = models.TextField()
    rescinds = models.BooleanField(default=False)
    asked_for = models.JSONField(null=True, blank=True, help_text="The order as it should be.")
    asked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    asked_at = models.DateTimeField(auto_now_add=True)
    outcome = models.CharField(choices=OUTCOMES, blank=True)
    answered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    # When this installation learnt the outcome. `on` is earlier for one that a folder brought.
    answered_at = models.DateTimeField(null=True, blank=True, editable=False)
    on = models.DateField(null=True, blank=True)
    billed_through = MonthField(null=True, blank=True)
    was_billed = models.BooleanField(null=True, help_text="Whether bills used the wrong version.")
    billed_until = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["order"],
                condition=~models.Q(outcome="declined"),
                name="one_correction_per_version",
            )
        ]

    def __str__(self) -> str:
        return f"{'Rescinding' if self.rescinds else 'Correction of'} {self.order.docket}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.outcome and not self.answered_at:
            self.answered_at = timezone.now()
        super().save(*args, **kwargs)

    @property
    def staff_url(self) -> str:
        return reverse("workbench:correction", args=[self.pk])

    @property
    def replacement(self) -> tariff.Order | None:
        return None if self.asked_for is None else from_json(tariff.Order, self.asked_for)

    def to_record(self) -> tariff.Correction:
        return record_from(self, tariff.Correction, **fields_of(self.order.to_record()))
