"""A table or a whole folder from the browser: what it would change, and then changing it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.exchange.loading.area import apply_folder
from apps.filings.selectors import area_data
from apps.filings.services.consents import nothing_unreviewed
from apps.folders.files import files_in_zip
from apps.folders.layout import Layout
from apps.folders.reader import Folder, read_folder, read_over
from apps.folders.writer import fingerprint, write_area
from apps.tables.columns import Answers
from apps.tables.reader import csv_rows
from apps.tariffs.models import Area


@dataclass(frozen=True, slots=True)
class FileChange:
    name: str
    headings: list[str]
    removed: list[tuple[str, ...]]
    added: list[tuple[str, ...]]


@dataclass(frozen=True, slots=True)
class Outcome:
    area: str
    basis: str  # the fingerprint of the area as the upload found it
    summary: list[str]
    files: list[FileChange]
    removals: list[str]


def _texts(code: str) -> dict[str, str]:
    area = Area.objects.filter(code=code).first()
    if area is None:
        return {}
    area.lock()
    return write_area(area_data(area))


def _change(name: str, before: str, after: str) -> FileChange:
    if name.endswith(".csv"):
        headings = list(csv_rows(before or after)[0])
        old, new = (Counter(csv_rows(text)[1:]) for text in (before, after))
    else:
        headings = ["setting"]
        old, new = (
            Counter[tuple[str, ...]]((line,) for line in text.splitlines() if line)
            for text in (before, after)
        )
    return FileChange(name, headings, list((old - new).elements()), list((new - old).elements()))


def _load(folder: Folder, before: Mapping[str, str], basis: str | None, *, remove: bool) -> Outcome:
    if basis not in (None, fingerprint(before)):
        raise RefusedError("The area has changed since the preview. Upload the file again.")
    code, is_preview = folder.data.area.code, basis is None
    with nothing_unreviewed(code):
        loaded = apply_folder(folder=folder, remove=remove or is_preview)
    if basis is not None:
        return Outcome(code, basis, loaded.changes, [], loaded.removals)
    after = _texts(code)
    changes = (
        _change(name, before.get(name, ""), after.get(name, "")) for name in {**before, **after}
    )
    transaction.set_rollback(True)
    files = [each for each in changes if each.added or each.removed]
    return Outcome(code, fingerprint(before), loaded.changes, files, loaded.removals)


@transaction.atomic
@one_save()
def upload_table(
    *, area: Area, table: Layout, name: str, content: bytes, answers: Answers, basis: str | None
) -> Outcome:
    """A preview if `basis` is None; otherwise `basis` is that of the preview to apply."""
    before = _texts(area.code)
    return _load(read_over(before, table, name, content, answers), before, basis, remove=True)


@transaction.atomic
def upload_folder(
    *, name: str, content: bytes, answers: Answers, basis: str | None, remove: bool
) -> Outcome:
    """As `upload_table`, but it cannot be undone, so it removes nothing unless `remove` says to."""
    folder = read_folder(files_in_zip(name, content), answers=answers)
    return _load(folder, _texts(folder.data.area.code), basis, remove=remove)
