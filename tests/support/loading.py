"""Loading an area for a test: in earnest the first time, and after that by repeating its writes."""

import secrets

from django.db import connection

from apps.core.models import Job
from apps.exchange.loading import load
from apps.tariffs.models import Area, Edition

_WRITES = "INSERT", "UPDATE", "DELETE"
_recordings = {}


def loaded(make_draft):
    folder = make_draft().read()
    assert not folder.uploads, "Only the database's part of a load is repeated."
    if Area.objects.exists() or Job.objects.exists():  # its rows will have other ids
        load(folder=folder)
    elif make_draft in _recordings:
        _repeat(_recordings[make_draft])
    else:
        _recordings[make_draft] = _record(folder)
    return Area.objects.get(code=folder.data.area.code)


def _record(folder):
    writes = []

    def note(execute, sql, parameters, many, context):
        if sql.startswith(_WRITES):
            assert not many
            writes.append((sql, parameters))
        return execute(sql, parameters, many, context)

    before = _sequences()
    with connection.execute_wrapper(note):
        load(folder=folder)
    rewinds = [
        ("SELECT setval(%s, %s, %s)", (name, before[name] or 1, before[name] is not None))
        for name, last in _sequences().items()
        if last != before[name]
    ]
    return rewinds + writes


def _sequences():
    """The last id that each has given. SQLite takes its ids back when a test is rolled back."""
    if connection.vendor != "postgresql":
        return {}
    with connection.cursor() as cursor:
        cursor.execute("SELECT sequencename, last_value FROM pg_sequences")
        return dict(cursor.fetchall())


def _repeat(statements):
    for sql, parameters in statements:
        with connection.cursor() as cursor:
            cursor.execute(sql, parameters)
    # Or this test would be served what an earlier one left in the caches.
    Edition.objects.update(token=secrets.token_hex(16))
