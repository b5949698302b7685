"""Dataclasses in JSON columns and files."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

_Record = TypeVar("_Record")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(record: object) -> Any:
    kind: Any = type(record)
    return _adapter(kind).dump_python(record, mode="json")


def from_json(kind: type[_Record], stored: Any) -> _Record:
    record: _Record = _adapter(kind).validate_python(stored)  # type: ignore[arg-type]
    return record
