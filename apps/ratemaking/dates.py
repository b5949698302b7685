"""Months and date arithmetic."""

import calendar
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

ONE_DAY = timedelta(days=1)
YEARS = range(1900, 2200)

# Spelled out because the standard library's names follow the process's locale.
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


@dataclass(frozen=True, order=True, slots=True)
class Month:
    year: int
    number: int

    def __post_init__(self) -> None:
        if not 1 <= self.number <= 12:
            raise ValueError(f"There is no month {self.number}.")

    @classmethod
    def of(cls, day: date) -> Self:
        return cls(day.year, day.month)

    @classmethod
    def parse(cls, text: str) -> Self:
        year, _, number = text.partition("-")
        return cls(int(year), int(number))

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"

    def __add__(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    @property
    def name(self) -> str:
        return f"{MONTH_NAMES[self.number - 1]} {self.year}"

    @property
    def short_name(self) -> str:
        return f"{MONTH_NAMES[self.number - 1][:3]}\N{NO-BREAK SPACE}{self.year}"

    @property
    def first_day(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def last_day(self) -> date:
        return date(self.year, self.number, calendar.monthrange(self.year, self.number)[1])

    @property
    def quarter(self) -> str:
        return f"{self.year} Q{(self.number + 2) // 3}"

    @property
    def quarter_end(self) -> "Month":
        return self + (-self.number % 3)

    def through(self, last: "Month") -> Iterator["Month"]:
        month = self
        while month <= last:
            yield month
            month += 1


def last_day_of_term(start: date, months: int) -> date:
    """The last day of `months` months that begin on `start`."""
    month = Month.of(start) + months
    if start.day > month.last_day.day:
        return month.last_day
    return date(month.year, month.number, start.day) - ONE_DAY


def months_after(day: date, months: int) -> date:
    return last_day_of_term(day, months) + ONE_DAY


def next_year(text: str) -> str:
    """A title or a code, with each year in it moved on by one."""
    return re.sub(r"(?<!\d)(19|20|21)\d\d(?!\d)", lambda year: str(int(year[0]) + 1), text)


def long_date(day: date) -> str:
    return f"{MONTH_NAMES[day.month - 1]} {day.day}, {day.year}"


def some_months(months: Sequence[Month]) -> str:
    """Such as "May 2030", or "4 months between May 2030 and October 2030"."""
    if not months[1:]:
        return months[0].name
    if list(months) == list(months[0].through(months[-1])):
        return f"{months[0].name} to {months[-1].name}"
    return f"{len(months)} months between {months[0].name} and {months[-1].name}"
