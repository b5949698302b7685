"""Errors that say where in a file they are."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

SHOWN = 50

# What a file can leave open, and only its user can settle.
Question = Literal["day_order", "decimal_mark", "unit", "rate_class", "columns"]


class AmbiguousError(ValueError):
    """A cell that could be read in two ways."""

    def __init__(self, question: Question, message: str) -> None:
        super().__init__(message)
        self.question = question


@dataclass(frozen=True, slots=True)
class Place:
    file: str
    row: int | None = None
    column: int | None = None
    name: str = ""  # the column's heading, or the setting's key

    def __str__(self) -> str:
        parts = [self.file]
        if self.row:
            parts.append(f"row {self.row}")
        if self.column:
            parts.append(f"column {self.column}")
        where = ", ".join(parts)
        return f"{where} ({self.name})" if self.name else where


@dataclass(frozen=True, slots=True)
class Fault:
    place: Place | None
    message: str
    question: Question | None = None  # whose answer would put it right

    @classmethod
    def of(cls, place: Place, error: ValueError) -> "Fault":
        return cls(place, str(error), getattr(error, "question", None))

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class ReadError(Exception):
    """Input that cannot be used, with every fault found in it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        # One answer settles every cell that raises a question, so one of them is enough to show.
        first: dict[object, Fault] = {}
        for fault in faults:
            first.setdefault(fault.question or fault, fault)
        self.faults = tuple(first.values())
        lines = [str(fault) for fault in self.faults[:SHOWN]]
        if len(self.faults) > SHOWN:
            lines.append(f"... and {len(self.faults) - SHOWN} more.")
        super().__init__("\n".join(lines))

    @property
    def questions(self) -> list[Question]:
        return list(dict.fromkeys(fault.question for fault in self.faults if fault.question))


def unreadable(place: Place, message: str, question: Question | None = None) -> ReadError:
    return ReadError([Fault(place, message, question)])
