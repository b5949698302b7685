"""Whether the database is ready for a command."""

from typing import Any

from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from apps.core.errors import RefusedError


def pending_migrations() -> list[Any]:
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise RefusedError(f"The database does not answer: {error}") from None
    return executor.migration_plan(executor.loader.graph.leaf_nodes())


def require_database() -> None:
    if pending_migrations():
        raise RefusedError("The database is not set up. Run the `migrate` command first.")
