"""What staff have said of a draft's tasks. It is no input, so it moves no result."""

from django.conf import settings
from django.db import models

from apps.filings.models.filing import Filing


class Dismissal(models.Model):
    """A task that does not apply to its filing."""

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="dismissals")
    key = models.CharField(max_length=200)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["filing", "key"], name="one_dismissal_per_task")
        ]

    def __str__(self) -> str:
        return self.key
