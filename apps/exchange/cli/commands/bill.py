from argparse import ArgumentParser
from dataclasses import asdict, fields
from decimal import Decimal
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.cli.base import FolderCommand, day, folder_in, number, pairs
from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.graph.display import unit_sign

_SHOWN = "label", "season", "quantity", "quantity_unit", "rate", "unit", "amount"

# Repeatable flags: the request's field, the form of a value, and its help.
_PAIRS = {
    "--option": ("options", "KEY=VALUE", "a customer option, such as supply=direct"),
    "--quantity": ("quantities", "BASIS=N", "such as demand=700; or a service's code and a count"),
    "--rate": ("rates", "CODE=N", "a negotiated or at-cost rate, in the charge's unit"),
    "--share": ("shares", "CODE=PERCENT", "the part of the volume that a charge applies to"),
}


class Command(FolderCommand):
    help = "Make one customer's bill under the approved rates."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--class", dest="rate_class", required=True, metavar="CLASS")
        add("--start", type=day, required=True, metavar="DATE", help="the period's first day")
        add("--end", type=day, required=True, metavar="DATE", help="its last day")
        add("--volume", type=number, required=True, metavar="GAS", help="all the gas taken")
        add("--unit", default="", help="of the volume, if it is not the area's")
        add("--rendered", type=day, metavar="DATE", help="the bill's date; the last day by default")
        for flag, (field, metavar, text) in _PAIRS.items():
            add(flag, dest=field, action="append", default=[], metavar=metavar, help=text)
        add("--overdue", type=number, metavar="DOLLARS", help="adds the late payment charge")
        add("--minimum", type=number, metavar="GAS", help="bills the contract year's shortfall")
        add("--taken", type=number, default=Decimal(0), metavar="GAS", help="before this bill")
        add("--peak", type=number, metavar="GAS", help="the overrun's highest day; resets demand")
        add("--months-billed", type=int, default=0, metavar="N", help="so far in the contract year")
        add("--unaccounted", type=number, metavar="PERCENT", help="for the daily nomination")
        add("--fuel", type=number, metavar="PERCENT", help="the fuel ratio, likewise")

    def handle(self, *args: Any, **options: Any) -> None:
        for flag, (field, _, _) in _PAIRS.items():
            options[field] = pairs(options[field], flag, str if field == "options" else number)
        request = BillRequest(**{field.name: options[field.name] for field in fields(BillRequest)})
        folder = folder_in(options)
        try:
            with folder.located():
                bill = asdict(make_bill(folder.data, request))
        except BillError as error:
            raise RefusedError(str(error)) from None

        if options["json"]:
            self.print_json(bill)
            return
        total = dict.fromkeys(_SHOWN) | {"label": "Total before tax", "amount": bill["total"]}
        self.print_charges([*bill["lines"], total], _SHOWN)
        for note in bill["notes"]:
            self.stdout.write(note)
        if bill["nomination"] is not None:
            unit = unit_sign(folder.data.area.unit)
            self.stdout.write(f"Daily nomination: {bill['nomination']} {unit}")
