from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User

from apps.accounts.claims import LONGEST_SUBJECT, is_subject
from apps.accounts.management.base import LoginCommand
from apps.accounts.services import identities
from apps.core.errors import RefusedError


class Command(LoginCommand):
    help = "Link a login to an account at the single sign-on provider. It loses its password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("subject", help="the account's `sub` claim")

    def change(self, user: User, options: dict[str, Any]) -> str:
        if not (provider := settings.SINGLE_SIGN_ON):
            raise RefusedError("Single sign-on is not set up.")
        if not is_subject(options["subject"]):
            raise RefusedError(f"A subject has 1 to {LONGEST_SUBJECT} printable characters.")
        identities.link(user=user, issuer=provider.issuer, subject=options["subject"])
        return f"{user} now logs in with {provider.name}."
