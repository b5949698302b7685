from typing import Any

from django.db import migrations


class Relabel(migrations.SeparateDatabaseAndState):
    """Changes to labels, help and choices, which no table holds.

    One by one, each would have Django build every related model again, and SQLite its table.
    """

    def __init__(self, *operations: migrations.AlterField) -> None:
        super().__init__(state_operations=operations)

    def state_forwards(self, app_label: str, state: Any) -> None:
        vars(state).pop("apps", None)  # they are built once, when next asked for
        super().state_forwards(app_label, state)
