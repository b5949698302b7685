"""What a record's fields must be, as (field, message) pairs."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.ratemaking.dates import YEARS
from apps.ratemaking.problems import unknown

Faults = Iterator[tuple[str, str]]

# Codes become parts of figure keys, routes and file names.
CODE = re.compile(r"\w[\w.-]{0,63}\Z")
CODE_RULE = "Use up to 64 letters, digits, dots, hyphens and underscores, with no spaces."


def code(field: str, value: str, *, reserved: Sequence[str] = ()) -> Faults:
    if not CODE.match(value):
        yield field, f'"{value}" cannot be a code. {CODE_RULE}'
    elif value in reserved:
        yield field, f'"{value}" is reserved. Choose another code.'


def name(field: str, value: str) -> Faults:
    if not 0 < len(value) <= 64 or "/" in value or not value.isprintable():
        yield field, f'"{value}" cannot be a name. Use 1 to 64 characters, with no slash.'


def between(field: str, value: Decimal | int | None, low: int, high: int | None = None) -> Faults:
    if value is not None and (value < low or (high is not None and value > high)):
        limits = f"at least {low}" if high is None else f"from {low} to {high}"
        yield field, f"{value} is out of range: it must be {limits}."


def positive(field: str, value: Decimal | None) -> Faults:
    if value is not None and value <= 0:
        yield field, f"{value} is out of range: it must be more than 0."


def year(field: str, value: int | None) -> Faults:
    yield from between(field, value, YEARS[0], YEARS[-1])


def dates(record: object, *fields: str) -> Faults:
    for field in fields:
        day = getattr(record, field)
        if day and day.year not in YEARS:
            yield field, f"{day} is not between the years {YEARS[0]} and {YEARS[-1]}."


def class_code(value: str) -> Faults:
    yield from code("code", value, reserved=["total"])


def season_of(rate_class: str, season: str, known: Sequence[str]) -> Faults:
    if season and not known:
        yield "season", f"Class {rate_class} has no seasons."
    elif season and season not in known:
        yield "season", unknown("season", season, known)


def option(field: str, value: str) -> Faults:
    if not re.fullmatch(r"[\w.-]+=[\w.-]+", value):
        yield field, f'"{value}" is not an option. Write key=value, such as supply=system.'


def charge_names(field: str, names: Sequence[str]) -> Faults:
    for each in (each for each in names if not re.fullmatch(r"([\w.-]+/)?[\w.-]+", each)):
        yield field, f'"{each}" does not name a charge. Write its code, or CLASS/CODE.'
