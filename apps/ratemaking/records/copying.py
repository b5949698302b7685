"""Copying like-named fields between a record and its twin in a file or in the database."""

from collections.abc import Container
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Record = TypeVar("_Record", bound="DataclassInstance")


def record_from(source: object, record: type[_Record], /, **given: Any) -> _Record:
    """Every field comes from `given` or from `source`, so none can be left out by oversight."""
    names = (field.name for field in fields(record) if field.name not in given)
    return record(**{name: getattr(source, name) for name in names}, **given)


def fields_of(record: "DataclassInstance", *, without: Container[str] = ()) -> dict[str, Any]:
    return {f.name: getattr(record, f.name) for f in fields(record) if f.name not in without}
