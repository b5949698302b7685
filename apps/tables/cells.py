"""A table before it is typed: numbered lines of text."""

from typing import Self

from apps.tables.errors import Place, ReadError, unreadable

Line = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells

MAX_ROWS = 200_000
MAX_COLUMNS = 500
MAX_LINE = 1_000_000  # bytes
MAX_LARGE_BYTES = 1_000_000_000  # of a table that `large` reads


class Cell(str):
    """Text that knows more about itself than a CSV file's cell can."""

    is_number: bool  # a workbook held it as a number, so its decimal mark is a point
    origin: tuple[int, int] | None  # its row and column, if it has been moved from them
    units: tuple[str, ...]  # those that its number format prints
    label_unit: str  # the one in its row's label, where months run across
    shown_power: int  # its number format shows it divided by this power of ten

    __slots__ = ("is_number", "label_unit", "origin", "shown_power", "units")

    def __new__(
        cls,
        text: str,
        *,
        is_number: bool = False,
        origin: tuple[int, int] | None = None,
        units: tuple[str, ...] = (),
        shown_power: int = 0,
        label_unit: str = "",
    ) -> Self:
        cell = super().__new__(cls, text)
        cell.is_number, cell.origin = is_number or is_typed(text), origin
        cell.units, cell.shown_power, cell.label_unit = units, shown_power, label_unit
        if isinstance(text, Cell):
            cell.units, cell.shown_power = text.units, text.shown_power
        return cell


def is_typed(text: str) -> bool:
    return isinstance(text, Cell) and text.is_number


def too_many_rows(file: str, limit: int) -> ReadError:
    return unreadable(Place(file, limit + 1), f"A table may have {limit:,} rows at most.")


def too_many_columns(place: Place) -> ReadError:
    return unreadable(place, f"A table may have {MAX_COLUMNS} columns at most.")


def too_long(place: Place) -> ReadError:
    return unreadable(place, f"A row may be {MAX_LINE // 10**6} MB long at most.")
