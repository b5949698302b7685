from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.exporting import export
from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.database import require_database
from apps.folders.reader import read_folder
from apps.ratemaking.problems import unknown
from apps.tables.errors import ReadError
from apps.tariffs.models import Area


class Command(DjangoCommand):
    help = "Write an area from the database as a folder, drafts included."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("area", help="the area's code")
        parser.add_argument("folder", type=Path, help="a folder, or a name ending in .zip")
        parser.add_argument(
            "--replace", action="store_true", help="remove tables and filings that the area lacks"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        areas = {area.code: area for area in Area.objects.all()}
        if options["area"] not in areas:
            raise RefusedError(unknown("area", options["area"], areas))
        files = export(
            area=areas[options["area"]], path=options["folder"], replace=options["replace"]
        )
        self.stdout.write(f"Wrote {len(files)} files to {options['folder']}.")
        try:
            read_folder(files)
        except ReadError as error:
            self.stderr.write(f"Some inputs are unfinished. To load it again, fix these:\n{error}")
