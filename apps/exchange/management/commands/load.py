from argparse import ArgumentParser
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.cli.base import add_folder, folder_in
from apps.exchange.loading import load
from apps.exchange.loading.removals import RemovalError
from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.database import require_database


class Command(DjangoCommand):
    help = "Load an area folder into the database, wholly or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_folder(parser)
        parser.add_argument("--dry-run", action="store_true", help="only say what would change")
        parser.add_argument(
            "--remove", action="store_true", help="remove stored rows that the folder's parts lack"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        folder = folder_in(options)
        require_database()
        try:
            changes = load(folder=folder, dry_run=options["dry_run"], remove=options["remove"])
        except RemovalError as error:
            raise RefusedError(
                f"{error}\nTo keep them, export the area again and make your changes there. "
                "To remove them, add --remove."
            ) from None
        for change in changes:
            self.stdout.write(change)
        if not changes:
            self.stdout.write(f"{folder.data.area.name} is already loaded; nothing changed.")
        elif options["dry_run"]:
            self.stdout.write("This was a dry run; nothing was saved.")
        else:
            self.stdout.write(f"Loaded {folder.data.area.name}.")
