from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command

from apps.core.files.names import is_own
from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.backups import end_self_review, files_in, restore
from apps.exchange.operations.database import pending_migrations


class Command(DjangoCommand):
    help = "Restore a backup into an empty installation, on either database, and verify it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a zip that `backup` made")

    def handle(self, *args: Any, **options: Any) -> None:
        pending_migrations()  # refuses if the database does not answer
        manifest = restore(options["file"])
        self.stdout.write(f"Restored the backup of {manifest['made']}.")
        if settings.PRODUCTION and end_self_review():
            self.stdout.write(
                "One-person team was on in the backup. It is now off, since this is production. "
                "An administrator can turn it on again under Preferences."
            )
        if others := [name for name in files_in(manifest) if not is_own(name)]:
            self.stdout.write(
                f"Files that are not Ratecase's were left out: {len(others)}, such as {others[0]}."
            )
        call_command("verify", stdout=self.stdout)
