"""How a record says what its fields are called in a folder's TOML files.

A field is a key of the same name, unless its type is `Annotated` with a `Key`. A record whose class
has `keyed_by` is written under that field's value, as in `[riders.CODE]`.
"""

from dataclasses import dataclass
from typing import Any, Protocol


class Spelling(Protocol):
    """A dataclass of the keys that stand for some of a record's fields, in another shape."""

    def read(self) -> dict[str, Any]:
        """The record's fields."""

    @staticmethod
    def write(record: Any) -> dict[str, Any]:
        """The keys."""


@dataclass(frozen=True, slots=True)
class Key:
    name: str = ""
    spelling: type[Spelling] | None = None
    inline: bool = False  # a record whose keys stand among its owner's
    prose: bool = False  # keeps its line breaks, and may be empty
    always: bool = False  # written even at its default, because an analyst looks for it
    sort: bool = False  # a mapping whose order means nothing
    elsewhere: bool = False  # kept in a CSV table
