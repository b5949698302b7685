from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.exchange import command
from apps.exchange.loading import load
from apps.folders.reader import open_folder


class Command(command.Command):
    help = "Load an area folder into the database, wholly or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="an area folder, or a zip of one")
        parser.add_argument("--dry-run", action="store_true", help="only say what would change")

    def handle(self, *args: Any, **options: Any) -> None:
        folder = open_folder(options["folder"])
        command.require_database()
        changes = load(folder=folder, dry_run=options["dry_run"])
        for change in changes:
            self.stdout.write(change)
        if not changes:
            self.stdout.write(f"{folder.data.area.name} is already loaded; nothing changed.")
        elif options["dry_run"]:
            self.stdout.write("This was a dry run; nothing was saved.")
        else:
            self.stdout.write(f"Loaded {folder.data.area.name}.")
