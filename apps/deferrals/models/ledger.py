"""What moves an account: entries, variances and interest."""

from collections.abc import Iterable

from django.db import models

from apps.core.fields import ExactDecimalField, MonthField
from apps.core.history.freezing import Frozen
from apps.deferrals.models.accounts import Account
from apps.deferrals.models.closing import Dated, in_closed_month, taken_by_order, takers
from apps.ratemaking.records import accounts, rules
from apps.tariffs.models import Area

POSTED = "An approval posted this entry, so it stands. Correct it with another entry."


class LedgerEntry(Dated):
    record = accounts.LedgerEntry
    parent_field = "account"
    frozen = (Frozen(POSTED, "{row}.\"order\" <> ''"), in_closed_month("a.id = {row}.account_id"))

    account = models.ForeignKey(Account, models.PROTECT, related_name="entries")
    month = MonthField(help_text="The entry posts at the end of this month, after its interest.")
    vintage = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="The year in which the amount arose. The month's if empty."
    )
    part = models.CharField(choices=accounts.PARTS, default="principal")
    amount = ExactDecimalField("amount ($)", help_text="With the sign that the account uses.")
    kind = models.CharField(
        choices=accounts.ENTRY_KINDS,
        blank=True,
        help_text="Empty for an ordinary entry. A write-off has the opposite sign to its balance.",
    )
    memo = models.CharField(blank=True, help_text="Filings leave it out unless they say otherwise.")
    rider = models.CharField("taken for", blank=True, editable=False)
    as_of = MonthField("counts from", null=True, blank=True, editable=False)
    order = models.CharField("posted by", max_length=64, blank=True, editable=False)
    reverses = MonthField("reverses an entry of", null=True, blank=True, editable=False)

    class Meta:
        verbose_name_plural = "ledger entries"
        ordering = ["-month", "-id"]

    def __str__(self) -> str:
        return f"{self.account.code} {self.month}: {self.amount}"

    @property
    def locked(self) -> str:
        return POSTED if self.order else super().locked

    def closers(self) -> list[Account]:
        return [self.account]

    @property
    def locked_out(self) -> str:
        if self.order:
            return super().locked_out
        return super().locked_out or taken_by_order(
            self.account, self.to_record().arose, self.month
        )

    def faults(self) -> rules.Faults:
        yield from super().faults()
        year = self.vintage or self.month.year
        for order, through in () if self.kind or self.locked else takers(self.account, year)[:1]:
            if through < self.month:
                yield "vintage", f"{order} has disposed of the {year} vintage. Use a later one."


class Variance(Dated):
    record = accounts.Variance
    parent_field = "account"
    frozen = (in_closed_month("a.id = {row}.account_id"),)

    account = models.ForeignKey(Account, models.PROTECT, related_name="variances")
    month = MonthField(help_text="Posts cost less volume × reference price, in its year's vintage.")
    cost = ExactDecimalField("cost ($)")
    volume = ExactDecimalField("volume (units of gas)")
    reference_price = ExactDecimalField("reference price ($/unit of gas)")

    class Meta:
        verbose_name = "variance month"
        ordering = ["month"]
        constraints = [
            models.UniqueConstraint(fields=["account", "month"], name="one_variance_a_month")
        ]

    def __str__(self) -> str:
        return str(self.month)

    def closers(self) -> list[Account]:
        return [self.account]

    @property
    def locked_out(self) -> str:
        return super().locked_out or taken_by_order(self.account, self.month.year, self.month)


class InterestRate(Dated):
    record = accounts.InterestRate
    parent_field = "area"
    month_field = "start"
    frozen = (in_closed_month("a.area_id = {row}.area_id AND a.interest", "{row}.start"),)

    area = models.ForeignKey(Area, models.PROTECT, related_name="interest_rates")
    start = MonthField(
        "from", help_text="A month, or a quarter such as 2025 Q1. It runs until the next rate."
    )
    percent = ExactDecimalField("rate (% a year)", help_text="As the regulator prescribes it.")

    class Meta:
        verbose_name = "prescribed interest rate"
        ordering = ["area_id", "-start"]
        constraints = [models.UniqueConstraint(fields=["area", "start"], name="one_rate_a_month")]

    def __str__(self) -> str:
        return f"{self.percent}% from {self.start}"

    def closers(self) -> Iterable[Account]:
        return self.area.accounts.filter(interest=True)

    def faults(self) -> rules.Faults:
        yield from rules.between("percent", self.percent, -100, 100)
