"""The messages that a page shows after a form is sent."""

from typing import Any

from django.contrib.messages.storage.fallback import FallbackStorage

from apps.ratemaking.stops import one_stop


class Messages(FallbackStorage):
    """Many end with a name, which may have its own full stop."""

    def add(self, level: int, message: Any, extra_tags: Any = "") -> None:
        # Marked-up text is a subclass, and would lose its mark.
        super().add(level, one_stop(message) if type(message) is str else message, extra_tags)
