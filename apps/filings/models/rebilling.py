from functools import cached_property

from django.db import models

from apps.core.codec import from_json
from apps.determinants.models import Extract
from apps.filings.models.filing import Filing
from apps.ratemaking.cases.rebilling import RateChange
from apps.usage.report import Report


class Rebill(models.Model):
    """An extract's bills under a filing's two tariffs. It is for staff alone."""

    filing = models.OneToOneField(Filing, models.CASCADE, related_name="rebill")
    extract = models.ForeignKey(Extract, models.CASCADE, related_name="rebills")
    created_at = models.DateTimeField(auto_now_add=True)
    # Its own copies, so that every shard is priced alike whatever is edited meanwhile.
    rates = models.JSONField()
    legend = models.CharField()
    shards = models.JSONField()
    tallies = models.JSONField(
        default=dict, help_text="By shard: its counts, and its accounts' file."
    )
    output = models.JSONField(null=True, blank=True)
    accounts = models.CharField(blank=True, help_text="The CSV of every account, in storage.")
    exhibit = models.CharField(blank=True, help_text="The aggregate PDF, in storage.")

    class Meta:
        verbose_name = "re-billing"

    def __str__(self) -> str:
        return f"Re-billing for {self.filing.docket}"

    @property
    def subject(self) -> str:
        return f"rebill:{self.pk}"

    @property
    def folder(self) -> str:
        return f"{self.extract.folder}/rebill-{self.pk}"

    @cached_property
    def change(self) -> RateChange:
        return from_json(RateChange, self.rates)

    @cached_property
    def report(self) -> Report | None:
        return from_json(Report, self.output) if self.output else None
