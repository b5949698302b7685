"""Stored files: users' uploads by their hash, and rendered documents by their content's key."""

import hashlib
import posixpath
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import IO

from botocore.exceptions import BotoCoreError, ClientError
from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.http import FileResponse
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.files.names import LASTING_FOLDERS, STAGED, is_own
from apps.core.models import Rendering

UNUSED_FOR = timedelta(days=1)

_FAILURES = OSError, BotoCoreError, ClientError


class MissingFileError(RefusedError):
    """Storage answered, and said that it has no such file. No other failure means that."""


@contextmanager
def _explained(what: str) -> Iterator[None]:
    try:
        yield
    except _FAILURES as error:
        reason = getattr(error, "strerror", None) or str(error).rstrip(".")
        kind = MissingFileError if isinstance(error, FileNotFoundError) else RefusedError
        raise kind(f"{what}: {reason}.") from error


def store(name: str, content: bytes | IO[bytes], *, is_unique: bool = True) -> str:
    """Returns its name. That has a random ending, so two workers never write to one file.

    Either storage writes all or nothing, so a failure leaves an earlier file of that name whole.
    """
    name = f"{name}.{secrets.token_hex(4)}" if is_unique else name
    if not is_own(name):
        raise ValueError(f"No backup would hold {name}. Declare its form in files/names.py.")
    with _explained("The file could not be stored"):
        file = ContentFile(content) if isinstance(content, bytes) else File(content)
        return default_storage.save(name, file)


def opened(name: str) -> IO[bytes]:
    with _explained(f"{name} cannot be read from storage"):
        return default_storage.open(name)


def read(name: str) -> bytes:
    with opened(name) as file, _explained(f"{name} cannot be read from storage"):
        return file.read()


def names_under(folder: str) -> Iterator[str]:
    """Ratecase's own files in a folder and below it."""
    try:
        with _explained("Storage cannot be listed"):
            folders, names = default_storage.listdir(folder)
    except MissingFileError:
        return
    yield from filter(is_own, (posixpath.join(folder, name) for name in sorted(names)))
    for each in sorted(folders):
        yield from names_under(posixpath.join(folder, each))


def lasting_names() -> Iterator[str]:
    """Every file that a backup holds."""
    for folder in LASTING_FOLDERS:
        yield from names_under(folder)


def remove_later(folder: str) -> None:
    """Once the caller's transaction has committed."""

    def remove() -> None:
        for name in list(names_under(folder)):
            default_storage.delete(name)

    transaction.on_commit(remove, robust=True)


def upload_name(sha256: str) -> str:
    return f"uploads/{sha256}"


def keep_upload(content: bytes) -> None:
    """Uploads are never deleted, since a frozen revision may name any of them."""
    name = upload_name(hashlib.sha256(content).hexdigest())
    with suppress(MissingFileError), _explained("The file could not be stored"):
        if default_storage.size(name) == len(content):
            return
    store(name, content, is_unique=False)


def read_upload(sha256: str) -> bytes:
    return read(upload_name(sha256))


def stage(content: bytes) -> str:
    """Hold a file for a day, between its preview and its use. Returns the ticket for it."""
    ticket = secrets.token_hex(16)
    store(f"{STAGED}/{ticket}", content, is_unique=False)
    return ticket


def read_staged(ticket: str) -> bytes:
    try:
        return read(f"{STAGED}/{ticket}")
    except MissingFileError:
        raise RefusedError("The file is no longer held. Upload it again.") from None


def prune_staged(now: datetime | None = None) -> None:
    for name in names_under(STAGED):
        if default_storage.get_modified_time(name) < (now or timezone.now()) - UNUSED_FOR:
            default_storage.delete(name)


def rendered(key: str, name: str, make: Callable[[], bytes]) -> Rendering:
    """Calls `make` only if nothing has this key. The file is whole before its row exists."""
    if found := Rendering.objects.filter(key=key).first():
        return found
    content = make()
    stored = store(f"documents/{key[:2]}/{key[2:14]}-{name}", content)
    digest = hashlib.sha256(content).hexdigest()
    rendering, created = Rendering.objects.get_or_create(
        key=key, defaults={"file": stored, "size": len(content), "sha256": digest}
    )
    if not created:
        with suppress(*_FAILURES):
            default_storage.delete(stored)
    return rendering


def prune_renderings(now: datetime | None = None) -> None:
    """Delete what no document uses. It is kept a while first, in case an edit is undone."""
    unused = {f"{relation.name}__isnull": True for relation in Rendering._meta.related_objects}
    for rendering in Rendering.objects.filter(
        created_at__lt=(now or timezone.now()) - UNUSED_FOR, **unused
    ):
        try:
            with transaction.atomic():
                rendering.delete()
        except (ProtectedError, IntegrityError):
            continue  # a document took it up meanwhile
        rendering.file.delete(save=False)


def download(rendering: Rendering, filename: str) -> FileResponse:
    response = FileResponse(opened(str(rendering.file)), filename=filename)
    response["ETag"] = f'"{rendering.sha256}"'
    return response
