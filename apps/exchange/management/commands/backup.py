from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.backups import back_up
from apps.exchange.operations.database import require_database


class Command(DjangoCommand):
    help = "Write the database and every stored file to one zip, while Ratecase runs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the zip to make")

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        manifest = back_up(options["file"])
        count = sum(name.startswith("files/") for name in manifest["sha256"])
        self.stdout.write(f"Wrote the database and {count} files to {options['file']}.")
        if missing := manifest["missing"]:
            raise CommandError(
                f"The backup is not whole. Filed documents that storage lacks: {len(missing)}, "
                f"such as {missing[0]}. Check RATECASE_HOME or S3_BUCKET.",
                returncode=1,
            )
