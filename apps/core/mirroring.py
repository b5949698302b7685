"""Models that hold one of the engine's records, field for field.

A field of the record is the model's field or relation of the same name. `check` holds the two
together, so that neither can gain or change a field alone.
"""

import dataclasses
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from types import MappingProxyType, NoneType
from typing import Any, ClassVar, Literal, get_args, get_origin

from django.core import checks
from django.db import models

from apps.core.fields import ExactDecimalField, MonthField
from apps.core.models import Record
from apps.folders.keys import kinds_of
from apps.ratemaking.dates import Month
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.rules import Faults

_COLUMNS: dict[Any, type[models.Field[Any, Any]]] = {
    Decimal: ExactDecimalField,
    date: models.DateField,
    Month: MonthField,
    bool: models.BooleanField,
    int: models.IntegerField,
}


class Mirror(Record):
    record: ClassVar[Any] = None  # none for a row that its parent reshapes
    # The record's fields that are stored another way, and the model's that store them.
    reshaped: ClassVar[tuple[str, ...]] = ()
    unsaved_rows: Mapping[str, list[Any]] = MappingProxyType({})  # of a row that is unsaved itself

    class Meta:
        abstract = True

    @classmethod
    def columns(cls, record: Any) -> dict[str, Any]:
        """A value for each field and relation. A related row is a record, or a dict like this."""
        return fields_of(record, without=cls.reshaped)

    def reshaped_fields(self) -> dict[str, Any]:
        return {}

    def rows(self, relation: str) -> list[Any]:
        if self.pk:
            return list(getattr(self, relation).all())
        return self.unsaved_rows.get(relation, [])

    def to_record(self) -> Any:
        given = self.reshaped_fields()
        names = (each.name for each in dataclasses.fields(self.record) if each.name not in given)
        return self.record(**{name: self.value_of(name) for name in names}, **given)

    def value_of(self, name: str) -> Any:
        field = self._meta.get_field(name)
        if field.many_to_many:
            return tuple(getattr(each, each.key_field) for each in self.rows(name))
        if field.one_to_many:
            return tuple(each.to_record() for each in self.rows(name))
        value = getattr(self, name, None)
        if field.many_to_one:
            return getattr(value, value.key_field) if value else ""
        return value.to_record() if field.one_to_one and value else value

    def faults(self) -> Faults:
        if hasattr(self.record, "faults"):
            yield from self.to_record().faults()

    @classmethod
    def check(cls, **kwargs: Any) -> list[checks.CheckMessage]:
        mismatches = cls._mismatches() if cls.record else ()
        return [*super().check(**kwargs), *(checks.Error(text, obj=cls) for text in mismatches)]

    @classmethod
    def _mismatches(cls) -> Iterator[str]:
        own, kinds = {f.name: f for f in cls._meta.get_fields()}, kinds_of(cls.record)
        for each in dataclasses.fields(cls.record):
            is_held = _holds(own.get(each.name), kinds[each.name], each.default)
            if not is_held and each.name not in cls.reshaped:
                yield f"It needs a field {each.name} of the record's type, choices and default."
        known = {*kinds, *cls.reshaped, "id", cls.parent_field}
        for name in {field.name for field in cls._meta.fields} - known:
            yield f"The record has no field {name}, so the engine would never see it."


def _holds(field: Any, kind: Any, default: Any) -> bool:
    if field is None or field.is_relation:
        return field is not None
    options = set(get_args(kind))
    if get_origin(kind) is Literal and options - {""} != {value for value, _ in field.choices}:
        return False
    if field.null != (NoneType in options):
        return False
    column = _COLUMNS.get(get_args(kind)[0] if field.null else kind, models.Field)
    return isinstance(field, column) and default in (dataclasses.MISSING, field.get_default())
