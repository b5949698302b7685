import uuid
from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from apps.core.codec import from_json
from apps.tariffs.models import Area
from apps.usage.records import Derived


class Extract(models.Model):
    """A billing system's usage, by account. It is for staff alone, so it is no part of a case."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="extracts")
    name = models.CharField()
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    source = models.CharField(help_text="The uploaded file, in storage.")
    answers = models.JSONField()
    tariff_on = models.DateField(help_text="The day whose blocks and seasons its determinants use.")
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    # What reading it gave: the files of its legend and its shards, or its faults.
    legend = models.CharField(blank=True)
    shards = models.JSONField(default=list)
    output = models.JSONField(null=True, blank=True)
    faults = models.JSONField(default=list)
    preview = models.JSONField(default=list, help_text="Its heading and its first rows.")

    class Meta:
        verbose_name = "usage extract"
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def staff_url(self) -> str:
        return reverse("workbench:extract", args=[self.pk])

    @property
    def subject(self) -> str:
        return f"extract:{self.pk}"

    @property
    def folder(self) -> str:
        """In storage. Everything made from the extract is under it, and is deleted with it."""
        return f"usage/{self.key.hex}"

    @cached_property
    def derived(self) -> Derived | None:
        return from_json(Derived, self.output) if self.output else None
