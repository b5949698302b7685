"""What a revision is found by."""

import re
import unicodedata

from django.db import models

from apps.filings.models.results import Revision


class SearchText(models.Model):
    """It is no part of the record: `migrate` makes a missing one again, from its revision."""

    revision = models.OneToOneField(
        Revision, models.CASCADE, primary_key=True, related_name="search_text"
    )
    text = models.TextField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"Words of revision {self.pk}"

    @staticmethod
    def folded(text: str) -> str:
        """Each word after a space, with no capitals or accents, which the databases treat unlike.

        One such text is in another where its words are, the last perhaps unfinished.
        """
        letters = unicodedata.normalize("NFKD", text).casefold()
        bare = "".join(each for each in letters if not unicodedata.combining(each))
        return "".join(f" {word}" for word in re.findall(r"[^\W_]+", bare))
