from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.bundled import sample_folders
from apps.exchange.cli import base
from apps.exchange.output import writing
from apps.folders.files import files_at, write_files


class Command(base.Command):
    help = "Copy the sample area folders, to compute from or to start from."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("into", type=Path, metavar="DIR")

    def handle(self, *args: Any, **options: Any) -> None:
        copies = {options["into"] / sample.name: sample for sample in sample_folders()}
        if taken := next((path for path in copies if path.exists()), None):
            raise RefusedError(f"{taken} already exists.")
        for path, sample in copies.items():
            with writing(path):
                write_files(path, files_at(sample))
            self.stdout.write(f"Wrote {path}.")
