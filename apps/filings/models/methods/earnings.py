"""The earnings' model and form."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Self

from django.db import models
from django.http import QueryDict

from apps.core.fields import ExactDecimalField, named
from apps.deferrals.models import Account
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Part, Settings
from apps.ratemaking.methods.earnings import inputs


class Earnings(Settings):
    record = inputs.Earnings

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="earnings")
    approved_roe = ExactDecimalField("approved return on equity (%)")
    off_ramp_points = ExactDecimalField(
        "off-ramp (basis points)",
        default=Decimal(300),
        help_text="How far the latest year's return may be from the approved one, either way.",
    )
    sharing_points = ExactDecimalField(
        "sharing starts at (basis points)",
        default=Decimal(150),
        help_text="Above the approved return.",
    )
    share = ExactDecimalField("customers' share (%)", default=Decimal(50))
    account = named(
        Account,
        "sharing account",
        help_text="Approval brings its principal to the cumulative amount owed to customers.",
    )
    refunded = ExactDecimalField(
        "already refunded ($)",
        default=Decimal(0),
        help_text="In this term, if there is no account.",
    )

    class Meta:
        verbose_name_plural = "earnings"

    @property
    def summary(self) -> str:
        return f"Approved return on equity {self.approved_roe}%"


class EarningsYear(Part):
    record = inputs.EarningsYear
    blank_rows = 1
    parent_field = "earnings"

    earnings = models.ForeignKey(Earnings, models.CASCADE, related_name="years")
    year = models.PositiveSmallIntegerField()
    actual_roe = ExactDecimalField(
        "return on equity (%)",
        null=True,
        blank=True,
        help_text="Used when income and equity are empty.",
    )
    net_income = ExactDecimalField(
        "net income ($)", null=True, blank=True, help_text="For sharing."
    )
    equity = ExactDecimalField("equity ($)", null=True, blank=True, help_text="For sharing.")

    class Meta:
        verbose_name = "year"
        ordering = ["year"]
        constraints = [
            models.UniqueConstraint(fields=["earnings", "year"], name="one_result_a_year")
        ]

    def __str__(self) -> str:
        return str(self.year)

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        if not rows:
            yield "Give at least one year's results."
