"""What the commands that read a usage extract share."""

from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from apps.core.errors import RefusedError
from apps.exchange.cli.base import ExitError, FolderCommand, month, pairs
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Finding
from apps.ratemaking.tariff.listing import unknown_charge
from apps.tables.columns import folded
from apps.usage.reader import read_usage
from apps.usage.records import UsageAnswers
from apps.usage.shards import Usage
from apps.usage.units import UNIT_SPELLINGS, UNITS


def _unit(text: str) -> str:
    return UNIT_SPELLINGS.get(folded(text), text)


class UsageCommand(FolderCommand):
    def add_usage(self, parser: ArgumentParser, out: str) -> None:
        add = parser.add_argument
        add("usage", type=Path, help="a usage extract: CSV, xlsx, Parquet or Green Button")
        add("--class", dest="rate_class", default="", metavar="CLASS", help="if the file has none")
        add("--unit", type=_unit, choices=UNITS, help="of the gas, if the file does not say")
        add(
            "--column",
            dest="columns",
            action="append",
            default=[],
            metavar="FIELD=HEADING",
            help="names a column whose heading is not recognised",
        )
        add("--year-end", type=month, metavar="MONTH", help="of the twelve months to use")
        add("--out", type=Path, metavar="CSV", help=out)

    def usage(self, data: AreaData, options: Mapping[str, Any]) -> Usage:
        columns = pairs(options["columns"], "--column", str)
        answers, path = UsageAnswers.among({**options, "columns": columns}), options["usage"]
        if answers.rate_class and (fault := unknown_charge(data, answers.rate_class)):
            raise RefusedError(fault[1])
        if options["out"] and options["out"].resolve() == path.resolve():
            raise RefusedError(f"--out would write over {path}.")
        try:
            with path.open("rb") as source:
                return read_usage(path.name, source, data, answers)
        except OSError as error:
            raise RefusedError(f"{path} cannot be read: {error.strerror or error}.") from None

    def conclude(self, findings: Sequence[Finding], *, is_json: bool) -> None:
        """An error, such as rows that were left out, makes the exit status 1."""
        for at, finding in enumerate(() if is_json else findings):
            gap = "" if at else "\n"
            self.stdout.write(f"{gap}{finding.severity} [{finding.code}] {finding.message}")
        if errors := [each.message for each in findings if each.severity == "error"]:
            raise ExitError("\n".join(["The result is not whole.", *errors[:10]]))


def findings_json(findings: Sequence[Finding]) -> list[dict[str, str]]:
    return [{"code": f.code, "severity": f.severity, "message": f.message} for f in findings]
