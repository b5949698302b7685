import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from apps.core.errors import RefusedError
from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.backups import back_up, back_up_into, files_in
from apps.exchange.operations.database import require_database


class Command(DjangoCommand):
    help = "Write the database and every stored file to one zip, while Ratecase runs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="the zip to make, or - for standard output")

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        if (target := options["file"]) != "-":
            manifest, report = back_up(Path(target)), self.stdout
        elif sys.stdout.isatty():
            raise RefusedError("A terminal would garble the zip. Redirect it to a file.")
        else:
            manifest, report = back_up_into(sys.stdout.buffer), self.stderr
            target = "standard output"
        count = len(files_in(manifest))
        report.write(f"Wrote the database and {count} files to {target}.", self.style.SUCCESS)
        if missing := manifest["missing"]:
            raise CommandError(
                f"The backup is not whole. Filed documents that storage lacks: {len(missing)}, "
                f"such as {missing[0]}. Check RATECASE_HOME or S3_BUCKET.",
                returncode=1,
            )
