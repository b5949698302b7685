"""The bill comparisons' model and form."""

from typing import Any

from django.db import models

from apps.core.fields import IntegersField, WordsField, named
from apps.determinants.models import DeterminantSet, Profile
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Part, Settings
from apps.ratemaking.methods.bill_comparisons import inputs
from apps.ratemaking.records.rules import Faults
from apps.ratemaking.records.tariff import GROUPS
from apps.tariffs.models import Order

_NAMES = f"Charge codes or groups ({', '.join(GROUPS)}), with spaces between."


class BillComparison(Settings):
    record = inputs.BillComparison
    reshaped = ("subtotals",)
    key_field = "name"
    fieldsets = [
        (None, {"fields": ["filing", "name"]}),
        ("Typical customers", {"fields": ["determinants", "profile", "months", "whole_m3"]}),
        ("Compare the proposed tariff with", {"fields": ["before_date", "before_order"]}),
        ("Lines", {"fields": ["rates", "exclude"]}),
    ]

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="bills")
    name = models.CharField(max_length=64, help_text="Such as annual.")
    determinants = named(
        DeterminantSet,
        "billing determinants",
        help_text="Each row, divided by its customers, is a typical customer.",
    )
    profile = named(Profile, help_text="Or one customer's monthly volumes, run through the blocks.")
    months = IntegersField(
        blank=True, help_text="Of the profile, such as 1 2 3. All twelve if empty."
    )
    before_date = models.DateField(
        "rates on", null=True, blank=True, help_text="Leave both empty for the current tariff."
    )
    before_order = named(Order, "or a proposed order", limit_choices_to={"status": "proposed"})
    rates = models.CharField(
        choices=inputs.BILL_RATES,
        default="published",
        help_text="Unrounded matches a spreadsheet that prices bills before it rounds the rates.",
    )
    whole_m3 = models.BooleanField(
        "whole units of gas",
        default=False,
        help_text="Round each of a typical customer's quantities.",
    )
    exclude = WordsField("leave out", blank=True, help_text=_NAMES)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "name"], name="one_comparison_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def summary(self) -> str:
        return f"Typical customers from {self.determinants or self.profile}"

    @classmethod
    def follow_set(cls, filing: Filing, earlier_id: int | None) -> None:
        """Move the comparisons that used a filing's earlier determinants to the set it now has."""
        if earlier_id and filing.determinants_id not in (None, earlier_id):
            for comparison in cls.objects.filter(filing=filing, determinants=earlier_id):
                comparison.determinants_id = filing.determinants_id
                comparison.save()

    @classmethod
    def columns(cls, record: inputs.BillComparison) -> dict[str, Any]:
        subtotals = [{"name": name, "members": each} for name, each in record.subtotals.items()]
        return super().columns(record) | {"subtotals": subtotals}

    def reshaped_fields(self) -> dict[str, Any]:
        return {"subtotals": {each.name: each.members for each in self.rows("subtotals")}}


class Subtotal(Part):
    parent_field = "comparison"

    comparison = models.ForeignKey(BillComparison, models.CASCADE, related_name="subtotals")
    name = models.CharField(max_length=64, help_text="Such as delivery. The notice prints it too.")
    members = WordsField("adds up", help_text=_NAMES)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "name"], name="one_subtotal_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    def faults(self) -> Faults:
        return inputs.subtotal_name(self.name)
