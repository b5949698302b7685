"""What is settled across a table's rows once each is typed: its totals and its units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from apps.tables import stated
from apps.tables.columns import Column
from apps.tables.errors import Fault
from apps.tables.totals import total_label, totals_among

if TYPE_CHECKING:
    from apps.tables.reader import Row


@dataclass(frozen=True, slots=True)
class Entry:
    """A row while it is being read."""

    row: "Row"
    cells: dict[str, str]  # by `Column.key`
    faults: list[Fault]


def without_totals(
    entries: list[Entry], columns: Sequence[Column], is_like_export: bool
) -> list[Entry]:
    found = (total_label(entry.cells, columns) for entry in entries)
    labels = {at: label for at, label in enumerate(found) if label}
    if not labels or not any(column.is_summed for column in columns):
        return entries
    values = [entry.row.values for entry in entries]
    totals, doubts = totals_among(values, labels, columns, is_like_export=is_like_export)
    for at, message in doubts.items():
        entries[at].faults.append(Fault(entries[at].row.place(labels[at].key), message))
    return [entry for at, entry in enumerate(entries) if at not in totals]


def hold_to_units(
    entries: Sequence[Entry], above: Sequence[tuple[Column, list[str]]], notes: list[stated.Note]
) -> None:
    """Scale each amount, or add a fault. `above` has what each column's headings say."""

    def amounts() -> Iterator[tuple[Entry, Column, list[str], str]]:
        for entry in entries:
            for column, headed in above:
                if column.key in entry.row.values:
                    yield entry, column, headed, column.unit_in(entry.row.values)

    wanted: dict[tuple[str, str], bool] = {}
    for entry, column, headed, unit in amounts() if notes else ():
        labelled = entry.cells[column.key]
        is_stated = headed or (column.unit_by and not column.units) or stated.is_labelled(labelled)
        wanted[column.name, unit] = wanted.get((column.name, unit), True) and bool(is_stated)
    if any(column.may_be_count for column, _ in above):
        notes = [replace(note, is_plain=False) for note in notes]
    powers = stated.powers_of(notes, wanted)
    for entry, column, headed, unit in amounts():
        cell, values = entry.cells[column.key], entry.row.values
        try:
            # One heading serves a column of gas that also has counts of customers in it.
            for said in headed:
                own = column.units[0] if column.units else unit
                stated.check_unit(column, own, said, "The heading")
            for said in stated.said_by(cell):
                stated.check_unit(column, unit, said, "This cell")
            power = powers.get((column.name, unit), 0)
            values[column.key] = stated.scaled(values[column.key], cell, power)
        except ValueError as error:
            entry.faults.append(Fault.of(entry.row.place(column.key), error))
