import hashlib
import secrets
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from apps.core.errors import RefusedError
from apps.core.history.freezing import Frozen
from apps.core.history.saves import current_save


class Record(models.Model):
    """An input that staff maintain. Its earlier values are kept."""

    # The foreign key to the record that this one is part of. The chain ends at a service area.
    parent_field: ClassVar[str] = ""
    key_field: ClassVar[str] = "code"  # what the engine and a folder call it by
    may_be_empty: ClassVar[bool] = False  # so a folder, which has only its rows, may just name it
    frozen: ClassVar[tuple[Frozen, ...]] = ()
    in_row_unit: ClassVar[tuple[str, ...]] = ()  # the numbers whose unit `row_unit` gives
    reason_for_change = ""  # where the next save is no edit

    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True

    @property
    def _change_reason(self) -> str | None:
        """What history keeps beside each version."""
        return self.reason_for_change or current_save()

    @property
    def parent(self) -> "Record | None":
        return getattr(self, self.parent_field) if self.parent_field else None

    @property
    def root(self) -> "Record":
        return self.parent.root if self.parent else self

    @property
    def locked(self) -> str:
        """Why this cannot be edited, if it cannot."""
        return self.parent.locked if self.parent else ""

    @property
    def locked_out(self) -> str:
        """Why this cannot be added, or saved as it now is, if it cannot."""
        return self.parent.locked if self.parent else ""

    def faults(self) -> Iterable[tuple[str, str]]:
        """(field, message) for each thing wrong, asked once every field holds a value."""
        return ()

    @classmethod
    def row_unit(cls, typed: Mapping[str, str]) -> str:
        """The unit of the numbers `in_row_unit`, from the text of the row's fields."""
        return ""

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        """The codes for those of a form's or a grid's values that name a class or a season.

        It is asked before the values are set, and returns only the fields that it reads.
        """
        return {}

    def in_own_words(self, text: object) -> str:
        """A form's label, as the records under this one would put it."""
        return str(text)

    def lock(self) -> None:
        """Wait for other writers to this record's area, until the transaction ends."""
        root = self.root
        list(type(root)._default_manager.select_for_update(no_key=True).filter(pk=root.pk))

    def lock_and_reload(self) -> None:
        """Take the lock, and see what the writers before this one left."""
        self.lock()
        try:
            self.refresh_from_db()
        except self.DoesNotExist:
            raise RefusedError(f"The {self._meta.verbose_name} has been deleted.") from None


class Rendering(models.Model):
    """A rendered document's bytes, kept under the key of its content."""

    frozen = (Frozen("A rendered file is never edited.", operations=("UPDATE",)),)

    key = models.CharField(max_length=64, unique=True)
    file = models.FileField(upload_to="documents", max_length=255)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.file)


class Job(models.Model):
    """Work for a worker. The row is the truth; a Celery message only says to look at it."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    ACTIVE = (Status.QUEUED, Status.RUNNING)

    task = models.CharField()
    subject = models.CharField(db_index=True, help_text="What the job is for, such as filing:7.")
    arguments = models.JSONField(default=dict)
    title = models.CharField()
    status = models.CharField(choices=Status, default=Status.QUEUED, db_index=True)
    percent = models.PositiveSmallIntegerField(default=0)
    step = models.CharField(blank=True)
    error = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    lease_until = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    @property
    def is_active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def state(self) -> str:
        """What an active job is doing, in words."""
        if self.status == self.Status.RUNNING:
            return self.step or "Starting"
        return "Waiting for a worker" if self.sent_at else "Waiting for the queue"

    @property
    def failed_recently(self) -> bool:
        since = timezone.now() - timedelta(minutes=5)
        return self.status == self.Status.FAILED and (self.finished_at or since) > since


class Pulse(models.Model):
    """One row, which says when a worker last swept."""

    at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.at)


class Preferences(models.Model):
    """The installation's one row of settings that an administrator can change."""

    self_review = models.BooleanField(
        "one-person team", default=False, help_text="Lets the preparer of a filing review it too."
    )
    require_two_factor = models.BooleanField(
        "require two-factor sign-in",
        default=False,
        help_text="Whoever has no authenticator app, you included, is logged out at once and "
        "sets one up at their next login. API tokens are not affected.",
    )

    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "preferences"

    def __str__(self) -> str:
        return "Preferences"

    @classmethod
    def current(cls) -> "Preferences":
        return cls.objects.get_or_create(pk=1)[0]


class ApiToken(models.Model):
    """Lets a program act as a user. Only its hash is kept."""

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        related_name="+",
        help_text="It has this user's permissions.",
    )
    name = models.CharField(help_text="What uses it, such as Billing system.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    revoked = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()

    def issue(self) -> str:
        """Give it a new secret, and return that. It cannot be read back later."""
        secret = f"rc_{secrets.token_urlsafe(32)}"
        self.digest = self.digest_of(secret)
        return secret


class Receipt(models.Model):
    """The answer to a request with an idempotency key, so that a retry gets the same one."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    request_digest = models.CharField(max_length=64)
    response = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_receipt_per_key")]

    def __str__(self) -> str:
        return self.key
