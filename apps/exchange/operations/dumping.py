"""A database's rows as JSON and back, exactly, whichever database it is."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import DataError, IntegrityError, connection, transaction

from apps.core.errors import RefusedError
from apps.core.fields import ParsedField

_BATCH, _READ = 500, 50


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
    # A few at a time, by key: rows may be large, and a pooled connection keeps no cursor.
    keys = iter(stored.values_list("pk", flat=True))
    while some := list(islice(keys, _READ)):
        for values in stored.filter(pk__in=some):
            yield {f.column: plain(f, value) for f, value in zip(fields, values, strict=True)}


def replace_rows(tables: Iterable[tuple[Any, Iterator[dict[str, Any]]]]) -> None:
    """Plain SQL, since saving would stamp new times and write history. Call in a transaction."""
    quoted = connection.ops.quote_name
    with connection.cursor() as cursor:
        for model, rows in tables:
            fields, table = model._meta.concrete_fields, quoted(model._meta.db_table)
            columns, slots = ", ".join(quoted(f.column) for f in fields), ["%s"] * len(fields)
            cursor.execute(f"DELETE FROM {table}")
            while batch := list(islice(rows, _BATCH)):
                _insert(
                    cursor,
                    table,
                    f"INSERT INTO {table} ({columns}) VALUES ({', '.join(slots)})",
                    [[_prepared(field, row[field.column]) for field in fields] for row in batch],
                )


def _insert(cursor: Any, table: str, sql: str, rows: list[list[Any]]) -> None:
    try:
        cursor.executemany(sql, rows)
    except (DataError, IntegrityError) as error:
        raise RefusedError(f"This database will not take a row of {table}: {error}") from None


def last_ids(models: Iterable[Any]) -> dict[str, int]:
    """By table, the last id given out. Jobs and history still name rows that have been deleted."""
    found = {}
    with connection.cursor() as cursor:
        for meta in (model._meta for model in models if model._meta.auto_field):
            if connection.vendor == "postgresql":
                sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
                cursor.execute(sql, [meta.db_table, meta.auto_field.column])
            else:
                cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [meta.db_table])
            if (row := cursor.fetchone()) and row[0]:
                found[meta.db_table] = row[0]
    return found


def resume_ids(model: Any, last: int) -> None:
    table, column = model._meta.db_table, model._meta.auto_field.column
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, column, last]
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])


def _prepared(field: Any, value: Any) -> Any:
    if value is None or isinstance(field, ParsedField):
        return value  # its text is what either database stores
    return field.get_db_prep_save(field.to_python(value), connection)
