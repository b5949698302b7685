"""Asking a second person to put in force an order that staff typed in."""

from dataclasses import replace
from typing import cast

from django.conf import settings
from django.db import models
from django.urls import reverse

from apps.core.history.freezing import Frozen
from apps.ratemaking.records import tariff
from apps.tariffs.models.orders import Order


class ConsentRequest(models.Model):
    """One person asks for it, and another consents. It holds only for the order as it was asked."""

    frozen = (Frozen("An answered request is never changed.", "{row}.outcome <> ''", ("UPDATE",)),)
    OUTCOMES = {"consented": "Consented to", "declined": "Declined", "lapsed": "Lapsed"}

    order = models.ForeignKey(Order, models.CASCADE, related_name="consent_requests")
    digest = models.CharField(max_length=64)  # of the proposed order, when it was asked
    status = models.CharField(choices=tariff.ORDER_STATUSES)
    implemented = models.DateField(null=True, blank=True)  # in place of the order's own date
    reissued = models.BooleanField(default=False)  # bills before the decision use its rates
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(auto_now_add=True)
    outcome = models.CharField(choices=OUTCOMES, blank=True)
    answered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["order"], condition=models.Q(outcome=""), name="one_open_request_per_order"
            )
        ]

    def __str__(self) -> str:
        return f"Putting {self.order.docket} in force"

    @property
    def staff_url(self) -> str:
        return reverse("workbench:consent", args=[self.pk])

    @property
    def becomes(self) -> tariff.Order:
        """The order as it would stand."""
        order = self.order.to_record()
        status = cast("tariff.OrderStatus", self.status)
        return replace(order, status=status, implemented=self.implemented or order.implemented)

    @property
    def is_waiting(self) -> bool:
        """It lapses when the order is edited, by whatever means."""
        return not self.outcome and self.digest == self.order.current_digest()

    @property
    def standing(self) -> str:
        return "Waiting for consent" if self.is_waiting else self.OUTCOMES[self.outcome or "lapsed"]
