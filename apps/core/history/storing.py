"""Writing records in bulk without losing their history."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.db.models import ProtectedError
from simple_history.utils import bulk_create_with_history

from apps.core.errors import RefusedError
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


def content(row: Record) -> list[object]:
    return [getattr(row, f.attname) for f in row._meta.concrete_fields if not f.primary_key]


def synchronize(stored: Iterable[_Model], wanted: Iterable[_Model], key: Sequence[str]) -> None:
    """Make the stored rows like the wanted ones, in place, so that history shows what changed."""

    def identity(row: _Model) -> tuple[object, ...]:
        return tuple(getattr(row, name) for name in key)

    def require(reason: str, row: _Model) -> None:
        if reason:
            raise RefusedError(f"{row}: {reason}")

    remaining, added = {identity(row): row for row in stored}, []
    for row in wanted:
        old = remaining.pop(identity(row), None)
        if old is None:
            require(row.locked_out, row)
            added.append(row)
        # 4.00 for 4 is a change worth keeping, but no reason to refuse a row that is locked.
        elif content(old) != content(row) or (
            repr(content(old)) != repr(content(row)) and not old.locked
        ):
            require(old.locked, row)
            row.pk, row._state.adding = old.pk, False
            row.save()
    for row in remaining.values():
        require(row.locked, row)
        try:
            row.delete()
        except ProtectedError:
            require("Other records use it, so it cannot be removed.", row)
    create_all(added)
