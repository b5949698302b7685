"""Give each gas supply account the sign that its closed months and filed figures were worked in.

Until now both were worked as credit accounts, whatever their sign was set to.
"""

from typing import Any

from django.db import migrations
from django.db.models import Q


def keep_signs(apps: Any, schema_editor: Any) -> None:
    filed = apps.get_model("filings", "Revision").objects.filter(filing__gas_supply__isnull=False)
    apps.get_model("deferrals", "Account").objects.filter(
        Q(closed_through__isnull=False) | Q(area__in=filed.values("filing__area")),
        code__in=("pgcva", "gpra"),
        positive="debit",
    ).update(positive="credit")


class Migration(migrations.Migration):
    dependencies = [
        ("deferrals", "0003_tariff_shapes"),
        ("filings", "0012_claims"),
    ]

    operations = [migrations.RunPython(keep_signs, migrations.RunPython.noop)]
