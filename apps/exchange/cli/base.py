"""What the commands share: their errors, their arguments and their output."""

import json
import sys
from abc import ABC, abstractmethod
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any, TextIO, TypeVar

from apps.core.errors import RefusedError
from apps.documents.parts.tables import Table
from apps.folders.reader import Folder, open_folder
from apps.ratemaking.graph.display import listed, plain
from apps.tables.columns import Answers
from apps.tables.dates import parse_date, parse_month
from apps.tables.errors import ReadError
from apps.tables.numbers import parse_number

UNUSABLE_INPUT = 2

_Value = TypeVar("_Value")
_FLAGS = {
    "day_order": "--day-order day, month or year",
    "decimal_mark": "--decimal-mark . or --decimal-mark ,",
    "unit": "--unit UNIT",
    "rate_class": "--class CLASS",
    "columns": "--column FIELD=HEADING",
}


def _argument(parse: Callable[[str], _Value]) -> Callable[[str], _Value]:
    def convert(text: str) -> _Value:
        try:
            return parse(text.strip())
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return convert


day, month, number = _argument(parse_date), _argument(parse_month), _argument(parse_number)


def pairs(arguments: Sequence[str], flag: str, parse: Callable[[str], Any]) -> dict[str, Any]:
    """Repeated KEY=VALUE arguments."""
    found = {}
    for argument in arguments:
        key, equals, value = (part.strip() for part in argument.partition("="))
        if not (key and equals) or key in found:
            raise RefusedError(f"{flag} {argument}: give each name once, as NAME=VALUE.")
        try:
            found[key] = parse(value)
        except ArgumentTypeError as error:
            raise RefusedError(f"{flag} {argument}: {error}") from None
    return found


class ExitError(Exception):
    """The command ends with this message. Status 1 is for a result with error findings."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


@contextmanager
def refusals() -> Iterator[None]:
    try:
        yield
    except (ReadError, RefusedError) as error:
        flags = [_FLAGS[each] for each in getattr(error, "questions", ())]
        advice = f"\nAnswer with {listed(flags)}." if flags else ""
        raise ExitError(f"{error}{advice}", UNUSABLE_INPUT) from None


class Command(ABC):
    """Shaped like one of Django's, which `management` also makes it."""

    help: str
    stdout: Any
    stderr: Any

    @abstractmethod
    def add_arguments(self, parser: ArgumentParser) -> None: ...

    @abstractmethod
    def handle(self, *args: Any, **options: Any) -> None: ...

    def run_alone(self, argv: Sequence[str]) -> None:
        parser = ArgumentParser(prog=f"{Path(argv[0]).name} {argv[1]}")
        self.add_arguments(parser)
        self.stdout, self.stderr = _Lines(sys.stdout), _Lines(sys.stderr)
        try:
            with refusals():
                self.handle(**vars(parser.parse_args(argv[2:])))
        except ExitError as error:
            parser.exit(error.status, f"CommandError: {error}\n")


class _Lines:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> None:
        print(text.removesuffix("\n"), file=self._stream)


def add_folder(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="an area folder, or a zip of one")
    add("--day-order", choices=["day", "month", "year"], help="the first of 01/02/24, if in doubt")
    add("--decimal-mark", choices=[".", ","], metavar=".|,", help="if a file leaves it in doubt")


def folder_in(options: Mapping[str, Any]) -> Folder:
    return open_folder(options["folder"], Answers(options["decimal_mark"], options["day_order"]))


class FolderCommand(Command):
    """Works on an area folder, and never touches the database."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_folder(parser)
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def print_json(self, document: dict[str, Any]) -> None:
        def text(value: object) -> str:
            return plain(value) if isinstance(value, Decimal) else str(value)

        self.stdout.write(json.dumps(document, default=text, indent=1))

    def print_rows(self, rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> None:
        """The first row is the heading."""
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
            cells = zip(row, widths, numeric, strict=True)
            line = "  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells)
            self.stdout.write(line.rstrip())

    def print_charges(self, charges: Sequence[dict[str, Any]], columns: Sequence[str]) -> None:
        rows = [
            ["" if row[name] is None else str(row[name]) for name in columns] for row in charges
        ]
        numeric = [name in ("rate", "floor", "ceiling", "quantity", "amount") for name in columns]
        self.print_rows([columns, *rows], numeric)

    def print_table(self, table: Table) -> None:
        self.stdout.write(f"\n{table.title}\n\n")
        rows = [
            [cell.text for cell in row] for row in (table.columns, *(r.cells for r in table.rows))
        ]
        self.print_rows(rows, [column.numeric for column in table.columns])
        for note in table.notes:
            self.stdout.write(note)
