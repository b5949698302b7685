from argparse import ArgumentParser
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.cli.base import FolderCommand, day, folder_in
from apps.ratemaking.tariff.listing import history_of, unknown_charge

_SHOWN = "from", "until", "season", "rate", "floor", "ceiling", "unit", "order", "status", "decided"


class Command(FolderCommand):
    help = "List a charge's values over time, with the order behind each."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--class", dest="rate_class", required=True, metavar="CLASS")
        parser.add_argument("--code", required=True)
        parser.add_argument("--as-of", type=day, metavar="DATE", help="ignore later decisions")

    def handle(self, *args: Any, **options: Any) -> None:
        data, which = folder_in(options).data, (options["rate_class"], options["code"])
        if fault := unknown_charge(data, *which):
            raise RefusedError(fault[1])
        history = history_of(data, *which, options["as_of"])
        if options["json"]:
            self.print_json({"history": history})
        else:
            self.print_charges(history, _SHOWN)
