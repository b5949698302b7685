"""The settings of a filing's methods: price cap, shared tax, earnings and gas supply."""

from decimal import Decimal

from django.db import models

from apps.core.fields import DecimalsField, ExactDecimalField
from apps.core.models import Record
from apps.deferrals.models import Account
from apps.determinants.models import Profile
from apps.filings.models.filing import Filing
from apps.ratemaking.methods.earnings import inputs as earnings_inputs
from apps.ratemaking.methods.gas_supply import inputs as gas_supply_inputs
from apps.ratemaking.methods.price_cap import inputs as price_cap_inputs
from apps.ratemaking.methods.shared_tax import inputs as shared_tax_inputs
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.filing import NEEDS_DETERMINANTS
from apps.ratemaking.records.rules import Faults
from apps.tariffs.models import RateClass


class Section(Record):
    parent_field = "filing"

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} of {getattr(self.parent, 'docket', '')}"


class PriceCap(Section):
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
        choices=price_cap_inputs.BANDS,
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

    def to_record(self) -> price_cap_inputs.PriceCap:
        return record_from(
            self, price_cap_inputs.PriceCap, rules=tuple(r.to_record() for r in self.rules.all())
        )

    def faults(self) -> Faults:
        if not self.filing.determinants:
            yield "", NEEDS_DETERMINANTS
        yield from record_from(self, price_cap_inputs.PriceCap, rules=()).faults()


class CapRule(Record):
    parent_field = "price_cap"

    price_cap = models.ForeignKey(PriceCap, models.CASCADE, related_name="rules")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    code = models.CharField(
        "charge code", max_length=64, help_text="A charge with no rule is outside the cap."
    )
    rule = models.CharField(
        choices=price_cap_inputs.RULES,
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

    def __str__(self) -> str:
        return f"{self.code}: {self.rule}"

    def to_record(self) -> price_cap_inputs.CapRule:
        return record_from(self, price_cap_inputs.CapRule, rate_class=self.rate_class.code)

    def faults(self) -> Faults:
        return self.to_record().faults()


class SharedTax(Section):
    filing = models.OneToOneField(Filing, models.CASCADE, related_name="shared_tax")
    taxable_income = ExactDecimalField("taxable income ($)", help_text="The same in both years.")
    share = ExactDecimalField(
        "customers' share (%)", default=Decimal(50), help_text="Of the change in grossed-up tax."
    )
    base_federal = ExactDecimalField("federal rate, base year (%)")
    current_federal = ExactDecimalField("federal rate, current year (%)")

    class Meta:
        verbose_name_plural = "shared tax"

    def _record(self, brackets: "list[TaxBracket]") -> shared_tax_inputs.SharedTax:
        return record_from(
            self,
            shared_tax_inputs.SharedTax,
            base=shared_tax_inputs.TaxYear(
                federal=self.base_federal, provincial=ladder(brackets, "base")
            ),
            current=shared_tax_inputs.TaxYear(
                federal=self.current_federal, provincial=ladder(brackets, "current")
            ),
        )

    def to_record(self) -> shared_tax_inputs.SharedTax:
        return self._record(list(self.brackets.all()))

    def faults(self) -> Faults:
        return self._record([]).faults()


class TaxBracket(Record):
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


def ladder(brackets: list[TaxBracket], year: str) -> tuple[shared_tax_inputs.TaxBracket, ...]:
    """One year's brackets from the lowest, in whatever order they were typed."""
    rows = (
        record_from(each, shared_tax_inputs.TaxBracket) for each in brackets if each.year == year
    )
    return tuple(sorted(rows, key=lambda each: (each.up_to is None, each.up_to)))


class Earnings(Section):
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
    account = models.ForeignKey(
        Account,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="sharing account",
        help_text="Approval brings its principal to the cumulative amount owed to customers.",
    )
    refunded = ExactDecimalField(
        "already refunded ($)",
        default=Decimal(0),
        help_text="In this term, if there is no account.",
    )

    class Meta:
        verbose_name_plural = "earnings"

    def _record(self, years: tuple[earnings_inputs.EarningsYear, ...]) -> earnings_inputs.Earnings:
        account = self.account.code if self.account else ""
        return record_from(self, earnings_inputs.Earnings, account=account, years=years)

    def to_record(self) -> earnings_inputs.Earnings:
        return self._record(tuple(year.to_record() for year in self.years.all()))

    def faults(self) -> Faults:
        return self._record(()).faults()


class EarningsYear(Record):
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

    def to_record(self) -> earnings_inputs.EarningsYear:
        return record_from(self, earnings_inputs.EarningsYear)

    def faults(self) -> Faults:
        return self.to_record().faults()


class GasSupply(Section):
    filing = models.OneToOneField(Filing, models.CASCADE, related_name="gas_supply")
    opening_inventory = ExactDecimalField(
        "opening inventory (m³)", help_text="At the date of the GPRA's balance brought forward."
    )
    unaccounted_for_gas = ExactDecimalField(
        "unaccounted-for gas (% of throughput)", default=Decimal(0)
    )
    forecast = models.CharField(
        "named forecast",
        max_length=64,
        blank=True,
        help_text="Its purchases and throughput replace the unnamed ones, month by month.",
    )
    past_profile = models.ForeignKey(
        Profile,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="past year's profile",
        help_text="For the balance per typical customer. If empty: the bill comparison's profile, "
        "or the one named like it for the year before.",
    )

    class Meta:
        verbose_name_plural = "gas supply"

    def to_record(self) -> gas_supply_inputs.GasSupply:
        profile = self.past_profile.name if self.past_profile else ""
        return record_from(self, gas_supply_inputs.GasSupply, past_profile=profile)

    def faults(self) -> Faults:
        yield from self.to_record().faults()
        area = self.filing.area
        rows = (
            area.purchases.filter(forecast=self.forecast),
            area.throughput.filter(forecast=self.forecast),
        )
        if self.forecast and not any(each.exists() for each in rows):
            yield "forecast", "No purchases or throughput have this name."
