"""The database and the files as one zip, which restores to either database.

It holds `manifest.json`, `database/TABLE.jsonl` and `files/...`. The manifest names the migrations
that the rows are of, so a later version restores them as they were and then migrates them.
"""

import hashlib
import json
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile, gettempdir
from typing import IO, Any

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from apps.core import files
from apps.core.errors import RefusedError
from apps.core.files.names import is_own
from apps.core.history import freezing
from apps.core.models import Preferences, Rendering
from apps.exchange.operations import dumping
from apps.exchange.output import staged, writing
from apps.tariffs.models import Area

FORMAT = 1
MANIFEST = "manifest.json"

_PASSING = "django_session", "core_pulse"  # true only of the installation that wrote them
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError, OSError


def _models(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> dict[str, Any]:
    apps = executor.loader.project_state(migrations).apps
    models = apps.get_models(include_auto_created=True)
    return {each._meta.db_table: each for each in models if not each._meta.proxy}


def back_up(path: Path) -> dict[str, Any]:
    """Returns the manifest. The installation may be running, and `path` appears only when whole."""
    if path.exists():
        raise RefusedError(f"{path} already exists, and a backup is never written over.")
    with staged(path) as draft:
        draft.touch(0o600)
        with _new_archive(draft) as archive:
            return _write(archive)


def back_up_into(stream: IO[bytes]) -> dict[str, Any]:
    """As `back_up`. The stream gets nothing until the zip is whole, and no file is left behind."""
    with writing(Path(gettempdir())), TemporaryFile() as draft:
        with _new_archive(draft) as archive:
            manifest = _write(archive)
        draft.seek(0)
        try:
            shutil.copyfileobj(draft, stream)
            stream.flush()
        except OSError as error:
            raise RefusedError(f"The backup cannot be written out: {error.strerror}.") from None
    return manifest


def _new_archive(file: Path | IO[bytes]) -> zipfile.ZipFile:
    return zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)


def _write(archive: zipfile.ZipFile) -> dict[str, Any]:
    hashes: dict[str, str] = {}

    def add(name: str, pieces: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with archive.open(name, "w", force_zip64=True) as member:
            for piece in pieces:
                digest.update(piece)
                member.write(piece)
        hashes[name] = digest.hexdigest()

    executor = MigrationExecutor(connection)
    migrations, made = executor.loader.graph.leaf_nodes(), timezone.now()
    models = _models(executor, migrations)
    with dumping.snapshot():
        filed = Rendering.objects.filter(documents__run__stage__in=("filed", "approved"))
        needed = set(filed.values_list("file", flat=True))
        for table, model in models.items():
            rows = () if table in _PASSING else dumping.rows_of(model)
            add(f"database/{table}.jsonl", (json.dumps(row).encode() + b"\n" for row in rows))
        ids = dumping.last_ids(models.values())
    # A file is stored before its row, so every file that the snapshot names is listed now.
    for name in files.lasting_names():
        with suppress(files.MissingFileError), files.opened(name) as file:  # pruned meanwhile
            add(f"files/{name}", iter(lambda: file.read(1 << 20), b""))
    manifest = {
        "format": FORMAT,
        "made": str(made),
        "migrations": migrations,
        "last_ids": ids,
        "sha256": hashes,
        "missing": sorted(name for name in needed if f"files/{name}" not in hashes),
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


@contextmanager
def _checked(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """The archive and its manifest, once every member is known to be whole."""
    try:
        archive = zipfile.ZipFile(path)
        manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] != FORMAT:
            raise RefusedError(f"{path} was made by a later version of Ratecase. Upgrade first.")
        for name, expected in manifest["sha256"].items():
            with archive.open(name) as member:
                is_whole = hashlib.file_digest(member, "sha256").hexdigest() == expected  # type: ignore[call-overload]
            if not is_whole or ".." in name.split("/") or "//" in name:
                raise RefusedError(f"{path} is damaged: {name} is not as it was written.")
    except (FileNotFoundError, PermissionError) as error:
        raise RefusedError(f"{path} cannot be read: {error.strerror}.") from None
    except (*_DAMAGE, KeyError, TypeError, ValueError) as error:
        raise RefusedError(f"{path} is not a whole Ratecase backup: {error}") from None
    with archive:
        yield archive, manifest


def restore(path: Path) -> dict[str, Any]:
    """Into an installation with nothing in it. Returns the manifest."""
    with _checked(path) as (archive, manifest):
        executor = MigrationExecutor(connection)
        migrations = [(app, name) for app, name in manifest["migrations"]]
        if not set(migrations) <= set(executor.loader.graph.nodes):
            raise RefusedError(f"{path} was made by a later version of Ratecase. Upgrade first.")
        _require_empty()
        freezing.remove(connection)
        try:
            _migrate_to(executor, migrations)
            models = _models(executor, migrations)
            with transaction.atomic():  # so the rows stand only once the files are all there
                dumping.replace_rows(
                    (model, map(json.loads, archive.open(f"database/{table}.jsonl")))
                    for table, model in models.items()
                )
                for table, last in manifest["last_ids"].items():
                    dumping.resume_ids(models[table], last)
                # Another program's file is never written over, even if the backup has a copy.
                for name in filter(is_own, files_in(manifest)):
                    with archive.open(f"files/{name}") as content:
                        files.store(name, content, is_unique=False)
        finally:
            call_command("migrate", verbosity=0)  # on to this version, and the triggers back
    return manifest


def end_self_review() -> bool:
    """Turn One-person team off, and return whether it was on. A trial installation has it on."""
    preferences = Preferences.objects.filter(self_review=True).first()
    if preferences:
        preferences.self_review = False
        preferences.save()
    return preferences is not None


def files_in(manifest: dict[str, Any]) -> list[str]:
    """The names that the backup's files have in storage."""
    return [each.removeprefix("files/") for each in manifest["sha256"] if each.startswith("files/")]


def _require_empty() -> None:
    tables = connection.introspection.table_names()
    if any(each._meta.db_table in tables and each.objects.exists() for each in (Area, User)):
        raise RefusedError(
            "This database already has areas or users, and a restore writes over nothing. Give "
            "it a new RATECASE_HOME or an empty database."
        )


def _migrate_to(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> None:
    """A new database may be blank, or already migrated beyond the backup."""
    if executor.loader.applied_migrations:
        executor.migrate(executor.loader.graph.leaf_nodes())
        executor = MigrationExecutor(connection)
        later = {app for app, _ in executor.loader.graph.leaf_nodes()} - dict(migrations).keys()
        executor.migrate([*migrations, *((app, None) for app in later)])
    else:
        executor.migrate([*migrations])
