"""Claims outside the price cap: Z-factors and incremental capital."""

from decimal import Decimal

from django.db import models

from apps.core.fields import ExactDecimalField
from apps.core.models import Record
from apps.deferrals.models import Account
from apps.filings.models.filing import Filing
from apps.filings.models.methods import Section
from apps.ratemaking.methods.claims import inputs as claims_inputs
from apps.ratemaking.records import rules
from apps.ratemaking.records.copying import record_from


class ZFactor(Record):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="z_factors")
    code = models.CharField(max_length=64, help_text="A rider names the claim by this.")
    label = models.CharField("event", help_text="Such as Flood of April 2024.")
    amount = ExactDecimalField(
        "amount ($)", null=True, blank=True, help_text="Negative for a saving."
    )
    account = models.ForeignKey(
        Account,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="or its deferral account",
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

    def to_record(self) -> claims_inputs.ZFactor:
        return record_from(
            self, claims_inputs.ZFactor, account=self.account.code if self.account else ""
        )

    def faults(self) -> rules.Faults:
        return self.to_record().faults()


class IncrementalCapital(Section):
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

    def to_record(self) -> claims_inputs.IncrementalCapital:
        projects = {project.name: project.cost for project in self.projects.all()}
        return record_from(self, claims_inputs.IncrementalCapital, projects=projects)

    def faults(self) -> rules.Faults:
        return record_from(self, claims_inputs.IncrementalCapital, projects={}).faults()


class CapitalProject(Record):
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

    def faults(self) -> rules.Faults:
        return rules.between("cost", self.cost, 0)
