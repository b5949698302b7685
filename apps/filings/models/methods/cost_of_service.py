"""The cost of service's model and form."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, Self

from django.db import models
from django.http import QueryDict

from apps.core.fields import DecimalsField, ExactDecimalField
from apps.determinants.models import Study
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Part, RuleRow, Settings
from apps.ratemaking.methods.cost_of_service import inputs
from apps.ratemaking.records import tax
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.filing import ONE_OR_THE_OTHER
from apps.ratemaking.records.rules import Faults, between, code, positive
from apps.tariffs.models import RateClass


class CostOfService(Settings):
    record = inputs.CostOfService
    reshaped = (
        "tax",
        "tax_federal",
        "tax_adjustments",
        "revenue_costs",
        "blends",
        "last_approved",
        "ratios",
    )
    fieldsets = [
        (
            None,
            {"fields": ["filing", "study", "year", "working_capital", "return_percent", "band"]},
        ),
        ("Income tax", {"fields": ["tax_federal", "tax_adjustments"]}),
        ("Assets", {"classes": ["collapse"], "fields": ["rate_base", "first_year"]}),
    ]

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="cost_of_service")
    study = models.ForeignKey(
        Study, models.PROTECT, related_name="+", help_text="Its costs, assets and factors."
    )
    year = models.PositiveSmallIntegerField(
        "test year", null=True, blank=True, help_text="If empty, that of the effective date."
    )
    working_capital = ExactDecimalField(
        "working capital (%)", default=Decimal(0), help_text="Of operating expenses."
    )
    return_percent = ExactDecimalField(
        "rate of return (%)",
        null=True,
        blank=True,
        help_text="Only if you give no capital structure below.",
    )
    band = DecimalsField(
        "band for ratios (%)", blank=True, help_text="Lowest and highest, such as 80 120."
    )
    rate_base = models.CharField(
        "assets in rate base", choices=inputs.RATE_BASES, default="average"
    )
    first_year = models.CharField(
        "depreciation on additions", choices=inputs.FIRST_YEARS, default="half"
    )
    tax_federal = ExactDecimalField(
        "federal rate (%)",
        null=True,
        blank=True,
        help_text="Empty if the study’s own lines have all of the income tax.",
    )
    tax_adjustments = ExactDecimalField(
        "adjustments to income ($)",
        default=Decimal(0),
        help_text="Added to the return on equity. Negative for a deduction.",
    )

    class Meta:
        verbose_name_plural = "cost of service"

    @property
    def summary(self) -> str:
        return f"The study {self.study}, for {self.year or self.filing.effective.year}"

    @classmethod
    def columns(cls, record: inputs.CostOfService) -> dict[str, Any]:
        return super().columns(record) | {
            "tax_federal": record.tax.federal if record.tax else None,
            "tax_adjustments": record.tax.adjustments if record.tax else Decimal(0),
            "brackets": [fields_of(each) for each in (record.tax.provincial if record.tax else ())],
            "ratios": [{"rate_class": c, "ratio": ratio} for c, ratio in record.ratios.items()],
            "blends": [
                {"blend": b, "factor": f, "percent": p}
                for b, own in record.blends.items()
                for f, p in own.items()
            ],
            "revenue_costs": [{"name": n, "percent": p} for n, p in record.revenue_costs.items()],
            "last_approved": [{"cause": c, "amount": a} for c, a in record.last_approved.items()],
        }

    def reshaped_fields(self) -> dict[str, Any]:
        rates = None
        if self.tax_federal is not None:
            provincial = tax.ladder(self.rows("brackets"))
            rates = inputs.IncomeTax(
                federal=self.tax_federal, provincial=provincial, adjustments=self.tax_adjustments
            )
        return {
            "tax": rates,
            "ratios": {each.rate_class.code: each.ratio for each in self.rows("ratios")},
            "blends": _blends(self.rows("blends")),
            "revenue_costs": {each.name: each.percent for each in self.rows("revenue_costs")},
            "last_approved": {each.cause: each.amount for each in self.rows("last_approved")},
        }

    def faults(self) -> Faults:
        yield from super().faults()
        yield from between("tax_federal", self.tax_federal, 0, 100)
        if self.tax_adjustments and self.tax_federal is None:
            yield (
                "tax_federal",
                "Adjustments need the tax rates. Enter 0 if there is no federal tax.",
            )
        if self.filing.parts("price_cap"):
            yield "", ONE_OR_THE_OTHER


def _owner(relation: str) -> Any:
    return models.ForeignKey(CostOfService, models.CASCADE, related_name=relation)


def _once(name: str, *fields: str) -> list[models.BaseConstraint]:
    return [models.UniqueConstraint(fields=["cost_of_service", *fields], name=name)]


class Capital(Part):
    record = inputs.Capital
    parent_field = "cost_of_service"

    cost_of_service = _owner("capital")
    name = models.CharField("source", max_length=64, help_text="Such as Long-term debt.")
    share = ExactDecimalField("share (%)")
    cost = ExactDecimalField("cost (%)")
    equity = models.BooleanField("is equity", default=False)

    class Meta:
        verbose_name = "source of capital"
        verbose_name_plural = "capital structure"
        ordering = ["id"]
        constraints = _once("one_capital_per_name", "name")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        has_return, has_tax = (
            bool(str(typed.get(name, "")).strip()) for name in ("return_percent", "tax_federal")
        )
        capital = [row.to_record() for row in rows]
        return (
            text
            for _, text in inputs.capital_faults(capital, has_return=has_return, has_tax=has_tax)
        )


class CostTaxBracket(Part):
    parent_field = "cost_of_service"

    cost_of_service = _owner("brackets")
    up_to = ExactDecimalField(
        "income up to ($)", null=True, blank=True, help_text="Empty for the top bracket."
    )
    rate = ExactDecimalField("rate (%)")

    class Meta:
        verbose_name = "provincial tax bracket"
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.rate}%"

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        yield from (text for _, text in tax.tax_brackets(tax.ladder(rows)))
        if rows and not str(typed.get("tax_federal", "")).strip():
            yield "Provincial tax needs the federal rate too. Enter 0 if there is none."


class ClassRatio(Part):
    parent_field = "cost_of_service"

    cost_of_service = _owner("ratios")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    ratio = ExactDecimalField(
        "revenue-to-cost ratio (%)", help_text="Classes with none share the rest."
    )

    class Meta:
        verbose_name = "target ratio"
        ordering = ["rate_class__position", "rate_class_id"]
        constraints = _once("one_ratio_per_class", "rate_class")

    def __str__(self) -> str:
        return str(self.rate_class)

    def faults(self) -> Faults:
        return positive("ratio", self.ratio)


class BlendPart(Part):
    parent_field = "cost_of_service"

    cost_of_service = _owner("blends")
    blend = models.CharField(max_length=64, help_text="A new factor’s name, such as mains.")
    factor = models.CharField(max_length=64, help_text="One that it is made of.")
    percent = ExactDecimalField("part (%)")

    class Meta:
        verbose_name = "part of a blend"
        verbose_name_plural = "blended factors"
        ordering = ["id"]
        constraints = _once("one_part_per_factor", "blend", "factor")

    def __str__(self) -> str:
        return f"{self.blend}: {self.factor}"

    def faults(self) -> Faults:
        return code("factor", self.factor)

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        return (text for each in _blends(rows).items() for _, text in inputs.blend_faults(*each))


def _blends(rows: Sequence[BlendPart]) -> dict[str, dict[str, Decimal]]:
    blends: dict[str, dict[str, Decimal]] = {}
    for each in rows:
        blends.setdefault(each.blend, {})[each.factor] = each.percent
    return blends


class RevenueCost(Part):
    parent_field = "cost_of_service"

    cost_of_service = _owner("revenue_costs")
    name = models.CharField(max_length=64, help_text="Such as Bad debts.")
    percent = ExactDecimalField("part of the requirement (%)")

    class Meta:
        verbose_name = "cost that follows revenue"
        verbose_name_plural = "costs that follow revenue"
        ordering = ["id"]
        constraints = _once("one_revenue_cost_per_name", "name")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def faults_together(cls, rows: Sequence[Self], typed: QueryDict) -> Iterator[str]:
        return (text for _, text in inputs.revenue_cost_faults({r.name: r.percent for r in rows}))


class LastApproved(Part):
    parent_field = "cost_of_service"

    cost_of_service = _owner("last_approved")
    cause = models.CharField("part", choices=inputs.CAUSES)
    amount = ExactDecimalField(
        "amount ($)", help_text="To explain the deficiency by what has changed."
    )

    class Meta:
        verbose_name = "amount last approved"
        verbose_name_plural = "requirement as last approved"
        ordering = ["cause"]
        constraints = _once("one_amount_per_cause", "cause")

    def __str__(self) -> str:
        return self.get_cause_display()


class DesignRule(RuleRow):
    record = inputs.DesignRule
    parent_field = "cost_of_service"
    guide = (
        "Escalate: as the class’s revenue changes. Hold: unchanged. Step: plus an amount. Set: a "
        "new rate. Balance: whatever meets the class’s target. Pass through: unchanged, and not "
        "counted as revenue."
    )

    cost_of_service = _owner("rules")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    code = models.CharField("charge code", max_length=64)
    rule = models.CharField(choices=inputs.RULES)
    season = models.CharField(max_length=64, blank=True)
    amount = ExactDecimalField("step or new rate", null=True, blank=True)

    class Meta:
        verbose_name = "rate design rule"
        ordering = ["rate_class__position", "rate_class_id", "code", "season"]
