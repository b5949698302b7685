"""What a filing's results are compared with: other tariffs, and figures printed elsewhere."""

from django.db import models

from apps.core.fields import ExactDecimalField, IntegersField, WordsField
from apps.core.models import Record
from apps.determinants.models import DeterminantSet, Profile
from apps.filings.models.filing import Filing
from apps.ratemaking.methods.bill_comparisons import inputs as bill_comparisons_inputs
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.rules import Faults
from apps.ratemaking.records.tariff import GROUPS
from apps.tariffs.models import Order

_NAMES = f"Charge codes or groups ({', '.join(GROUPS)}), with spaces between."


class BillComparison(Record):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="bills")
    name = models.CharField(max_length=64, help_text="Such as annual.")
    determinants = models.ForeignKey(
        DeterminantSet,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="billing determinants",
        help_text="Each row, divided by its customers, is a typical customer.",
    )
    profile = models.ForeignKey(
        Profile,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Or one customer's monthly volumes, run through the blocks.",
    )
    months = IntegersField(
        blank=True, help_text="Of the profile, such as 1 2 3. All twelve if empty."
    )
    before_date = models.DateField(
        "rates on", null=True, blank=True, help_text="Leave both empty for the current tariff."
    )
    before_order = models.ForeignKey(
        Order,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"status": "proposed"},
        verbose_name="or a proposed order",
    )
    rates = models.CharField(
        choices=bill_comparisons_inputs.BILL_RATES,
        default="published",
        help_text="Unrounded matches a spreadsheet that prices bills before it rounds the rates.",
    )
    whole_m3 = models.BooleanField(
        "whole m³", default=False, help_text="Round each of a typical customer's quantities."
    )
    exclude = WordsField("leave out", blank=True, help_text=_NAMES)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "name"], name="one_comparison_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    def _record(self, subtotals: "list[Subtotal]") -> bill_comparisons_inputs.BillComparison:
        return record_from(
            self,
            bill_comparisons_inputs.BillComparison,
            determinants=self.determinants.name if self.determinants else "",
            profile=self.profile.name if self.profile else "",
            before_order=self.before_order.docket if self.before_order else "",
            subtotals={each.name: each.members for each in subtotals},
        )

    def to_record(self) -> bill_comparisons_inputs.BillComparison:
        return self._record(list(self.subtotals.all()))

    def faults(self) -> Faults:
        return self._record([]).faults()


class Subtotal(Record):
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
        return bill_comparisons_inputs.subtotal_name(self.name)


class PrintedFigure(Record):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="printed")
    figure = models.CharField(help_text="The figure's key, such as rate/1/fixed.")
    printed = ExactDecimalField(help_text="As another document prints it, with the same decimals.")
    tolerance = ExactDecimalField(null=True, blank=True, help_text="Half the last digit if empty.")
    where = models.CharField(blank=True, help_text="Such as Table 6.")
    expect = models.CharField(blank=True, editable=False)
    note = models.CharField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.figure

    def to_record(self) -> records.PrintedFigure:
        return record_from(self, records.PrintedFigure)

    def faults(self) -> Faults:
        return self.to_record().faults()
