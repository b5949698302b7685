"""Gas bought and moved, month by month."""

from collections.abc import Iterable
from decimal import Decimal

from django.db import models

from apps.core.fields import ExactDecimalField, MonthField
from apps.deferrals.models.accounts import Account
from apps.deferrals.models.closing import Dated, in_closed_month
from apps.ratemaking.records import accounts, rules
from apps.tariffs.models import Area


class GasMonth(Dated):
    parent_field = "area"
    frozen = (
        in_closed_month(
            "a.area_id = {row}.area_id AND a.code IN ('pgcva', 'gpra') AND {row}.forecast = ''"
        ),
    )

    month = MonthField()
    forecast = models.CharField(
        "named forecast",
        max_length=64,
        blank=True,
        help_text="Usually empty. A filing that picks this name uses its months in place of the "
        "unnamed ones.",
    )

    class Meta:
        abstract = True
        ordering = ["-month", "id"]

    def closers(self) -> Iterable[Account]:
        gas_accounts = Account.objects.filter(area=self.root.pk, code__in=accounts.GAS_ACCOUNTS)
        return gas_accounts.none() if self.forecast else gas_accounts


class Purchase(GasMonth):
    record = accounts.Purchase

    area = models.ForeignKey(Area, models.PROTECT, related_name="purchases")
    source = models.CharField(help_text="The supplier or the delivery point.")
    status = models.CharField(choices=accounts.PURCHASE_STATUSES, default="actual")
    volume = ExactDecimalField("volume (units of gas)", help_text="Negative for gas returned.")
    price = ExactDecimalField("price ($/unit of gas)", null=True, blank=True)
    cost = ExactDecimalField(
        "cost ($)",
        null=True,
        blank=True,
        help_text="If the price is given too, the two must agree.",
    )

    class Meta(GasMonth.Meta):
        verbose_name = "gas purchase"
        constraints = [
            models.UniqueConstraint(
                fields=["area", "forecast", "month", "source"], name="one_purchase_per_source"
            )
        ]

    def __str__(self) -> str:
        return f"{self.source}, {self.month}"

    def faults(self) -> rules.Faults:
        yield from super().faults()
        # A grid sends back the rows of closed months too, and those cannot be corrected.
        if (message := self.to_record().disagreement) and not self.locked_out:
            yield "cost", message


class Throughput(GasMonth):
    record = accounts.Throughput

    area = models.ForeignKey(Area, models.PROTECT, related_name="throughput")
    throughput = ExactDecimalField(
        "throughput (units of gas)", help_text="All gas delivered to customers."
    )
    direct_purchase = ExactDecimalField(
        "direct purchase (units of gas)", default=Decimal(0), help_text="The part that others sold."
    )
    heat_value = ExactDecimalField(
        "heat value",
        null=True,
        blank=True,
        help_text="In MJ a cubic metre. The area's energy content if empty.",
    )
    unaccounted_for_gas = ExactDecimalField(
        "unaccounted-for gas (%)",
        null=True,
        blank=True,
        help_text="If empty, that of the filing in effect.",
    )

    class Meta(GasMonth.Meta):
        verbose_name = "month's throughput"
        verbose_name_plural = "throughput"
        constraints = [
            models.UniqueConstraint(
                fields=["area", "forecast", "month"], name="one_throughput_a_month"
            )
        ]

    def __str__(self) -> str:
        return f"Throughput, {self.month}"
