"""Writing records in bulk without losing their history."""

from collections.abc import Iterable
from typing import Any, TypeVar

from simple_history.utils import bulk_create_with_history

from apps.core.models import Record
from apps.ratemaking.records.copying import fields_of

_Model = TypeVar("_Model", bound=Record)


def build(
    model: type[_Model], record: Any, /, *, without: Iterable[str] = (), **given: Any
) -> _Model:
    """An unsaved row with an engine record's fields, but for those `given` or left out."""
    return model(**fields_of(record, without={*without, *given}), **given)


def create(model: type[_Model], record: Any, /, **kwargs: Any) -> _Model:
    row = build(model, record, **kwargs)
    row.save()
    return row


def create_all(rows: Iterable[_Model]) -> None:
    if rows := list(rows):
        bulk_create_with_history(rows, type(rows[0]), batch_size=500)
