"""Errors that say where in a file they are."""

from collections.abc import Iterable
from dataclasses import dataclass

SHOWN = 50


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

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class ReadError(Exception):
    """Input that cannot be used, with every fault found in it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        lines = [str(fault) for fault in self.faults[:SHOWN]]
        if len(self.faults) > SHOWN:
            lines.append(f"... and {len(self.faults) - SHOWN} more.")
        super().__init__("\n".join(lines))


def unreadable(place: Place, message: str) -> ReadError:
    return ReadError([Fault(place, message)])
