"""Database triggers that refuse changes to frozen rows, whatever sends the SQL.

Each model declares its own in `frozen`. They are put back after every `migrate` and not by a
migration, because SQLite drops a table's triggers whenever a migration rebuilds it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from zlib import crc32

from django.apps import apps
from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

PREFIX = "frozen_"
EVERYTHING = ("INSERT", "UPDATE", "DELETE")
CHANGES = ("UPDATE", "DELETE")

_ROWS = {"INSERT": ("NEW",), "UPDATE": ("OLD",), "DELETE": ("OLD",)}


@dataclass(frozen=True, slots=True)
class Frozen:
    """Refuse `operations` on a row for which the SQL condition `when` holds of {row}."""

    reason: str
    when: str = "1 = 1"
    operations: tuple[str, ...] = CHANGES
    table: str = ""  # a many-to-many table; the model's own by default


def moved(*columns: str) -> str:
    """The condition that an update changes one of these, none of which is ever null."""
    return "(" + " OR ".join(f"NEW.{column} <> OLD.{column}" for column in columns) + ")"


@dataclass(frozen=True, slots=True)
class Trigger:
    name: str
    table: str
    operation: str
    condition: str
    reason: str


AUDIT = Frozen("The record of who changed what is never changed.")


def _rules(model: Any) -> tuple[Frozen, ...]:
    is_history = model._meta.db_table.partition("_")[2].startswith("historical")
    return (AUDIT,) if is_history else getattr(model, "frozen", ())


def declared(vendor: str) -> Iterator[Trigger]:
    by_table = {m._meta.db_table: m for m in apps.get_models(include_auto_created=True)}
    for model in apps.get_models():
        for number, rule in enumerate(_rules(model)):
            table = rule.table or model._meta.db_table
            for name, operation, condition in _conditions(rule, by_table[table], vendor):
                # PostgreSQL keeps only 63 letters of a name.
                stem = f"{PREFIX}{table[:34]}_{crc32(f'{table}{number}'.encode()):08x}"
                reason = rule.reason.replace("'", "''")
                yield Trigger(f"{stem}_{name}", table, operation, condition, reason)


def _conditions(rule: Frozen, model: Any, vendor: str) -> Iterator[tuple[str, str, str]]:
    """A name, an operation, and when to refuse it."""
    for operation in rule.operations:
        # Where no row may be added, none may be moved in by an update either.
        moved_in = operation == "UPDATE" and "INSERT" in rule.operations
        rows = ("OLD", "NEW") if moved_in else _ROWS[operation]
        yield (
            operation.lower(),
            operation,
            " OR ".join(f"({rule.when.format(row=r)})" for r in rows),
        )
    if "DELETE" not in rule.operations:
        return
    # Each database has a way to remove rows that fires no trigger on DELETE.
    held = f"SELECT 1 FROM {model._meta.db_table} held WHERE ({rule.when.format(row='held')})"
    if vendor == "postgresql":
        yield "truncate", "TRUNCATE", f"EXISTS ({held})"
        return
    clashes = " OR ".join(
        "(" + " AND ".join(f'held."{column}" = NEW."{column}"' for column in key) + ")"
        for key in _unique_keys(model._meta)
    )
    key = model._meta.pk.column
    yield "replace", "INSERT", f"EXISTS ({held} AND ({clashes}))"
    yield "displace", "UPDATE", f"EXISTS ({held} AND ({clashes}) AND held.{key} <> OLD.{key})"


def _unique_keys(meta: Any) -> list[list[str]]:
    keys = [*meta.unique_together, *(each.fields for each in meta.total_unique_constraints)]
    keys += [[field.name] for field in meta.concrete_fields if field.unique]
    return [[meta.get_field(name).column for name in key] for key in keys]


def installed(connection: BaseDatabaseWrapper) -> set[str]:
    postgresql = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT tgname FROM pg_trigger WHERE tgenabled = 'O' AND pg_table_is_visible(tgrelid)"
            if postgresql
            else "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        )
        return {name for (name,) in cursor.fetchall() if name.startswith(PREFIX)}


def remove(connection: BaseDatabaseWrapper) -> None:
    drop = "DROP FUNCTION {}() CASCADE" if connection.vendor == "postgresql" else "DROP TRIGGER {}"
    with connection.cursor() as cursor:
        for name in installed(connection):
            cursor.execute(drop.format(name))


def install(connection: BaseDatabaseWrapper) -> None:
    tables = set(connection.introspection.table_names())
    with transaction.atomic(using=connection.alias), connection.cursor() as cursor:
        remove(connection)
        for trigger in declared(connection.vendor):
            if trigger.table in tables:
                for statement in _statements(trigger, connection.vendor):
                    cursor.execute(statement)


def _statements(trigger: Trigger, vendor: str) -> Iterator[str]:
    each = "STATEMENT" if trigger.operation == "TRUNCATE" else "ROW"
    on = f"BEFORE {trigger.operation} ON {trigger.table} FOR EACH {each}"
    if vendor != "postgresql":
        yield (
            f"CREATE TRIGGER {trigger.name} {on} WHEN {trigger.condition} "
            f"BEGIN SELECT RAISE(ABORT, '{trigger.reason}'); END"
        )
        return
    yield (
        f"CREATE OR REPLACE FUNCTION {trigger.name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"IF {trigger.condition} THEN "
        f"RAISE integrity_constraint_violation USING MESSAGE = '{trigger.reason}'; END IF; "
        f"RETURN {'OLD' if trigger.operation == 'DELETE' else 'NEW'}; END $$"
    )
    yield f"CREATE OR REPLACE TRIGGER {trigger.name} {on} EXECUTE FUNCTION {trigger.name}()"


def before_migrate(*, using: str, plan: Any = None, **kwargs: Any) -> None:
    if plan:
        remove(connections[using])


def after_migrate(*, using: str, **kwargs: Any) -> None:
    install(connections[using])
