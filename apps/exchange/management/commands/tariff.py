from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.core.errors import RefusedError
from apps.documents.package.rate_schedules import tariff_html
from apps.documents.parts.pdf import to_pdf
from apps.exchange.cli.base import add_folder, day, folder_in
from apps.exchange.management.base import DjangoCommand
from apps.exchange.output import staged
from apps.ratemaking.tariff.listing import as_known


class Command(DjangoCommand):
    help = "Write the consolidated book of the rate schedules in force on a date."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_folder(parser)
        parser.add_argument("--on", type=day, required=True, metavar="DATE")
        parser.add_argument("--as-of", type=day, metavar="DATE", help="ignore later decisions")
        parser.add_argument(
            "--billed", action="store_true", help="the rates that a bill of that date uses"
        )
        parser.add_argument("--out", type=Path, required=True, metavar="PDF")

    def handle(self, *args: Any, **options: Any) -> None:
        on, out = options["on"], options["out"]
        data = as_known(folder_in(options).data, on, options["as_of"], billed=options["billed"])
        html = tariff_html(data, on)
        if not html:
            raise RefusedError(f"No approved rates are in force on {on}.")
        with staged(out) as draft:
            draft.write_bytes(to_pdf(html))
        self.stdout.write(f"Wrote {out}.")
