"""The product's Celery app, with places where a test can hold a worker or fill its disk.

A test makes the file `hold-NAME` in the home. The first process to reach that place renames it
`at-NAME`, writes its id there, and waits until the file is gone.
"""

import errno
import os
import time
from contextlib import suppress
from pathlib import Path

import django

from config.celery import app

django.setup()

from apps.core.files.storage import DurableFiles  # noqa: E402
from apps.documents.catalogue import Item  # noqa: E402
from apps.filings.services import documents, runs  # noqa: E402

__all__ = ["app"]

HOME = Path(os.environ["RATECASE_HOME"])
DOCUMENTS = "rate-schedules.pdf", "approved-customer-notice.pdf"  # the rest would only add time

_compute, _save, _catalogue = runs.compute, DurableFiles._save, documents.catalogue
_queue_documents = documents.queue_documents


def gate(name):
    with suppress(FileNotFoundError):
        held = (HOME / f"hold-{name}").rename(HOME / f"at-{name}")
        held.write_text(str(os.getpid()))
        while held.exists():
            time.sleep(0.05)


def compute(case):
    gate("compute")
    return _compute(case)


def save(storage, name, content):
    def halves():
        yield content.read(content.size // 2)
        if (HOME / "full").exists():
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        gate("render")
        yield content.read()

    if name.startswith("documents/"):
        content.chunks = halves
    return _save(storage, name, content)


def queue_documents(**arguments):
    """The last thing that a render does before it commits."""
    _queue_documents(**arguments)
    gate("document")


def catalogue(subject):
    """Each is laid out whole, in one job."""
    return [Item(i.name, i.title, i.source) for i in _catalogue(subject) if i.name in DOCUMENTS]


runs.compute, DurableFiles._save, documents.queue_documents = compute, save, queue_documents
documents.catalogue = catalogue
