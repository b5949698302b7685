"""The four roles. They are groups, given their permissions after every migration."""

from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import connections
from django.db.models import Q

_CASEWORK = Q(content_type__app_label__in=("tariffs", "determinants", "deferrals", "filings"))
_READING = (_CASEWORK & Q(codename__startswith="view_")) | Q(codename="view_job")
_CHECKING = Q(codename__in=("review_filing", "approve_filing"))
ROLES = {
    "Read-only": _READING,
    "Preparer": _READING | (_CASEWORK & ~_CHECKING),
    "Reviewer": _READING | _CHECKING,
    "Administrator": _CASEWORK | Q(content_type__app_label__in=("core", "auth")),
}


def grant_roles(*, using: str, **kwargs: Any) -> None:
    if Group._meta.db_table not in connections[using].introspection.table_names():
        return
    for config in apps.get_app_configs():
        create_permissions(config, verbosity=0, using=using)
    permissions = Permission.objects.using(using).exclude(codename__contains="_historical")
    for name, granted in ROLES.items():
        Group.objects.using(using).get_or_create(name=name)[0].permissions.set(
            permissions.filter(granted)
        )
