"""Setting a draft's task aside, and taking it up again."""

from django.contrib.auth.models import User
from django.db import transaction

from apps.filings.models import Filing
from apps.filings.services.runs import locked_draft


@transaction.atomic
def set_aside(*, filing: Filing, key: str, user: User) -> None:
    locked_draft(filing.pk).dismissals.get_or_create(key=key, defaults={"by": user})


@transaction.atomic
def take_up(*, filing: Filing, key: str) -> None:
    locked_draft(filing.pk).dismissals.filter(key=key).delete()
