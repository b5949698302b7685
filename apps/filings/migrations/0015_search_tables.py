"""Search texts lacked the words in tables. `migrate` ends by making each missing one again."""

from typing import Any

from django.db import migrations


def forget_texts(apps: Any, schema_editor: Any) -> None:
    texts = apps.get_model("filings", "SearchText").objects
    texts.using(schema_editor.connection.alias).all().delete()


class Migration(migrations.Migration):
    dependencies = [("filings", "0014_date_of_application")]

    operations = [migrations.RunPython(forget_texts, migrations.RunPython.noop)]
