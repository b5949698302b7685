"""Pointing at an input, and saying what is wrong with it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Literal

from apps.ratemaking.stops import one_stop

Table = Literal[
    "area", "filing", "charges", "terms", "determinants", "profiles", "interest",
    "ledger", "variances", "purchases", "throughput", "recoveries", "billed", "printed",
    "recovery_entries", "closed", "claims", "costs", "assets", "factors",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Ref:
    """Names an input by its natural key, which means the same in a folder and in the database.

    For `area` and `filing` the key is the path through the settings, a filing's beginning with its
    docket. For the other tables it identifies a row.
    """

    table: Table
    key: tuple[str, ...] = ()
    field: str = ""

    def at(self, field: str) -> "Ref":
        return replace(self, field=field)

    def inside(self, *path: str) -> "Ref":
        return Ref(self.table, (*self.key, *path))


@dataclass(frozen=True, slots=True)
class Problem:
    ref: Ref | None
    message: str
    remedy: Ref | None = None  # where to enter what is missing, if that is not at `ref`

    def __post_init__(self) -> None:
        object.__setattr__(self, "message", one_stop(self.message))


class CaseError(Exception):
    """The inputs cannot be calculated with. The user can put this right; it is not a crash."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(problem.message for problem in self.problems))


def refusal(ref: Ref | None, message: str) -> CaseError:
    return CaseError([Problem(ref, message)])


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with the likeliest alternative."""
    names = list(dict.fromkeys(known))
    message = f'Unknown {kind} "{name}".'
    # The unit that is spelt most alike may be a hundred times the size.
    if kind != "unit" and (nearest := get_close_matches(name, names, n=1)):
        return f'{message} Did you mean "{nearest[0]}"?'
    if 0 < len(names) <= 16:
        return f"{message} Choose from: {', '.join(names)}."
    return message
