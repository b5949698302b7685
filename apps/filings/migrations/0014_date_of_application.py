"""Date the application of each draft rate order by its first revision, not by an amendment."""

from typing import Any

from django.db import migrations


def date_applications(apps: Any, schema_editor: Any) -> None:
    drafts = apps.get_model("filings", "Filing").objects.filter(status__in=("draft", "review"))
    for filing in drafts.exclude(applied=None):
        first = filing.revisions.filter(decision=None).order_by("number").first()
        if first and first.filed and first.filed < filing.applied:
            drafts.filter(pk=filing.pk).update(applied=first.filed, is_stale=True)


class Migration(migrations.Migration):
    dependencies = [("filings", "0013_signs_of_gas_accounts")]

    operations = [migrations.RunPython(date_applications, migrations.RunPython.noop)]
