from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError

from apps.core.errors import RefusedError


class LoginCommand(BaseCommand):
    """Changes one login."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def change(self, user: User, options: dict[str, Any]) -> str:
        """Returns what to print."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> str:
        if not (user := User.objects.filter(username=options["username"]).first()):
            raise CommandError(f'There is no login "{options["username"]}".')
        try:
            return self.change(user, options)
        except RefusedError as error:
            raise CommandError(error) from None
