"""What every step of a load works with."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from apps.core.errors import RefusedError
from apps.core.files import keep_upload
from apps.folders.reader import Folder
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.area import AreaData
from apps.tables.errors import Fault, ReadError
from apps.tariffs.models import Area


@dataclass
class Step:
    folder: Folder
    area: Area
    old: AreaData  # as it was stored before the load
    changes: list[str]

    @property
    def new(self) -> AreaData:
        return self.folder.stated

    def note(self, old: object, what: str) -> None:
        self.changes.append(f"{'Changed' if old else 'Added'} {what}")

    @contextmanager
    def at(self, ref: Ref) -> Iterator[None]:
        try:
            yield
        except RefusedError as error:
            raise self.refusal(ref, str(error)) from None

    def refusal(self, ref: Ref, message: str) -> ReadError:
        return ReadError([Fault(self.folder.places.of(ref), message)])

    def with_stored_terms(self, record: Any, old: Any) -> Any:
        """A folder with no terms at all says nothing about them."""
        has_terms = any(o.terms for o in self.new.orders) or any(f.terms for f in self.new.filings)
        return replace(record, terms=old.terms) if old and not has_terms else record


def keep_uploads(folder: Folder) -> None:
    for content in folder.uploads.values():
        keep_upload(content)
