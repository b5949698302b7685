"""What the commands share: their errors, their arguments and their output."""

import json
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from apps.core.errors import RefusedError
from apps.documents.tables import Table
from apps.ratemaking.display import plain
from apps.tables.dates import parse_date
from apps.tables.errors import ReadError
from apps.tables.numbers import parse_number

UNUSABLE_INPUT = 2  # 1 is for a result with error findings


def day(text: str) -> date:
    try:
        return parse_date(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def number(text: str) -> Decimal:
    try:
        return parse_number(text.strip())
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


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


class Command(BaseCommand):
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (ReadError, RefusedError) as error:
            raise CommandError(str(error), returncode=UNUSABLE_INPUT) from None


class FolderCommand(Command):
    """Works on an area folder, and never touches the database."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="an area folder, or a zip of one")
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


def pending_migrations() -> list[Any]:
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise RefusedError(f"The database does not answer: {error}") from None
    return executor.migration_plan(executor.loader.graph.leaf_nodes())


def require_database() -> None:
    if pending_migrations():
        raise RefusedError("The database is not set up. Run `manage.py migrate` first.")
