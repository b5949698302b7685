"""Database triggers that refuse changes to frozen rows, whatever sends the SQL.

Each model declares its own in `frozen`. They are put back after every `migrate` and not by a
migration, because SQLite drops a table's triggers whenever a migration rebuilds it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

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


@dataclass(frozen=True, slots=True)
class Trigger:
    name: str
    table: str
    operation: str
    condition: str
    reason: str


def declared() -> Iterator[Trigger]:
    for model in apps.get_models():
        rules: tuple[Frozen, ...] = getattr(model, "frozen", ())
        for number, rule in enumerate(rules):
            table = rule.table or model._meta.db_table
            for operation in rule.operations:
                # Where no row may be added, none may be moved in by an update either.
                moved_in = operation == "UPDATE" and "INSERT" in rule.operations
                rows = ("OLD", "NEW") if moved_in else _ROWS[operation]
                condition = " OR ".join(f"({rule.when.format(row=row)})" for row in rows)
                name = f"{PREFIX}{table}_{number}_{operation.lower()}"
                yield Trigger(name, table, operation, condition, rule.reason.replace("'", "''"))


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
        for trigger in declared():
            if trigger.table in tables:
                for statement in _statements(trigger, connection.vendor):
                    cursor.execute(statement)


def _statements(trigger: Trigger, vendor: str) -> Iterator[str]:
    on = f"BEFORE {trigger.operation} ON {trigger.table} FOR EACH ROW"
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
