from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.core.errors import RefusedError
from apps.documents.package.rate_schedules import tariff_html
from apps.documents.parts.pdf import to_pdf
from apps.exchange.cli.base import add_folder, day, folder_in
from apps.exchange.management.base import DjangoCommand
from apps.exchange.output import staged


class Command(DjangoCommand):
    help = "Write the consolidated book of the rate schedules in force on a date."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_folder(parser)
        parser.add_argument("--on", type=day, required=True, metavar="DATE")
        parser.add_argument("--out", type=Path, required=True, metavar="PDF")

    def handle(self, *args: Any, **options: Any) -> None:
        html, out = tariff_html(folder_in(options).data, options["on"]), options["out"]
        if not html:
            raise RefusedError(f"No approved rates are in force on {options['on']}.")
        with staged(out) as draft:
            draft.write_bytes(to_pdf(html))
        self.stdout.write(f"Wrote {out}.")
