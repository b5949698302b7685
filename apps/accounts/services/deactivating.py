"""A login that is deactivated loses its sessions and API tokens for good."""

from typing import Any

from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.utils import timezone

from apps.accounts.sessions import owner_of
from apps.core.models import ApiToken


def follow_login(*, instance: User, update_fields: frozenset[str] | None, **kwargs: Any) -> None:
    """Called before a login is saved.

    It acts on reactivating too, for a session that began just as the login was deactivated, and
    for a login that was deactivated in the database itself.
    """
    if update_fields is not None and not update_fields & {"is_active", "is_staff"}:
        return
    if not (stored := User.objects.filter(pk=instance.pk).first()):
        return
    if (stored.is_active, stored.is_staff) != (instance.is_active, instance.is_staff):
        live = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
        own = [each.pk for each in live if owner_of(each.get_decoded()) == stored.pk]
        Session.objects.filter(pk__in=own).delete()
    if stored.is_active != instance.is_active:
        ApiToken.objects.filter(user=stored).update(revoked=True)
