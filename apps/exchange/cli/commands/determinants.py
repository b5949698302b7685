from argparse import ArgumentParser
from dataclasses import astuple
from typing import Any

from apps.core.errors import RefusedError
from apps.documents.extracts.determinants import derived_tables
from apps.exchange.cli.base import day, folder_in
from apps.exchange.cli.usage import UsageCommand, findings_json
from apps.exchange.output import staged
from apps.ratemaking.records import rules
from apps.ratemaking.tariff.fold import tariff_on
from apps.tables.writer import encode, write_table
from apps.usage.derivation import derive

_SET = "set", "class", "segment", "season", "quantity", "value"
_PROFILE = "profile", "class", "month", "volume"


class Command(UsageCommand):
    help = "Derive billing determinants and typical profiles from a usage extract."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        self.add_usage(parser, out="write the set here, as rows of determinants.csv")
        add = parser.add_argument
        add("--set", required=True, metavar="NAME", help="the name to give the set")
        add("--on", type=day, required=True, metavar="DATE", help="whose blocks and seasons to use")

    def handle(self, *args: Any, **options: Any) -> None:
        for _, message in rules.name("set", options["set"]):
            raise RefusedError(message)
        folder = folder_in(options)
        data = folder.data
        with folder.located():
            tariff = tariff_on(data.classes, data.orders, options["on"])
        usage = self.usage(data, options)
        derived = derive(usage.legend, usage, data, tariff).named(options["set"])
        rows, months = (
            list(map(astuple, each)) for each in (derived.determinants, derived.profiles)
        )
        if options["out"]:
            with staged(options["out"]) as draft:
                draft.write_bytes(encode(write_table(_SET, rows)))
        if options["json"]:
            self.print_json(
                {
                    "year": derived.year,
                    "determinants": [dict(zip(_SET, row, strict=True)) for row in rows],
                    "profiles": [dict(zip(_PROFILE, row, strict=True)) for row in months],
                    "findings": findings_json(derived.findings),
                }
            )
        else:
            for table in derived_tables(derived):
                self.print_table(table)
        self.conclude(derived.findings, is_json=options["json"])
