"""A row's period, from whichever of its columns give it."""

import re
from collections.abc import Mapping, Set
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from apps.ratemaking.billing.exact import month_count
from apps.ratemaking.billing.request import MAX_DAYS
from apps.ratemaking.dates import ONE_DAY, YEARS, Month
from apps.tables.dates import QUARTER, DayOrder, local_zone, month_number, parse_date, parse_month
from apps.tables.errors import Question

Period = tuple[date, date]

_TIME = re.compile(r"[T ]+\d{1,2}:\d\d.*")
_IN_UTC = re.compile(r"(\d{4}-\d\d-\d\d[T ][\d:.]+) ?(?:Z|UTC|\+00(?::?00)?)")


class CellError(ValueError):
    def __init__(self, role: str, message: str, question: Question | None = None) -> None:
        super().__init__(message)
        self.role, self.question = role, question


def without_time(text: str) -> str:
    """An instant in UTC falls on the utility's own day. A midnight stands for its date."""
    if match := _IN_UTC.fullmatch(text):
        with suppress(ValueError, OverflowError):  # it is refused as a date
            instant = datetime.fromisoformat(match[1]).replace(tzinfo=UTC)
            if instant.time() != time.min:
                return str(instant.astimezone(ZoneInfo(local_zone())).date())
    return _TIME.sub("", text)


def day_in(text: str, order: DayOrder | None) -> date:
    return parse_date(without_time(text), order)


def months_in(text: str, order: DayOrder | None, *, has_year: bool) -> Period | int:
    """A month or a quarter; or just a month's number, where another column has the year."""
    number = int(text) if text.isdecimal() and len(text) < 3 else month_number(text)
    if has_year and number:
        return Month(2000, number).number
    month = parse_month(without_time(text), order)
    return month.first_day, (month + (2 if QUARTER.fullmatch(text) else 0)).last_day


def period_of(given: Mapping[str, Any]) -> Period:
    days = given.get("days")
    if days is not None and not 0 < days <= MAX_DAYS:
        raise CellError("days", f"A period must have from 1 to {MAX_DAYS:,} days.")
    if "month" in given:
        start, end = _month(given)
        # A month's bill is for that month, unless its days say that it is a long or a short one.
        return (
            (start, end) if not days or month_count(days) == 1 else (end - timedelta(days - 1), end)
        )
    if "end" not in given:
        start = given.get("start") or given["after"] + ONE_DAY
        return start, start + timedelta(given["days"] - 1)
    end = given["end"]
    if "start" not in given and "after" not in given:
        return end - timedelta(given["days"] - 1), end
    start = given.get("start") or given["after"] + ONE_DAY
    if days == (end - start).days:  # both are read dates, so the first is the last period's
        start += ONE_DAY
    if not 0 < (length := (end - start).days + 1) <= MAX_DAYS:
        raise CellError("end", f"A period must have from 1 to {MAX_DAYS:,} days, not {length}.")
    if days and days != length:
        raise CellError("days", f"From {start} to {end} is {length} days, not {days}.")
    return start, end


def _month(given: Mapping[str, Any]) -> Period:
    if not isinstance(given["month"], int):
        return given["month"][0], given["month"][1]
    if given["year"] not in YEARS:
        raise CellError("year", f"The year must be from {YEARS[0]} to {YEARS[-1]}.")
    month = Month(given["year"], given["month"])
    return month.first_day, month.last_day


def settled(readings: Mapping[str, Set[Period]], *, has_days: bool) -> str:
    """The one day order under which every period is sound, or most follow on another."""

    def joins(order: str) -> int:
        periods = readings[order]
        return len({start - ONE_DAY for start, _ in periods} & {end for _, end in periods})

    if len(readings) == 2 and has_days:
        worse, better = sorted(readings, key=joins)
        is_clear = joins(better) >= max(3, len(readings[better]) // 2, 3 * joins(worse))
        return better if is_clear else ""
    return next(iter(readings)) if len(readings) == 1 else ""
