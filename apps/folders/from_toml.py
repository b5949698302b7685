"""A TOML table as a record, checked by a pydantic model that is made from the record's fields."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial
from types import UnionType
from typing import Annotated, Any, get_args, get_origin

from pydantic import AfterValidator, BaseModel, Field, PlainValidator, create_model, model_validator
from pydantic_core import PydanticCustomError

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


_Text = Annotated[str, PlainValidator(_text)]
_Label = Annotated[str, PlainValidator(_label)]
_READ_AS: dict[Any, Any] = {
    str: _Label,
    Decimal: Annotated[Decimal, PlainValidator(_number)],
    int: Annotated[int, PlainValidator(_integer)],
    Format: Annotated[int, PlainValidator(_format)],
    date: Annotated[date, PlainValidator(_day)],
    date | str: Annotated[date | str, PlainValidator(_day_or_text)],
    Month: Annotated[Month, PlainValidator(lambda value: parse_month(str(value)))],
    tuple[Season, ...]: Annotated[dict[_Label, tuple[_Text, _Text]], AfterValidator(_seasons)],
}


class _Table(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                context = {"key": key, "text": unknown("key", key, known)}
                raise PydanticCustomError("unknown_key", "{text}", context)
        return data


def _read_as(kind: Any) -> Any:
    """The type that pydantic reads a value of this kind with."""
    origin, parts = get_origin(kind), get_args(kind)
    if kind in _READ_AS:
        return _READ_AS[kind]
    if origin is UnionType:
        return _read_as(parts[0])  # TOML has no null: what is optional is left out
    if origin is Mapping:
        return dict[_read_as(parts[0]), _read_as(parts[1])]  # type: ignore[misc]
    if origin is tuple and (key := getattr(parts[0], "keyed_by", "")):

        def records(tables: dict[Any, BaseModel]) -> tuple[Any, ...]:
            return tuple(build(parts[0], table, **{key: name}) for name, table in tables.items())

        names = int if parts[0].__annotations__[key] is int else str
        tables = dict[_read_as(names), schema_of(parts[0])]  # type: ignore[misc,valid-type]
        return Annotated[tables, AfterValidator(records)]
    if origin is tuple:
        return tuple[_read_as(parts[0]), ...]  # type: ignore[misc]
    if hasattr(kind, "__dataclass_fields__"):
        return Annotated[schema_of(kind), AfterValidator(partial(build, kind))]
    return kind


def _keys(record: Any) -> Iterator[tuple[str, Any]]:
    for each in declared(record):
        if each.spliced:
            yield from _keys(each.spliced)
            continue
        kind = _Text if each.kind is str and not each.is_required else _read_as(each.kind)
        if each.key.prose:
            kind = Annotated[str, PlainValidator(_prose)]
        yield each.field, (kind, Field(... if each.is_required else None, alias=each.name))


@cache
def schema_of(record: Any) -> type[BaseModel]:
    return create_model(record.__name__, __base__=_Table, **dict(_keys(record)))


def build(record: Any, table: BaseModel, /, **fields: Any) -> Any:
    """A key that the table leaves out has the record's own default."""
    for each in declared(record):
        if each.key.spelling:
            fields |= build(each.key.spelling, table).read()
        elif each.key.inline:
            fields[each.field] = build(each.kind, table)
        elif each.field in table.model_fields_set:
            fields[each.field] = getattr(table, each.field)
    return record(**fields)
