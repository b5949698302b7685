"""Somebody must always be left who can log in and manage users."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from apps.accounts import selectors
from apps.core.errors import RefusedError
from apps.core.models import Preferences


class LastAdministratorError(RefusedError):
    pass


@contextmanager
def keeping_an_administrator() -> Iterator[None]:
    """Take back the block's changes if they leave no administrator who can log in."""
    with transaction.atomic():
        # One at a time, or two administrators could each remove the other.
        Preferences.objects.select_for_update().get_or_create(pk=1)
        had_one = selectors.has_administrator()
        yield
        if had_one and not selectors.has_administrator():
            raise LastAdministratorError(
                "Nothing was changed, since no administrator would be left who can log in. Make "
                "someone else an administrator first."
            )
