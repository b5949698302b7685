"""A table's columns, and how each reads its cells."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

from apps.ratemaking.problems import unknown
from apps.tables.dates import DayOrder, month_number, parse_date, parse_month
from apps.tables.numbers import parse_integer, parse_number
from apps.tables.units import unit_of

Kind = Literal[
    "text", "prose", "words", "option", "options", "choice", "number", "percent", "integer", "date",
    "month", "month_number",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Dialect:
    """The conventions that a whole file shows."""

    decimal_mark: str | None = "."
    day_order: DayOrder | None = None


@dataclass(frozen=True, slots=True)
class Answers:
    """What the user says of a file. It counts only where the file itself does not show it."""

    decimal_mark: str | None = None
    day_order: DayOrder | None = None


NO_ANSWERS = Answers()


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    kind: Kind = "text"
    required: bool = False  # the column must be there, and no cell in it empty
    attribute: str = ""  # the record's name for it, where that differs
    choices: Iterable[str] = ()
    units: tuple[str, ...] = ()  # those that its heading may name; any, if there are none
    spellings: Mapping[str, str] = field(default_factory=dict)
    unit_by: str = ""  # the key of the column that gives each row's unit, or says it in `units_for`
    units_for: Mapping[str, str] = field(default_factory=dict)  # the exceptions to `units`
    may_be_count: bool = False  # a row may hold a count instead, and nothing in it says so
    names_rows: bool = True  # "Total" here may mark a row as one; not so in the name of a set
    is_seldom_used: bool = False  # it is written only if a row has it
    unsummed: tuple[str, ...] = ()  # the choices that mark a row as in no total

    @property
    def is_amount(self) -> bool:
        return self.kind in ("number", "percent")

    @property
    def has_unit(self) -> bool:
        return self.is_amount and bool(self.units or self.unit_by)

    @property
    def is_label(self) -> bool:
        return self.names_rows and not self.is_amount

    @property
    def is_summed(self) -> bool:
        """A row of totals would have this column's sum, and not its average."""
        unit = unit_of(self.units[0]) if self.units else None
        return self.kind == "number" and not (unit and unit.is_price)

    def unit_in(self, row: Mapping[str, Any]) -> str:
        """The unit that this row's cell is read in, if that is known."""
        by: str = row.get(self.unit_by, "")
        return self.units_for.get(by, self.units[0] if self.units else by)

    @property
    def key(self) -> str:
        return self.attribute or self.name

    def parse(self, text: str, dialect: Dialect) -> Any:
        """Raises ValueError with a message for the user."""
        match self.kind:
            case "text":
                return " ".join(text.split())
            case "prose":
                return text
            case "words":
                return tuple(text.replace(",", " ").split())
            case "option":
                return "".join(text.split())
            case "options":
                return " ".join(re.sub(r"\s*=\s*", "=", text).replace(",", " ").split())
            case "choice":
                return self._choose(text)
            case "number":
                return parse_number(text, dialect.decimal_mark)
            case "percent":
                return parse_number(text.removesuffix("%").strip(), dialect.decimal_mark)
            case "integer":
                return parse_integer(text, dialect.decimal_mark)
            case "month_number":
                if text.isdecimal() or not re.search(r"\d", text):
                    return month_number(text) or parse_integer(text, dialect.decimal_mark)
                return parse_month(text, dialect.day_order).number
            case "date":
                return parse_date(text, dialect.day_order)
            case "month":
                return parse_month(text, dialect.day_order)

    def _choose(self, text: str) -> str:
        for choice in self.choices:
            if folded(text) == folded(choice):
                return choice
        if choice := self.spellings.get(folded(text), ""):
            return choice
        raise ValueError(unknown(self.name, text, self.choices))


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """A heading, a choice or a unit, apart from its case, spacing and typography."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("¢", "c")
    return re.sub(r"[\s_^-]+", "", text)
