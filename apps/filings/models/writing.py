"""What staff add to the application: their own words, and attached PDFs."""

from django.db import models

from apps.core.models import Record
from apps.filings.models.filing import Filing
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.tariff import Upload


class Passage(Record):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="narrative")
    code = models.CharField(max_length=64)
    heading = models.CharField(blank=True)
    text = models.TextField(blank=True)

    class Meta:
        verbose_name = "section of the application"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "code"], name="one_passage_per_code")
        ]

    def __str__(self) -> str:
        return self.heading or self.code

    def to_record(self) -> records.Passage:
        return record_from(self, records.Passage)


class Attachment(Record):
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="attachments")
    title = models.CharField(help_text="The title of its appendix, such as Auditor’s report.")
    name = models.CharField("file", editable=False)
    sha256 = models.CharField(max_length=64, editable=False)
    rates = models.CharField(blank=True, editable=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    def to_record(self) -> records.Attachment:
        return records.Attachment(
            title=self.title, file=record_from(self, Upload), rates=self.rates
        )
