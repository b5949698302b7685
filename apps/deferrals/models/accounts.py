"""Deferral and variance accounts."""

from django.db import models

from apps.core.fields import ExactDecimalField, MonthField
from apps.core.freezing import Frozen
from apps.core.models import Record
from apps.ratemaking.records import accounts
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.validation import records as rules
from apps.tariffs.models import Area

POSTED = "An approval posted this entry, so it stands. Correct it with another entry."
ORDERED = "An approved order made this disposition, so it stands."


class Account(Record):
    parent_field = "area"

    area = models.ForeignKey(Area, models.PROTECT, related_name="accounts")
    code = models.CharField(
        max_length=64, help_text="A short name. pgcva and gpra are the gas supply accounts."
    )
    name = models.CharField()
    positive = models.CharField(
        "a positive amount means", choices=accounts.POSITIVES, default="debit"
    )
    interest = models.BooleanField(
        "bears interest", default=True, help_text="Simple interest at the prescribed rate."
    )
    number = models.CharField("account number", blank=True, help_text="In the general ledger.")
    offset = models.CharField(
        "offset account", blank=True, help_text="The other side of its entries."
    )
    interest_number = models.CharField("interest account number", blank=True)
    interest_offset = models.CharField("interest offset account", blank=True)

    class Meta:
        ordering = ["area_id", "code"]
        constraints = [
            models.UniqueConstraint(fields=["area", "code"], name="one_account_per_code")
        ]

    def __str__(self) -> str:
        return self.name

    def to_record(self) -> accounts.Account:
        disposals = tuple(record_from(each, accounts.Disposal) for each in self.disposals.all())
        return record_from(self, accounts.Account, disposals=disposals)

    def faults(self) -> rules.Faults:
        return rules.code("code", self.code)


class Disposal(Record):
    parent_field = "account"
    frozen = (
        Frozen(
            ORDERED,
            "EXISTS (SELECT 1 FROM tariffs_order o JOIN deferrals_account a USING (area_id)"
            ' WHERE a.id = {row}.account_id AND o.docket = {row}."order" AND o.sealed)',
        ),
    )

    account = models.ForeignKey(Account, models.PROTECT, related_name="disposals")
    vintage = models.PositiveSmallIntegerField(help_text="The year in which the amount arose.")
    order = models.CharField(max_length=64, help_text="The docket that disposed of it.")
    month = MonthField(help_text="The balance at the end of this month was disposed of.")

    class Meta:
        verbose_name = "disposed vintage"
        ordering = ["vintage"]
        constraints = [models.UniqueConstraint(fields=["account", "vintage"], name="disposed_once")]

    def __str__(self) -> str:
        return f"{self.vintage} vintage"

    @property
    def locked(self) -> str:
        stored = Disposal.objects.filter(pk=self.pk).values("order")
        return (
            ORDERED
            if self.account.area.orders.filter(docket__in=stored, sealed=True).exists()
            else ""
        )

    def faults(self) -> rules.Faults:
        return rules.year("vintage", self.vintage)


class LedgerEntry(Record):
    parent_field = "account"
    frozen = (Frozen(POSTED, "{row}.\"order\" <> ''"),)

    account = models.ForeignKey(Account, models.PROTECT, related_name="entries")
    month = MonthField(help_text="The entry posts at the end of this month, after its interest.")
    vintage = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="The year in which the amount arose. The month's if empty."
    )
    part = models.CharField(choices=accounts.PARTS, default="principal")
    amount = ExactDecimalField("amount ($)", help_text="With the sign that the account uses.")
    memo = models.CharField(blank=True)
    order = models.CharField("posted by", max_length=64, blank=True, editable=False)

    class Meta:
        verbose_name_plural = "ledger entries"
        ordering = ["-month", "-id"]

    def __str__(self) -> str:
        return f"{self.account.code} {self.month}: {self.amount}"

    @property
    def locked(self) -> str:
        return POSTED if self.order else ""

    def to_record(self) -> accounts.LedgerEntry:
        return record_from(self, accounts.LedgerEntry, account=self.account.code)

    def faults(self) -> rules.Faults:
        return rules.ledger_entry(self.to_record())


class Variance(Record):
    parent_field = "account"

    account = models.ForeignKey(Account, models.PROTECT, related_name="variances")
    month = MonthField(help_text="Posts cost less volume × reference price, in its year's vintage.")
    cost = ExactDecimalField("cost ($)")
    volume = ExactDecimalField("volume (m³)")
    reference_price = ExactDecimalField("reference price ($/m³)")

    class Meta:
        verbose_name = "variance month"
        ordering = ["month"]
        constraints = [
            models.UniqueConstraint(fields=["account", "month"], name="one_variance_a_month")
        ]

    def __str__(self) -> str:
        return str(self.month)

    def to_record(self) -> accounts.Variance:
        return record_from(self, accounts.Variance, account=self.account.code)


class InterestRate(Record):
    parent_field = "area"

    area = models.ForeignKey(Area, models.PROTECT, related_name="interest_rates")
    start = MonthField("from", help_text="The rate runs from this month until the next rate's.")
    percent = ExactDecimalField("rate (% a year)", help_text="As the regulator prescribes it.")

    class Meta:
        verbose_name = "prescribed interest rate"
        ordering = ["area_id", "-start"]
        constraints = [models.UniqueConstraint(fields=["area", "start"], name="one_rate_a_month")]

    def __str__(self) -> str:
        return f"{self.percent}% from {self.start}"

    def to_record(self) -> accounts.InterestRate:
        return record_from(self, accounts.InterestRate)

    def faults(self) -> rules.Faults:
        return rules.between("percent", self.percent, -100, 100)
