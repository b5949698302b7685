from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.exchange.cli.base import ExitError, refusals


class DjangoCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            with refusals():
                return super().execute(*args, **options)
        except ExitError as error:
            raise CommandError(str(error), returncode=error.status) from None
