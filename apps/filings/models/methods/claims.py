"""The claims' models and forms."""

from decimal import Decimal
from typing import Any

from django.db import models

from apps.core.fields import ExactDecimalField, named
from apps.deferrals.models import Account
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Part, Settings
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.methods.claims import inputs
from apps.ratemaking.records.rules import Faults, between


class ZFactor(Settings):
    record = inputs.ZFactor
    fieldsets = [
        (None, {"fields": ["filing", "code", "label", "occurred", "notified"]}),
        ("Cost", {"fields": ["amount", "account", "threshold"]}),
        ("Staff attest that", {"fields": ["causation", "prudence", "outside_control"]}),
    ]

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="z_factors")
    code = models.CharField(max_length=64, help_text="A rider names the claim by this.")
    label = models.CharField("event", help_text="Such as Flood of April 2024.")
    amount = ExactDecimalField(
        "amount ($)", null=True, blank=True, help_text="Negative for a saving."
    )
    account = named(
        Account,
        "or its deferral account",
        help_text="The account's principal is then the amount, and a rider takes the account.",
    )
    threshold = ExactDecimalField("materiality threshold ($)", default=Decimal(50_000))
    occurred = models.DateField()
    notified = models.DateField(
        null=True,
        blank=True,
        help_text="When the regulator was told. It must be within six months.",
    )
    causation = models.BooleanField("the event caused the cost", default=False)
    prudence = models.BooleanField("the cost was prudently incurred", default=False)
    outside_control = models.BooleanField("it was outside management's control", default=False)

    class Meta:
        verbose_name = "Z-factor claim"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "code"], name="one_claim_per_code")
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def summary(self) -> str:
        return f"On {long_date(self.occurred)}"


class IncrementalCapital(Settings):
    record = inputs.IncrementalCapital
    reshaped = ("projects",)

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="incremental_capital")
    budget = ExactDecimalField("capital budget ($)", help_text="The whole year's.")
    threshold = ExactDecimalField(
        "materiality threshold ($)", help_text="The spending that rates already pay for."
    )
    recovery_percent = ExactDecimalField(
        "share that a rider recovers (%)",
        default=Decimal(100),
        help_text="For a year's revenue requirement: depreciation, return and tax over capital.",
    )

    class Meta:
        verbose_name_plural = "incremental capital"

    @property
    def summary(self) -> str:
        return f"A budget of {dollars(self.budget)}"

    @classmethod
    def columns(cls, record: inputs.IncrementalCapital) -> dict[str, Any]:
        projects = [{"name": name, "cost": cost} for name, cost in record.projects.items()]
        return super().columns(record) | {"projects": projects}

    def reshaped_fields(self) -> dict[str, Any]:
        return {"projects": {each.name: each.cost for each in self.rows("projects")}}


class CapitalProject(Part):
    blank_rows = 1
    parent_field = "capital"

    capital = models.ForeignKey(IncrementalCapital, models.CASCADE, related_name="projects")
    name = models.CharField()
    cost = ExactDecimalField("cost ($)")

    class Meta:
        verbose_name = "project"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["capital", "name"], name="one_project_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    def faults(self) -> Faults:
        return between("cost", self.cost, 0)
