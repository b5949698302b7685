"""The price cap's model and form."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.db import models

from apps.core.fields import DecimalsField, ExactDecimalField
from apps.filings.models.filing import Filing
from apps.filings.models.parts import RuleRow, Settings
from apps.ratemaking.graph.display import counted
from apps.ratemaking.methods.price_cap import inputs
from apps.ratemaking.records.filing import ONE_OR_THE_OTHER
from apps.ratemaking.records.rules import Faults
from apps.tariffs.models import RateClass


class PriceCap(Settings):
    record = inputs.PriceCap
    fieldsets = [
        (None, {"fields": ["filing", "inflation", "productivity", "stretch", "bands"]}),
        (
            "Or derive inflation from two indexes",
            {
                "classes": ["collapse"],
                "fields": [
                    *("gdp_ipi_prior", "gdp_ipi_latest", "awe_prior", "awe_latest"),
                    "gdp_ipi_weight",
                ],
            },
        ),
    ]

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="price_cap")
    inflation = ExactDecimalField(
        "inflation (%)",
        null=True,
        blank=True,
        help_text="The price cap is inflation less productivity less stretch.",
    )
    productivity = ExactDecimalField("productivity factor (%)", default=Decimal(0))
    stretch = ExactDecimalField("stretch factor (%)", default=Decimal(0))
    bands = models.CharField(
        "floors and ceilings",
        choices=inputs.BANDS,
        default="hold",
        help_text="For the negotiated charges that have a rule.",
    )
    gdp_ipi_prior = ExactDecimalField("GDP-IPI, prior year", null=True, blank=True)
    gdp_ipi_latest = ExactDecimalField("GDP-IPI, latest year", null=True, blank=True)
    awe_prior = ExactDecimalField("average weekly earnings, prior year ($)", null=True, blank=True)
    awe_latest = ExactDecimalField(
        "average weekly earnings, latest year ($)", null=True, blank=True
    )
    gdp_ipi_weight = ExactDecimalField(
        "weight of GDP-IPI (%)", default=Decimal(70), help_text="Earnings have the rest."
    )

    @property
    def summary(self) -> str:
        inflation = "from two indexes" if self.awe_latest else "to be entered"
        inflation = inflation if self.inflation is None else f"{self.inflation}%"
        factors = f"productivity {self.productivity}%, stretch {self.stretch}%"
        return f"Inflation {inflation}, {factors}; {counted(self.rules.count(), 'rule').lower()}"

    def faults(self) -> Faults:
        yield from super().faults()
        if self.filing.parts("cost_of_service"):
            yield "", ONE_OR_THE_OTHER


class CapRule(RuleRow):
    record = inputs.CapRule
    parent_field = "price_cap"
    guide = (
        "Escalate: by the cap. Hold: unchanged. Step: plus an amount. Restate: an earlier rate "
        "under past caps and this one. Balance: whatever meets the class’s target. Pass through: "
        "unchanged, and not escalated in the target. A charge with no rule is outside the cap."
    )
    price_cap = models.ForeignKey(PriceCap, models.CASCADE, related_name="rules")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    code = models.CharField(
        "charge code", max_length=64, help_text="A charge with no rule is outside the cap."
    )
    rule = models.CharField(
        choices=inputs.RULES,
        help_text="Escalate: by the cap. Hold: unchanged. Step: plus an amount. Restate: an "
        "earlier rate under past caps and this one. Balance: whatever meets the class's target. "
        "Pass through: unchanged, and not escalated in the target.",
    )
    season = models.CharField(
        max_length=64,
        blank=True,
        help_text="Only for a step or an earlier rate that differs by season.",
    )
    amount = ExactDecimalField(
        "step or earlier rate", null=True, blank=True, help_text="In the charge's own unit."
    )
    past_caps = DecimalsField(
        "past caps (%)", blank=True, help_text="To restate: each year's cap, such as 1.8 2.9."
    )

    class Meta:
        verbose_name = "rule"
        ordering = ["rate_class__position", "rate_class_id", "code", "season"]

    @classmethod
    def conflicts(cls, rules: Sequence[inputs.CapRule]) -> Iterator[tuple[inputs.CapRule, str]]:
        return inputs.rule_conflicts(rules)
