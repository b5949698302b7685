"""What computing and filing leave behind. None of it is ever edited."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.http import FileResponse

from apps.core.codec import digest_of
from apps.core.files import download
from apps.core.history.freezing import Frozen
from apps.core.models import Rendering
from apps.documents.subject import STAGE_MARKS
from apps.filings.codec import decode_result
from apps.filings.models.filing import FILED, Filing, was_filed
from apps.folders.reader import read_case
from apps.ratemaking.cases.case import Case
from apps.ratemaking.records.filing import KINDS
from apps.ratemaking.result import Result


class Run(models.Model):
    """One calculation, with a copy of all its inputs as an area folder."""

    frozen = (
        Frozen("A result is never edited.", operations=("UPDATE",)),
        Frozen(FILED, "{row}.stage <> 'draft'", ("DELETE",)),
    )

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="runs")
    stage = models.CharField(choices=STAGE_MARKS)
    read_at = models.DateTimeField(help_text="When its inputs were read.")
    inputs = models.JSONField()
    fingerprint = models.CharField(max_length=64)
    engine_version = models.CharField()
    output = models.JSONField()
    errors = models.PositiveIntegerField()
    warnings = models.PositiveIntegerField()
    digest = models.CharField(max_length=64, help_text="Of its inputs, engine and output together.")

    class Meta:
        ordering = ["-read_at", "-id"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @property
    def subject(self) -> str:
        return f"run:{self.pk}"

    def current_digest(self) -> str:
        return digest_of([self.stage, self.inputs, self.engine_version, self.output])

    @cached_property
    def case(self) -> Case:
        return read_case(self.inputs)

    @cached_property
    def result(self) -> Result:
        return decode_result(self.output)


class Revision(models.Model):
    """A run that was filed. Having one is what makes a filing public."""

    frozen = (Frozen(FILED),)
    PUBLIC = "title", "kind", "effective", "implemented", "filed", "reason", "decision"

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="revisions")
    number = models.PositiveSmallIntegerField()
    run = models.OneToOneField(Run, models.PROTECT, related_name="revision")
    # As filed. The public sees these, and never an amendment's while it is a draft.
    title = models.CharField()
    kind = models.CharField(choices=KINDS)
    effective = models.DateField()
    implemented = models.DateField(null=True, blank=True)
    filed = models.DateField(null=True, blank=True)
    reason = models.TextField(blank=True)
    decision = models.DateField(null=True, blank=True)  # that it is the rate order for
    filed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "number"], name="one_revision_per_number")
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"


class Review(models.Model):
    """One round of review. It is of the inputs with this fingerprint, and of no others."""

    frozen = (
        Frozen("A finished review is never changed.", "{row}.outcome <> ''", ("UPDATE",)),
        Frozen(FILED, was_filed("{row}.filing_id"), ("DELETE",)),
    )
    OUTCOMES = {"accepted": "Accepted", "returned": "Returned", "reopened": "Reopened by an edit"}

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="reviews")
    fingerprint = models.CharField(max_length=64)
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(auto_now_add=True)
    outcome = models.CharField(choices=OUTCOMES, blank=True)
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    finished_at = models.DateTimeField(null=True, blank=True)
    comment = models.TextField(blank=True)
    reasons = models.JSONField(default=list, help_text="[message, reason] for each warning.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Review {self.pk}"


class Decision(models.Model):
    """The run behind an approved filing's final schedules. A correction adds another."""

    frozen = (Frozen("A decision is never changed."),)

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="decisions")
    run = models.OneToOneField(Run, models.PROTECT, related_name="decision")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Decision on {self.filing.docket}"


class Document(models.Model):
    frozen = (
        Frozen("A document is never edited.", operations=("UPDATE",)),
        Frozen(
            FILED,
            "EXISTS (SELECT 1 FROM filings_run r WHERE r.id = {row}.run_id AND r.stage <> 'draft')",
            operations=("DELETE",),
        ),
        Frozen(
            FILED,
            "EXISTS (SELECT 1 FROM filings_document d JOIN filings_run r ON r.id = d.run_id"
            " WHERE d.rendering_id = {row}.id AND r.stage <> 'draft')",
            operations=("DELETE",),
            table="core_rendering",
        ),
        # Only the job that was queued for it, as it was filed, may add one.
        Frozen(
            FILED,
            "EXISTS (SELECT 1 FROM filings_run r WHERE r.id = {row}.run_id AND r.stage <> 'draft')"
            " AND NOT EXISTS (SELECT 1 FROM core_job j WHERE j.subject = 'run:' || {row}.run_id"
            " AND j.title LIKE 'Render ' || {row}.name || ' for %')",
            operations=("INSERT",),
        ),
    )

    run = models.ForeignKey(Run, models.CASCADE, related_name="documents")
    name = models.CharField()
    title = models.CharField()
    position = models.PositiveSmallIntegerField()
    rendering = models.ForeignKey(Rendering, models.PROTECT, related_name="documents")
    digest = models.CharField(max_length=64, help_text="Ties its bytes to its name and its run.")

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["run", "name"], name="one_document_per_name")
        ]

    def __str__(self) -> str:
        return self.title

    @staticmethod
    def digest_for(run: Run, name: str, rendering: Rendering) -> str:
        return digest_of([run.digest, name, rendering.sha256])

    def download(self, docket: str) -> FileResponse:
        return download(self.rendering, f"{docket}-{self.name}")
