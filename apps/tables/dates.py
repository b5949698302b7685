"""Dates and months as people and spreadsheets write them."""

import os
import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from apps.ratemaking.dates import MONTH_NAMES, YEARS, Month
from apps.tables.errors import AmbiguousError

# Which comes first in 01/02/24. "unsure" is for a file in which that could be the year.
DayOrder = Literal["day", "month", "year", "unsure"]

_MIDNIGHT = re.compile(r"[T ]+(?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?AM)(?:Z|\+00:00)?$", re.I)
QUARTER = re.compile(
    r"(?P<year>\d{4})[ -]?Q(?P<number>[1-4])|Q(?P<number_before>[1-4])[ -]?(?P<year_after>\d{4})",
    re.I,
)
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAYS = range(20_000, 80_000)  # 1954 to 2118


def local_zone() -> str:
    """As the settings have it, which the commands that read a file do not load."""
    return os.environ.get("TIME_ZONE", "America/Toronto")


def _parts(text: str) -> list[str]:
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", _MIDNIGHT.sub("", text))
    return re.split(r"[\s,./\-–]+", text.strip(" ."))


def month_number(name: str) -> int | None:
    names = (n for n, each in enumerate(MONTH_NAMES, 1) if each.lower().startswith(name.lower()))
    return next(names, None) if len(name) >= 3 else None


def _year(text: str) -> int:
    if len(text) not in (2, 4):
        raise ValueError(text)
    year = int(text)
    return year if len(text) == 4 else year + (2000 if year < 70 else 1900)


def _is_short(parts: list[str]) -> bool:
    return len(parts) == 3 and all(part.isdecimal() and len(part) == 2 for part in parts)


def day_order(cells: Iterable[str], answer: DayOrder | None = None) -> DayOrder | None:
    """What a file's dates put first, if any of them shows it; otherwise the user's `answer`."""
    dates = [
        parts
        for parts in map(_parts, cells)
        if len(parts) == 3 and all(part.isdecimal() and len(part) <= 2 for part in parts[:2])
    ]
    if dates and all(map(_is_short, dates)) and (answer == "year" or _looks_year_first(dates)):
        return answer or "unsure"
    shown: set[DayOrder] = set()
    for first, second in (map(int, parts[:2]) for parts in dates):
        if first > 12 >= second:
            shown.add("day")
        elif second > 12 >= first:
            shown.add("month")
    return shown.pop() if len(shown) == 1 else answer


def _looks_year_first(dates: list[list[str]]) -> bool:
    """Days vary more than years do, unless every one is the first of its month."""
    firsts, middles, lasts = ({int(part) for part in each} for each in zip(*dates, strict=True))
    could_be = min(firsts) >= 10 and max(middles) <= 12 and max(lasts) <= 31
    return could_be and (len(lasts) > len(firsts) or lasts == {1})


def _readings(parts: list[str]) -> dict[DayOrder | None, date]:
    """What the parts could mean, keyed by the day order that the reading depends on."""
    if len(parts) == 1 and len(parts[0]) == 8:
        return {None: date.fromisoformat(parts[0])}
    if len(parts) == 1 and int(parts[0]) in _EXCEL_DAYS:
        return {None: _EXCEL_EPOCH + timedelta(int(parts[0]))}
    if len(parts) == 4 and not parts[0].isdecimal() and not month_number(parts[0]):
        parts = parts[1:]  # a weekday
    first, second, third = parts
    if len(first) == 4 and first.isdecimal():
        return {None: date(int(first), month_number(second) or int(second), int(third))}
    if month := month_number(first):
        return {None: date(_year(third), month, int(second))}
    if month := month_number(second):
        return {None: date(_year(third), month, int(first))}
    year, one, two = _year(third), int(first), int(second)
    if one > 12 or two > 12 or one == two:
        return {None: date(year, min(one, two), max(one, two))}
    return {"day": date(year, two, one), "month": date(year, one, two)}


def parse_date(text: str, order: DayOrder | None = None) -> date:
    parts = _parts(text)
    if order == "unsure" and _is_short(parts):
        raise AmbiguousError(
            "day_order",
            f'"{text}" could begin with its year or end with it. Say which comes first, or write '
            "dates as YYYY-MM-DD.",
        )
    if order == "year" and _is_short(parts):
        parts[0] = str(_year(parts[0]))
    try:
        readings = _readings(parts)
    except (ValueError, OverflowError):
        raise ValueError(f'"{text}" is not a date. Write it as YYYY-MM-DD.') from None
    day = readings.get(None) or readings.get(order)
    if day is None:
        raise AmbiguousError(
            "day_order",
            f'"{text}" could be {readings["day"]} or {readings["month"]}, and no other date in '
            "the file settles which. Say which comes first, or write dates as YYYY-MM-DD.",
        )
    _check_year(text, day.year)
    return day


def parse_month(text: str, order: DayOrder | None = None) -> Month:
    """A month, any day in it, or the quarter that it begins."""
    if quarter := QUARTER.fullmatch(text):
        year = quarter["year"] or quarter["year_after"]
        text = f"{year}-{int(quarter['number'] or quarter['number_before']) * 3 - 2:02}"
    parts = _parts(text)
    if len(parts) == 1 and len(parts[0]) == 6:
        parts = [text[:4], text[4:]]
    if len(parts) > 2 or (len(parts) == 1 and parts[0].isdecimal() and len(parts[0]) > 4):
        return Month.of(parse_date(text, order))
    try:
        first, second = parts
        if number := month_number(first):
            month = Month(_year(second), number)
        elif number := month_number(second):
            month = Month(_year(first), number)
        else:
            year, number_text = (first, second) if len(first) == 4 else (second, first)
            month = Month(int(year), int(number_text))
    except ValueError:
        raise ValueError(f'"{text}" is not a month. Write it as YYYY-MM.') from None
    _check_year(text, month.year)
    return month


def _check_year(text: str, year: int) -> None:
    if year not in YEARS:
        raise ValueError(f'"{text}" is not between the years {YEARS[0]} and {YEARS[-1]}.')
