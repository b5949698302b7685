"""Sets of billing determinants, and typical customers' profiles."""

from collections.abc import Mapping
from typing import Any

from django.db import models
from django.urls import reverse

from apps.core.fields import ExactDecimalField
from apps.core.mirroring import Mirror
from apps.core.models import Record
from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.records import quantities, rules
from apps.tariffs.models import Area, RateClass
from apps.tariffs.models.areas import season_respelt

QUANTITY_CHOICES = {code: name for code, (name, _) in quantities.QUANTITIES.items()}


class NamedInArea(Record):
    parent_field = "area"
    key_field = "name"

    name = models.CharField(max_length=64, help_text="Such as actual-2024 or residential-2025.")

    class Meta:
        abstract = True
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["area", "name"], name="one_%(class)s_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    def faults(self) -> rules.Faults:
        return rules.name("name", self.name)


class DeterminantSet(NamedInArea):
    """A year's customers and volumes."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="determinant_sets")

    class Meta(NamedInArea.Meta):
        verbose_name = "set of billing determinants"
        verbose_name_plural = "billing determinants"

    @property
    def grid_url(self) -> str:
        return reverse("workbench:determinants_grid", args=[self.pk])


class Determinant(Mirror):
    record = quantities.Determinant
    reshaped = ("set_name",)
    parent_field = "determinant_set"

    determinant_set = models.ForeignKey(DeterminantSet, models.CASCADE, related_name="rows")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    segment = models.CharField(
        max_length=64,
        blank=True,
        help_text="Customers with their own typical bill, such as residential.",
    )
    season = models.CharField(
        max_length=64, blank=True, help_text="For a class with seasonal rates."
    )
    quantity = models.CharField(
        choices=QUANTITY_CHOICES,
        help_text="Customers is the average count. Contract demand is the daily demand summed over "
        "the months. Volume, if not given, is the blocks plus firm plus interruptible.",
    )
    value = ExactDecimalField(help_text="For the whole year, or for the whole season.")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["determinant_set", "rate_class", "segment", "season", "quantity"],
                name="one_value_per_quantity",
            )
        ]

    def __str__(self) -> str:
        return " ".join(
            filter(None, (self.rate_class.code, self.segment, self.season, self.quantity))
        )

    def reshaped_fields(self) -> dict[str, Any]:
        return {"set_name": self.determinant_set.name}

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        return season_respelt(typed)

    def faults(self) -> rules.Faults:
        yield from self.to_record().faults()
        if self.season:
            yield from rules.season_of(
                self.rate_class.code, self.season, self.rate_class.season_codes()
            )


class Profile(NamedInArea):
    """A typical customer's twelve monthly volumes."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="profiles")

    class Meta(NamedInArea.Meta):
        verbose_name = "typical profile"

    @property
    def grid_url(self) -> str:
        return reverse("workbench:profile_grid", args=[self.pk])


class ProfileMonth(Mirror):
    record = quantities.ProfileMonth
    parent_field = "profile"

    profile = models.ForeignKey(Profile, models.CASCADE, related_name="rows")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    month = models.PositiveSmallIntegerField(choices=dict(enumerate(MONTH_NAMES, 1)))
    volume = ExactDecimalField("volume (units of gas)")

    class Meta:
        verbose_name = "monthly volume"
        ordering = ["rate_class_id", "month"]
        constraints = [
            models.UniqueConstraint(
                fields=["profile", "rate_class", "month"], name="one_volume_per_month"
            )
        ]

    def __str__(self) -> str:
        return self.get_month_display()
