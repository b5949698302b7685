"""A block from a spreadsheet that has headings: it updates the rows that it matches."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from apps.ratemaking.graph.display import counted, listed
from apps.ratemaking.problems import unknown
from apps.tables import wide
from apps.tables.cells import Line
from apps.tables.columns import Column, Dialect, folded
from apps.tables.headings import (
    MAX_HEADING,
    SEARCH_ROWS,
    TOTAL,
    is_furniture,
    name_and_unit,
    unit_fault,
)
from apps.tables.reader import COMMENTS, pasted_lines
from apps.tables.units import units_in
from apps.workbench.grids import trial_balance
from apps.workbench.grids.furniture import likely_headings, names_a_total
from apps.workbench.grids.grid import Grid
from apps.workbench.grids.sheet import Cells


def _refuse_scales(titles: Iterable[Sequence[str]]) -> None:
    for title in (cell[:MAX_HEADING] for cells in titles for cell in cells):
        if any(unit.power != 0 for unit in units_in(title)):
            raise ValueError(f'"{title}" states a scale. Paste the whole amounts, without it.')


class Paste:
    """Cells stay text, for saving to check. ValueError or `ReadError` refuses the block."""

    def __init__(self, grid: Grid, block: str) -> None:
        self._grid, self._sheet = grid, grid.sheet
        self._is_costs = grid.shape.table == "costs"
        lines = self._by_month(given := pasted_lines("The pasted block", block))
        tops = (at for at, (_, cells) in enumerate(lines[:SEARCH_ROWS]) if self._is_heading(cells))
        self._lines = lines[next(tops, len(lines)) :]
        if self._lines:
            _refuse_scales(cells for number, cells in given if number < self._lines[0][0])
        elif lines:
            self._refuse_unknown_headings([cells for _, cells in lines])

    def _refuse_unknown_headings(self, rows: Sequence[Sequence[str]]) -> None:
        """Its rows would otherwise be pasted by position, over whichever rows are there."""
        filled = [each for each in rows[0] if each]
        named = [e for e in filled if (h := self._sheet.heading(e)) and not h.stands_for]
        found = likely_headings(
            rows, lambda text: self._grid.class_code(text) in self._grid.classes
        )
        if found := found or (filled if 2 * len(named) >= len(filled) else []):
            keys = (each.text for each in self._sheet.headings if each.is_key)
            wanted = "Line or Account" if self._is_costs else listed(list(keys))
            raise ValueError(
                f"The block has headings ({', '.join(found[:6])}), but its rows cannot be matched "
                f"to the grid’s. Head it as the grid is, with {wanted}; or copy it without "
                "headings, to paste it by position."
            )

    @property
    def has_headings(self) -> bool:
        return bool(self._lines)

    def into(self, text: str) -> tuple[str, str]:
        """The grid's text with the block in it, and what was done."""
        (shown, rows), pasted, remarks = self._sheet.read(text), list(self._rows()), list[str]()
        pasted = self._without_totals(pasted, rows, remarks)
        if self._is_costs:
            pasted = trial_balance.as_lines(pasted, rows, self._grid.asset_accounts, remarks)
        places = {self._identity(row): row for row in rows}
        had = len(rows)
        for cells in pasted:
            # A row that is there twice is added, for saving to point out.
            if (row := places.pop(self._identity(cells), None)) is None:
                rows.append(cells)
            else:
                row |= {name: text for name, text in cells.items() if name not in self._keys}
        added = len(rows) - had
        done = f"Updated {counted(len(pasted) - added, 'row').lower()} and added {added or 'none'}."
        return self._sheet.text(rows, shown), " ".join([done, *remarks])

    def _without_totals(
        self, pasted: list[Cells], rows: list[Cells], remarks: list[str]
    ) -> list[Cells]:
        """A row that the grid has already is no total, whatever it is called."""
        known = {self._identity(row) for row in rows}
        accounts = {row.get(name) for row in rows for name in ("account", "line")} - {None, ""}
        kept, totals = [], []
        for row in pasted:
            names = [row.get(name, "") for name in ("line", "account", "label")]
            first = names if self._is_costs else [next(filter(None, row.values()), "")]
            is_known = self._identity(row) in known or row.get("account") in accounts
            if (total := next(filter(names_a_total, first), "")) and not is_known:
                totals.append(total)
            else:
                kept.append(row)
        remarks += [f"Passed over as totals: {listed(totals[:8])}."] if totals else []
        return kept

    @property
    def _keys(self) -> dict[str, Column]:
        return {each.name: each.column for each in self._sheet.headings if each.is_key}

    def _by_month(self, lines: Sequence[Line]) -> Sequence[Line]:
        """Small numbers could pass for months, so months across have to be named."""
        at = wide.heading_row(lines, columns := self._grid.columns)
        months = (
            [] if at is None else [lines[at][1][i] for i in wide.months_in(lines[at][1], columns)]
        )
        if not any(re.search(r"[^\d.,]", each) for each in months):
            return lines
        return wide.lengthened("The pasted block", lines, columns)

    def _column(self, text: str) -> Column | None:
        name = name_and_unit(text)[0]
        if self._is_costs and name in trial_balance.HEADINGS:
            return trial_balance.HEADINGS[name]
        if heading := self._sheet.heading(text):
            return heading.column
        return next((each for each in self._grid.columns if folded(each.name) == name), None)

    def _is_heading(self, cells: Sequence[str]) -> bool:
        names = {column.name for cell in cells if cell and (column := self._column(cell))}
        return len(names) > 1 and not names.isdisjoint({*self._keys, "account"})

    def _rows(self) -> Iterator[Cells]:
        (_, names), *lines = self._lines
        body = [cells for _, cells in lines if not is_furniture(cells, names)]
        columns: dict[int, Column] = {}
        for at in range(max(map(len, [names, *body]))):
            name = names[at] if at < len(names) else ""
            if column := name and self._column(name):
                if column.name in (each.name for each in columns.values()):
                    raise ValueError(f"The column {name} is there twice.")
                if fault := unit_fault(column, name_and_unit(name)[1]):
                    raise ValueError(fault)
                columns[at] = column
            elif not (COMMENTS.match(name) or TOTAL.fullmatch(name)) and any(
                c[at:] and c[at] for c in body
            ):
                raise ValueError(
                    unknown(
                        "column", name, (h.text.partition(" (")[0] for h in self._sheet.headings)
                    )
                )
        rows = [
            {c.name: " ".join(cells[at].split()) if cells[at:] else "" for at, c in columns.items()}
            for cells in body
        ]
        across = self._grid.shape.across
        yield from self._spread(rows) if any(across in row for row in rows) else rows

    def _spread(self, rows: Sequence[Cells]) -> list[Cells]:
        """Rows that have one value each, as the grid has them."""
        across, value = self._grid.shape.across, self._grid.columns[-1].name
        column = next(each for each in self._grid.columns if each.name == across)
        found: dict[tuple[object, ...], Cells] = {}
        for row in rows:
            named = row.pop(across)
            heading = self._sheet.heading(named) or self._sheet.heading(
                str(self._read(column, named))
            )
            if heading is None or not heading.stands_for:
                raise ValueError(
                    unknown(across, named, (h.name for h in self._sheet.headings if h.stands_for))
                )
            if value not in row:
                raise ValueError(f"The column {value} is missing.")
            number, cells = row.pop(value), found.setdefault(self._identity(row), {})
            if heading.name in cells:
                raise ValueError(f"Two rows give {heading.text} for the same thing.")
            cells |= {name: text for name, text in row.items() if text} | {heading.name: number}
        return list(found.values())

    def _identity(self, row: Cells) -> tuple[object, ...]:
        return tuple(self._read(column, row.get(name, "")) for name, column in self._keys.items())

    def _read(self, column: Column, text: str) -> object:
        """So that Jan-19 is 2019-01, and a class's name is its code."""
        if column.key == "rate_class":
            return self._grid.class_code(text)
        if column.kind != "text":
            with suppress(ValueError):
                return column.parse(text, Dialect())
        return text.casefold()
