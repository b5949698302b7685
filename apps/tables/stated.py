"""Holding each amount to what its file says of its unit.

What a cell or a heading says must be the column's unit. So must what a title says, but its scale is
applied where only one reading is possible.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal

from apps.tables.cells import Cell, Line
from apps.tables.columns import Column
from apps.tables.errors import Fault, Place, ReadError
from apps.tables.headings import is_furniture, name_and_unit
from apps.tables.numbers import within_limits
from apps.tables.units import Unit, figure_and_unit, unit_of, units_in

_EXACT = Context(prec=100)
_NONE = "-", "–", "—"
_LONGEST = 1000  # the characters of a note that are looked at


@dataclass(frozen=True, slots=True)
class Note:
    """A unit that is named outside the amounts and their headings."""

    place: Place
    text: str
    unit: Unit
    is_plain: bool  # it heads the table, and is not part of a sentence


def without_notes(
    file: str, lines: Sequence[Line], at: int, amounts: Sequence[int]
) -> tuple[list[Line], list[Note], dict[int, Cell]]:
    """The heading and what is under it; the notes; and by column, the units of a row of units.

    `at` is the heading's index, and `amounts` those of the columns that hold amounts.
    """
    top, heading = lines[at]
    kept, notes, under = [lines[at]], list[Note](), dict[int, Cell]()

    def note(number: int, cells: Sequence[str], *, heads: bool) -> None:
        for index, cell in enumerate(cells):
            place, text = Place(file, number, index + 1), cell[:_LONGEST]
            # Over one of several columns, it may be meant for that one alone.
            is_general = heads and not (index and index in amounts and amounts[1:])
            for unit, is_apart in units_in(text).items():
                notes.append(Note(place, text, unit, is_general and is_apart))

    for number, cells in lines[:at]:
        note(number, cells, heads=True)
    brackets = ["" if i in amounts else name_and_unit(c)[1] for i, c in enumerate(heading)]
    note(top, brackets, heads=False)
    for number, cells in lines[at + 1 :]:
        filled, is_first = {i: cell for i, cell in enumerate(cells) if cell}, len(kept) == 1
        if is_first and _is_units_row(filled, amounts):
            under |= {
                i: Cell(c, origin=(number, i + 1))
                for i, c in filled.items()
                if i in amounts and c not in _NONE
            }
        elif len(filled) == 1 and not filled.keys() & amounts and _is_unit(*filled.values()):
            note(number, cells, heads=is_first)
        else:
            if cells != heading and is_furniture(cells, heading):
                note(number, [c if c.startswith("#") else "" for c in cells], heads=False)
            kept.append((number, cells))
    return kept, notes, under


def _is_unit(cell: str) -> bool:
    is_figure = re.fullmatch(r"\W*[1-9][\d\W]*", cell := cell[:_LONGEST])
    return len(cell) > 1 and not is_figure and unit_of(cell) is not None


def _is_units_row(filled: Mapping[int, str], amounts: Sequence[int]) -> bool:
    """A dash stands for no unit, but dashes under the amounts alone are zeros."""
    named = {index: cell for index, cell in filled.items() if cell not in _NONE}
    has_units = bool(named.keys() & amounts if named else filled.keys() - amounts)
    return has_units and all(
        cell in ("$", "¢", "%") or _is_unit(cell)
        if index in amounts
        else cell.casefold().strip(":") in ("unit", "units") or cell[0] + cell[-1] == "()"
        for index, cell in named.items()
    )


def powers_of(
    notes: Sequence[Note], wanted: Mapping[tuple[str, str], bool]
) -> dict[tuple[str, str], int]:
    """The power of ten for each column's name and unit. `wanted` says which state their own."""
    powers, faults = dict[tuple[str, str], int](), []
    units = {key: unit_of(key[1]) or Unit() for key in wanted}
    scalable = {unit for unit in units.values() if unit.family != "share"}
    for note in notes:
        said = note.unit
        for key, unit in units.items():
            if key[1] and not unit.base and said.base:
                continue  # a count is in neither dollars nor gas
            if not _bears_on(said, unit) or (wanted[key] and not _is_scale_of(said, unit)):
                continue
            is_scaled = (
                note.is_plain
                and said.power
                and not wanted[key]
                and (said.unscaled.fits(unit) if said.base else scalable == {unit} != {Unit()})
                and not any(_is_rival(each.unit, said, unit) for each in notes)
            )
            if is_scaled:
                powers[key] = said.power or 0
            elif not said.fits(unit):
                faults.append(Fault(note.place, _doubt(note, *key)))
    if faults:
        raise ReadError(faults)
    return powers


def _bears_on(said: Unit, unit: Unit) -> bool:
    if not (said.base and unit.base):
        return said.power != 0 and unit.family != "share"
    if said.is_price or not unit.is_price:
        return said.family == unit.family and said.is_price == unit.is_price
    if said.family == "gas":  # a price beside thousands of m³ may be for a thousand
        return said.power != 0 or (said.base != unit.per and unit.family == "money")
    return said.family == unit.family and said.base != unit.base


def _is_scale_of(said: Unit, unit: Unit) -> bool:
    """A column's own unit outranks a title's, but "($)" under "in thousands" is in doubt."""
    return said.power != 0 and said.is_price == unit.is_price


def _is_rival(other: Unit, said: Unit, unit: Unit) -> bool:
    is_spelt_out = not said.base and other.power == 0  # "Dollars (thousands)"
    return _bears_on(other, unit) and other.power != said.power and not is_spelt_out


def _read_in(unit: str) -> str:
    return f"is read in {unit}" if unit else "is read as it stands"


def _doubt(note: Note, name: str, unit: str) -> str:
    return (
        f'"{note.text[:200]}" names a unit or scale that may be meant for {name}, which '
        f"{_read_in(unit)}. Convert the figures if it is, and take it out."
    )


def said_by(cell: str) -> Iterator[str]:
    """The units that a cell has: in its text, and from its format."""
    if unit := figure_and_unit(cell)[1]:
        yield unit
    if isinstance(cell, Cell):
        yield from cell.units


def is_labelled(cell: str) -> bool:
    return isinstance(cell, Cell) and bool(cell.label_unit)


def check_unit(column: Column, wanted: str, said: str, where: str) -> None:
    """Raises ValueError. With no `wanted` unit, only a scale is at fault."""
    unit, whole = unit_of(wanted), unit_of(said)
    named = [whole] if whole else list(units_in(said))
    fits = not (wanted and named) or any(each.fits(unit or Unit()) for each in named)
    if not fits or any(each.power != 0 for each in named):
        raise ValueError(
            f"{where} says {said}, but this {column.name} {_read_in(wanted)}. Convert the figure, "
            "or correct the unit."
        )


def scaled(number: Decimal, cell: str, power: int) -> Decimal:
    """A workbook's format may be what shows a whole amount in thousands."""
    shown = cell.shown_power if isinstance(cell, Cell) else 0
    if power and shown not in (0, power):
        raise ValueError("This cell's format shows it at another scale than the title states.")
    return within_limits(number.scaleb(power, _EXACT)) if power and not shown else number
