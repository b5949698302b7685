"""A cost-of-service study, and the rows of its three tables."""

from django.db import models
from django.urls import reverse

from apps.core.fields import ExactDecimalField, WordsField
from apps.core.mirroring import Mirror
from apps.determinants.models.quantities import NamedInArea
from apps.ratemaking.records import study as records
from apps.tariffs.models import Area, RateClass


class Study(NamedInArea):
    """A test year's costs, assets and allocation factors."""

    may_be_empty = True

    area = models.ForeignKey(Area, models.PROTECT, related_name="studies")
    name = models.CharField(max_length=64, help_text="Such as test-2026.")

    class Meta(NamedInArea.Meta):
        verbose_name = "cost study"
        verbose_name_plural = "cost studies"

    @property
    def grid_url(self) -> str:
        return reverse("workbench:study_grid", args=[self.pk, "costs"])


class Allocated(Mirror):
    parent_field = "study"

    account = models.CharField(blank=True, help_text="Its number in the general ledger.")
    label = models.CharField("description", blank=True)
    factor = models.CharField(max_length=64, help_text="What shares it among the classes.")
    builds = WordsField(blank=True, help_text="The internal factors that it is a part of.")
    function = models.CharField(blank=True, help_text="What it is for, such as Mains.")

    class Meta:
        abstract = True


class CostLine(Allocated):
    record = records.CostLine

    study = models.ForeignKey(Study, models.CASCADE, related_name="costs")
    line = models.CharField(max_length=64)
    kind = models.CharField(choices=records.COST_KINDS)
    amount = ExactDecimalField("amount ($)")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study", "line"], name="one_cost_per_line")]

    def __str__(self) -> str:
        return self.label or self.line


class AssetYear(Allocated):
    record = records.AssetYear

    study = models.ForeignKey(Study, models.CASCADE, related_name="assets")
    asset = models.CharField(max_length=64)
    year = models.PositiveSmallIntegerField()
    cost = ExactDecimalField("opening cost ($)", null=True, blank=True)
    reserve = ExactDecimalField("opening reserve ($)", null=True, blank=True)
    additions = ExactDecimalField("additions ($)", null=True, blank=True)
    disposals = ExactDecimalField("disposals ($)", null=True, blank=True)
    percent = ExactDecimalField("depreciation rate (%)")

    class Meta:
        verbose_name = "asset year"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["study", "asset", "year"], name="one_row_per_asset_year"
            )
        ]

    def __str__(self) -> str:
        return f"{self.label or self.asset}, {self.year}"


class Weight(Mirror):
    record = records.Weight
    parent_field = "study"

    study = models.ForeignKey(Study, models.CASCADE, related_name="factors")
    factor = models.CharField(max_length=64)
    driver = models.CharField(choices=records.DRIVERS, blank=True, default="")
    rate_class = models.ForeignKey(RateClass, models.PROTECT, verbose_name="class")
    weight = ExactDecimalField()

    class Meta:
        verbose_name = "factor weight"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["study", "factor", "rate_class"], name="one_weight_per_class"
            )
        ]

    def __str__(self) -> str:
        return f"{self.factor}, {self.rate_class.code}"
