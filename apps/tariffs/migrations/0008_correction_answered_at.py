"""Keep the moment at which a correction was answered. Earlier ones have only its day."""

from datetime import datetime, time
from typing import Any

from django.db import migrations, models
from django.utils import timezone


def date_answers(apps: Any, schema_editor: Any) -> None:
    for each in apps.get_model("tariffs", "Correction").objects.exclude(on=None):
        midnight = timezone.make_aware(datetime.combine(each.on, time()))
        each.answered_at = max(each.asked_at, midnight)
        each.save(update_fields=["answered_at"])


class Migration(migrations.Migration):
    dependencies = [("tariffs", "0007_gas_price")]

    operations = [
        migrations.AddField(
            model_name="correction",
            name="answered_at",
            field=models.DateTimeField(blank=True, editable=False, null=True),
        ),
        migrations.RunPython(date_answers, migrations.RunPython.noop),
    ]
