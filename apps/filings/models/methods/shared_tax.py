"""Shared tax's model and form."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, Self

from django.db import models
from django.http import QueryDict

from apps.core.fields import ExactDecimalField
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Part, Settings
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.methods.shared_tax import inputs
from apps.ratemaking.records import tax
from apps.ratemaking.records.copying import fields_of


class SharedTax(Settings):
    record = inputs.SharedTax
    reshaped = "base", "current", "base_federal", "current_federal"

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="shared_tax")
    taxable_income = ExactDecimalField("taxable income ($)", help_text="The same in both years.")
    share = ExactDecimalField(
        "customers' share (%)", default=Decimal(50), help_text="Of the change in grossed-up tax."
    )
    base_federal = ExactDecimalField("federal rate, base year (%)")
    current_federal = ExactDecimalField("federal rate, current year (%)")

    class Meta:
        verbose_name_plural = "shared tax"

    @property
    def summary(self) -> str:
        return f"{self.share}% of the change in tax on {dollars(self.taxable_income)}"

    @classmethod
    def columns(cls, record: inputs.SharedTax) -> dict[str, Any]:
        years = {year: getattr(record, year) for year in TaxBracket.YEARS}
        return super().columns(record) | {
            **{f"{name}_federal": year.federal for name, year in years.items()},
            "brackets": [
                {"year": name, **fields_of(bracket)}
                for name, year in years.items()
                for bracket in year.provincial
            ],
        }

    def reshaped_fields(self) -> dict[str, Any]:
        brackets = self.rows("brackets")
        return {
            year: tax.TaxYear(federal=federal, provincial=_ladder(brackets, year))
            for year, federal in (("base", self.base_federal), ("current", self.current_federal))
        }


class TaxBracket(Part):
    parent_field = "shared_tax"
    YEARS = {"base": "Base year", "current": "Current year"}

    shared_tax = models.ForeignKey(SharedTax, models.CASCADE, related_name="brackets")
    year = models.CharField(choices=YEARS)
    up_to = ExactDecimalField(
        "income up to ($)", null=True, blank=True, help_text="Empty for the top bracket."
    )
    rate = ExactDecimalField("rate (%)")

    class Meta:
        verbose_name = "provincial bracket"
        ordering = ["year", "id"]

    def __str__(self) -> str:
        return f"{self.rate}%"

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        for year, name in cls.YEARS.items():
            yield from (f"{name}: {text}" for _, text in tax.tax_brackets(_ladder(rows, year)))


def _ladder(brackets: Sequence[TaxBracket], year: str) -> tuple[tax.TaxBracket, ...]:
    return tax.ladder(each for each in brackets if each.year == year)
