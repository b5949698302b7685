"""Stored files: users' uploads by their hash, and rendered documents by their content's key."""

import hashlib
from collections.abc import Callable
from datetime import datetime, timedelta

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.http import FileResponse
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.models import Rendering

UNUSED_FOR = timedelta(days=1)


def _store(name: str, content: bytes) -> str:
    try:
        return default_storage.save(name, ContentFile(content))
    except OSError as error:
        raise RefusedError(f"The file could not be stored: {error.strerror or error}.") from error


def keep_upload(content: bytes) -> None:
    """Uploads are never deleted, since a frozen revision may name any of them."""
    name = f"uploads/{hashlib.sha256(content).hexdigest()}"
    if default_storage.exists(name):
        if default_storage.size(name) == len(content):
            return
        default_storage.delete(name)  # an earlier write was cut short
    _store(name, content)


def read_upload(sha256: str) -> bytes:
    try:
        with default_storage.open(f"uploads/{sha256}") as file:
            return bytes(file.read())
    except OSError as error:
        raise RefusedError(f"The uploaded file {sha256} cannot be read from storage.") from error


def rendered(key: str, name: str, make: Callable[[], bytes]) -> Rendering:
    """Calls `make` only if nothing has this key. The file is whole before its row exists."""
    if found := Rendering.objects.filter(key=key).first():
        return found
    content = make()
    stored = _store(f"documents/{key[:2]}/{key[2:14]}-{name}", content)
    digest = hashlib.sha256(content).hexdigest()
    rendering, created = Rendering.objects.get_or_create(
        key=key, defaults={"file": stored, "size": len(content), "sha256": digest}
    )
    if not created:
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
    response = FileResponse(rendering.file.open("rb"), filename=filename)
    response["ETag"] = f'"{rendering.sha256}"'
    return response
