"""A database's rows as JSON and back, exactly, whichever database it is."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from typing import Any
from uuid import UUID

from django.core.management.color import no_style
from django.db import connection, transaction

from apps.core.fields import ParsedField

_BATCH = 500


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read sees one moment, and no writer waits."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def rows_of(model: Any) -> Iterator[dict[str, Any]]:
    fields = model._meta.concrete_fields

    def plain(field: Any, value: Any) -> Any:
        if isinstance(field, ParsedField):
            return field.get_prep_value(value)
        return str(value) if isinstance(value, date | UUID) else value

    stored = model._base_manager.order_by("pk").values_list(*(f.attname for f in fields))
    for values in stored.iterator(20):
        yield {f.column: plain(f, value) for f, value in zip(fields, values, strict=True)}


def replace_rows(tables: Iterable[tuple[Any, Iterator[dict[str, Any]]]]) -> None:
    """Plain SQL, since saving would stamp new times and write history. Call in a transaction."""
    quoted, models = connection.ops.quote_name, []
    with connection.cursor() as cursor:
        for model, rows in tables:
            fields, table = model._meta.concrete_fields, quoted(model._meta.db_table)
            columns, slots = ", ".join(quoted(f.column) for f in fields), ["%s"] * len(fields)
            cursor.execute(f"DELETE FROM {table}")
            while batch := list(islice(rows, _BATCH)):
                cursor.executemany(
                    f"INSERT INTO {table} ({columns}) VALUES ({', '.join(slots)})",
                    [[_prepared(field, row[field.column]) for field in fields] for row in batch],
                )
            models.append(model)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _prepared(field: Any, value: Any) -> Any:
    if value is None or isinstance(field, ParsedField):
        return value  # its text is what either database stores
    return field.get_db_prep_save(field.to_python(value), connection)
