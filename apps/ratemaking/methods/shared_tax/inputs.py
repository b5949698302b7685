"""Taxable income, and the tax rates of two years."""

from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.records.rules import Faults, between, positive
from apps.ratemaking.records.tax import TaxYear


@dataclass(frozen=True, kw_only=True, slots=True)
class SharedTax:
    taxable_income: Decimal
    share: Decimal
    base: TaxYear
    current: TaxYear

    def faults(self) -> Faults:
        yield from positive("taxable_income", self.taxable_income)
        yield from between("share", self.share, 0, 100)
        yield from between("base_federal", self.base.federal, 0, 100)
        yield from between("current_federal", self.current.federal, 0, 100)
