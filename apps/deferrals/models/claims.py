"""What orders have approved of each claim. Only approvals, corrections and loads write these."""

from decimal import Decimal

from django.db import models

from apps.core.fields import ExactDecimalField, named
from apps.core.history.freezing import Frozen
from apps.core.mirroring import Mirror
from apps.deferrals.models.accounts import Account
from apps.ratemaking.records import claims
from apps.tariffs.models import Area, RateClass


class Claim(Mirror):
    record = claims.Claim
    parent_field = "area"
    frozen = (Frozen("An approval of a claim stands until its order is rescinded."),)

    area = models.ForeignKey(Area, models.PROTECT, related_name="claims")
    order = models.CharField(max_length=64)
    rider = models.CharField(max_length=64, blank=True)
    source = models.CharField(choices=claims.CLAIM_SOURCES, blank=True)
    subject = models.CharField(blank=True)
    label = models.CharField(blank=True)
    rate_class = named(RateClass, "class")
    first = models.DateField(null=True, blank=True)
    last = models.DateField(null=True, blank=True)
    amount = ExactDecimalField()
    disallowed = ExactDecimalField(default=Decimal(0))
    total = ExactDecimalField()
    account = named(Account)
    after = models.CharField(max_length=64, blank=True)
    undone_by = models.CharField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.label} ({self.order})"

    @property
    def locked(self) -> str:
        return self.frozen[0].reason
