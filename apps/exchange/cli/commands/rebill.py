from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from apps.documents.extracts.rebill import account_tables, aggregate_tables
from apps.exchange.cli.base import folder_in
from apps.exchange.cli.usage import UsageCommand, findings_json
from apps.exchange.output import staged
from apps.ratemaking.cases.rebilling import RateChange, rate_change
from apps.ratemaking.compute import compute
from apps.tables.threads import overlapped
from apps.usage.pricing import Pricer, Tally
from apps.usage.records import Legend
from apps.usage.report import Report
from apps.usage.shards import Usage
from apps.usage.summary import report_of, write_accounts


class Command(UsageCommand):
    help = "Price every row of a usage extract under a filing's current and proposed rates."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("docket")
        self.add_usage(parser, out="write each account's totals here")

    def handle(self, *args: Any, **options: Any) -> None:
        inputs = folder_in(options).inputs_of(options["docket"])
        case = inputs.case(options["docket"])
        with inputs.located():
            change = rate_change(case, compute(case))
        legend, tallies = _priced(self.usage(case.data, options), change)
        report = report_of(tallies, legend, change)

        if options["out"]:
            with staged(options["out"]) as draft, draft.open("wb") as target:
                write_accounts(tallies, legend, target)
        if options["json"]:
            self.print_json(_as_json(report))
        else:
            names = change.names
            self.stdout.write(f"{case.filing.docket}: {case.filing.title}")
            for table in (*aggregate_tables(report, names), *account_tables(report, names)):
                self.print_table(table)
        self.conclude(report.findings, is_json=options["json"])


def _priced(usage: Usage, change: RateChange) -> tuple[Legend, list[Tally]]:
    pricer = Pricer(usage.legend, change)
    return usage.legend, list(overlapped(lambda n: pricer.tally(*usage.apart(n)), usage.numbers))


def _as_json(report: Report) -> dict[str, Any]:
    def renamed(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return {"class" if key == "rate_class" else key: value for key, value in pairs}

    document = asdict(report, dict_factory=renamed)
    everyone = {key: value for key, value in document.pop("everyone").items() if key != "class"}
    return everyone | document | {"findings": findings_json(report.findings)}
