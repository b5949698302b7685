from argparse import ArgumentParser
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.cli.base import FolderCommand, day, folder_in
from apps.ratemaking.tariff.listing import rates_on, unknown_charge

_SHOWN = "class", "code", "season", "rate", "floor", "ceiling", "unit", "until", "order", "status"


class Command(FolderCommand):
    help = "List the approved rates in force on a date."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--on", type=day, required=True, metavar="DATE")
        parser.add_argument("--as-of", type=day, metavar="DATE", help="ignore later decisions")
        parser.add_argument("--class", dest="rate_class", metavar="CLASS", help="only this class")
        parser.add_argument(
            "--billed", action="store_true", help="the rates that a bill of that date uses"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        folder, on, only = folder_in(options), options["on"], options["rate_class"]
        if only and (fault := unknown_charge(folder.data, only)):
            raise RefusedError(fault[1])
        with folder.located():
            listed = rates_on(folder.data, on, options["as_of"], billed=options["billed"])
        charges = [charge for charge in listed if only in (None, charge["class"])]

        if options["json"]:
            area = folder.data.area.code
            self.print_json({"area": area, "on": on, "as_of": options["as_of"], "charges": charges})
        elif charges:
            self.print_charges(charges, _SHOWN)
            for order, first in {c["order"]: c["implemented"] for c in charges}.items():
                if first > on:
                    self.stdout.write(
                        f"Bills use {order} only from {first}. Add --billed for theirs."
                    )
        else:
            self.stdout.write(f"No approved rates are in force on {on}.")
