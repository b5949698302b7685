"""Dataclasses in JSON columns and files."""

import hashlib
import json
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

_Record = TypeVar("_Record")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(record: object, *, exclude_defaults: bool = False) -> Any:
    kind: Any = type(record)
    return _adapter(kind).dump_python(record, mode="json", exclude_defaults=exclude_defaults)


def from_json(kind: type[_Record], stored: Any) -> _Record:
    record: _Record = _adapter(kind).validate_python(stored)  # type: ignore[arg-type]
    return record


def digest_of(stored: Any) -> str:
    """The same on any database, although PostgreSQL reorders an object's keys."""
    return hashlib.sha256(json.dumps(stored, sort_keys=True).encode()).hexdigest()
