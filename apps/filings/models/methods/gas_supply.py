"""The gas supply adjustment's model and form."""

from decimal import Decimal

from django.db import models

from apps.core.fields import ExactDecimalField, named
from apps.determinants.models import Profile
from apps.filings.models.filing import Filing
from apps.filings.models.parts import Settings
from apps.ratemaking.methods.gas_supply import inputs
from apps.ratemaking.records.rules import Faults


class GasSupply(Settings):
    record = inputs.GasSupply

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="gas_supply")
    opening_inventory = ExactDecimalField(
        "opening inventory (units of gas)",
        help_text="At the date of the GPRA's balance brought forward.",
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
    past_profile = named(
        Profile,
        "past year's profile",
        help_text="For the balance per typical customer. If empty: the bill comparison's profile, "
        "or the one named like it for the year before.",
    )

    class Meta:
        verbose_name_plural = "gas supply"

    @property
    def summary(self) -> str:
        return f"Opening inventory {self.opening_inventory:,} {self.filing.area.get_unit_display()}"

    def faults(self) -> Faults:
        yield from super().faults()
        tables = self.filing.area.purchases, self.filing.area.throughput
        if self.forecast and not any(rows.filter(forecast=self.forecast) for rows in tables):
            yield "forecast", "No purchases or throughput have this name."
