"""A TOML table as a record, checked by a schema that is made from the record's fields.

It is written for pydantic's core, which every command can afford to import.
"""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from pydantic_core import CoreSchema, PydanticCustomError, SchemaValidator, core_schema

from apps.folders import FORMAT
from apps.folders.keys import Format, declared
from apps.ratemaking.dates import Month
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.tariff import Season
from apps.tables.dates import parse_date, parse_month
from apps.tables.numbers import parse_number, within_limits


def _number(value: object) -> Decimal:
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, bool) or not isinstance(value, Decimal | int):
        raise ValueError(f"{value} is not a number.")
    return within_limits(Decimal(value))


def _integer(value: object) -> int:
    number = _number(value)
    if number != int(number):
        raise ValueError(f"{number} is not a whole number.")
    return int(number)


def _text(value: object) -> str:
    """Class codes and account numbers are often typed without quotation marks."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError("This must be text in quotation marks.")
    text = " ".join(str(value).split())
    if any(letter < " " for letter in text):
        raise ValueError("This text holds a control character.")
    return text


def _label(value: object) -> str:
    if text := _text(value):
        return text
    raise ValueError("This cannot be empty.")


def _prose(value: object) -> str:
    if not isinstance(value, str) or any(c < " " and c not in "\n\t" for c in value):
        raise ValueError("This must be text in quotation marks, with no control characters.")
    return value.strip()


def _day(value: object) -> date:
    return parse_date(str(value.date() if isinstance(value, datetime) else value))


def _format(value: object) -> int:
    if _integer(value) != FORMAT:
        raise ValueError(f"This is format {value}; this version of Ratecase reads format {FORMAT}.")
    return FORMAT


def _day_or_text(value: object) -> date | str:
    if isinstance(value, date):
        return _day(value)
    try:
        return date.fromisoformat(_text(value))
    except ValueError:
        return _text(value)


def _seasons(days: dict[str, tuple[str, str]]) -> tuple[Season, ...]:
    return tuple(Season(code=code, start=start, end=end) for code, (start, end) in days.items())


_by, _then = (
    core_schema.no_info_plain_validator_function,
    core_schema.no_info_after_validator_function,
)
_READ_AS: dict[Any, CoreSchema] = {
    str: _by(_label),
    bool: core_schema.bool_schema(),
    Decimal: _by(_number),
    int: _by(_integer),
    Format: _by(_format),
    date: _by(_day),
    date | str: _by(_day_or_text),
    Month: _by(lambda value: parse_month(str(value))),
    tuple[Season, ...]: _then(
        _seasons, core_schema.dict_schema(_by(_label), core_schema.tuple_schema([_by(_text)] * 2))
    ),
}


def _read_as(kind: Any) -> CoreSchema:
    origin, parts = get_origin(kind), get_args(kind)
    if kind in _READ_AS:
        return _READ_AS[kind]
    if origin is Literal:
        return core_schema.literal_schema(list(parts))
    if origin in (UnionType, Union):
        return _read_as(parts[0])  # TOML has no null: what is optional is left out
    if origin is Mapping:
        return core_schema.dict_schema(_read_as(parts[0]), _read_as(parts[1]))
    if origin is tuple and (key := getattr(parts[0], "keyed_by", "")):

        def records(tables: dict[Any, dict[str, Any]]) -> tuple[Any, ...]:
            return tuple(build(parts[0], table, **{key: name}) for name, table in tables.items())

        names = int if parts[0].__annotations__[key] is int else str
        return _then(records, core_schema.dict_schema(_read_as(names), _table(parts[0])))
    if origin is tuple:
        return core_schema.tuple_schema([_read_as(parts[0])], variadic_item_index=0)
    return _then(partial(build, kind), _table(kind))


def _keys(record: Any) -> Iterator[tuple[str, core_schema.TypedDictField]]:
    for each in declared(record):
        if each.spliced:
            yield from _keys(each.spliced)
            continue
        schema = _by(_text) if each.kind is str and not each.is_required else _read_as(each.kind)
        field = core_schema.typed_dict_field(
            _by(_prose) if each.key.prose else schema,
            required=each.is_required,
            validation_alias=each.name,
        )
        yield each.field, field


def _table(record: Any) -> CoreSchema:
    keys = dict(_keys(record))
    known = [str(each["validation_alias"]) for each in keys.values()]

    def refuse_unknown_keys(table: object) -> object:
        for key in table if isinstance(table, dict) else ():
            if key not in known:
                context = {"key": key, "text": unknown("key", key, known)}
                raise PydanticCustomError("unknown_key", "{text}", context)
        return table

    return core_schema.no_info_before_validator_function(
        refuse_unknown_keys, core_schema.typed_dict_schema(keys)
    )


@cache
def validator_of(record: Any) -> SchemaValidator:
    """It gives the table that `build` takes."""
    return SchemaValidator(_table(record))


def build(record: Any, table: Mapping[str, Any], /, **fields: Any) -> Any:
    """A key that the table leaves out has the record's own default."""
    for each in declared(record):
        if each.key.spelling:
            fields |= build(each.key.spelling, table).read()
        elif each.key.inline:
            fields[each.field] = build(each.kind, table)
        elif each.field in table:
            fields[each.field] = table[each.field]
    return record(**fields)
