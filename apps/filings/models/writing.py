"""What staff add to a filing: their own words, attached PDFs, and figures to tie out."""

from collections.abc import Mapping
from typing import Any

from django.db import models

from apps.core.fields import ExactDecimalField
from apps.core.mirroring import Mirror
from apps.filings.models.filing import Filing
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.copying import fields_of, record_from
from apps.ratemaking.records.service_area import Upload


class Passage(Mirror):
    record = records.Passage
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="narrative")
    code = models.CharField(max_length=64)
    heading = models.CharField(blank=True)
    text = models.TextField(blank=True)

    class Meta:
        verbose_name = "section of the application"
        verbose_name_plural = "sections of the application"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "code"], name="one_passage_per_code")
        ]

    def __str__(self) -> str:
        return self.heading or self.code


class Attachment(Mirror):
    record = records.Attachment
    reshaped = "file", "name", "sha256"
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

    @property
    def summary(self) -> str:
        return self.name

    @classmethod
    def columns(cls, record: records.Attachment) -> dict[str, Any]:
        return super().columns(record) | fields_of(record.file)

    def reshaped_fields(self) -> dict[str, Any]:
        return {"file": record_from(self, Upload)}


class PrintedFigure(Mirror):
    record = records.PrintedFigure
    in_row_unit = "printed", "tolerance"
    parent_field = "filing"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="printed")
    figure = models.CharField(help_text="The figure's key, such as rate/1/fixed.")
    printed = ExactDecimalField(help_text="As another document prints it, with the same decimals.")
    tolerance = ExactDecimalField(null=True, blank=True, help_text="Half the last digit if empty.")
    where = models.CharField(blank=True, help_text="Such as Table 6.")
    expect = models.CharField(blank=True, editable=False)
    note = models.CharField(blank=True)

    class Meta:
        ordering = ["id"]

    @classmethod
    def row_unit(cls, typed: Mapping[str, str]) -> str:
        """Any figure may be printed, so one that has a % sign is taken to be a percentage."""
        return "%" if "%" in typed.get("printed", "") else ""

    def __str__(self) -> str:
        return self.figure
