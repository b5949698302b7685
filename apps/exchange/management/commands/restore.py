from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command

from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.backups import restore
from apps.exchange.operations.database import pending_migrations


class Command(DjangoCommand):
    help = "Restore a backup into an empty installation, on either database, and verify it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a zip that `backup` made")

    def handle(self, *args: Any, **options: Any) -> None:
        pending_migrations()  # refuses if the database does not answer
        self.stdout.write(f"Restored the backup of {restore(options['file'])['made']}.")
        call_command("verify", stdout=self.stdout)
