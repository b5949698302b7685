"""Telling a download's gas from its electricity, water and other services."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal

import polars as pl

from apps.ratemaking.graph.display import listed
from apps.ratemaking.result import Finding
from apps.tables.blocks import Block
from apps.tables.columns import folded
from apps.tables.errors import Place, unreadable
from apps.usage.flags import EXAMPLES, Noted
from apps.usage.headings import Heading, Layout

Fuel = Literal["gas", "other", "unknown"]

_SAMPLE = 2000  # rows
_MOST_NAMES = 20  # in a column that is known by its cells alone
_HEADING = re.compile(
    r"(fuel|commodity|service|svc|utility|energy|resource|product)(type|name|code|source|kind)?"
    r"|(meter|usage|reading)?type|typeof(service|fuel|energy|meter)"
)
_GAS = re.compile(r"\b(gas|gaz|natgas|naturalgas|ng|methane)\b")
_BOTTLED = re.compile(r"\b(propane|lpg?|petroleum|butane)\b")
_OTHER = re.compile(
    r"\b(elec\w*|électri\w*|power|hydro|solar|wind|\w*water|potable|sewer\w*|irrigation|steam|oil"
    r"|diesel|kerosene|coal|coke|wood|district|trash|refuse|waste|lighting)\b"
)
_USE = re.compile(r"\b(heat(ing|ers?)|generat\w*|plants?|boilers?|co|inc|company)\b")  # of gas
_LETTERS: dict[str, Fuel] = {"g": "gas", "e": "other", "w": "other"}


def _fuel(cell: str | None) -> Fuel:
    text = (cell or "")[:200].casefold().replace("_", " ")
    if _BOTTLED.search(text):
        return "other"
    is_other = _OTHER.search(text) and (not _USE.search(text) or re.search(r"\boil\b", text))
    if _GAS.search(text):
        return "unknown" if is_other else "gas"
    return "other" if is_other else "unknown"


class Fuels:
    """`layout` has the fuel's column if the first rows show it, and `sample` is their gas."""

    def __init__(self, layout: Layout, heading: list[str], first: Block) -> None:
        self._left_out, self._names = Noted(), set[str]()
        self._has_gas = self._has_rows = False
        self._unknown: dict[Heading, tuple[int, str]] = {}  # the first such row, and its cell
        self._telling = set[Heading]()  # the columns that have named a fuel
        self._mixed = set[Heading]()  # those that have named another than gas
        head, given = first.cells.head(_SAMPLE), layout.roles.get("fuel")
        taken = {h.at for role, h in layout.roles.items() if role not in ("account", "meter")}
        self._columns, self._lettered = [given] if given else [], set[Heading]()
        for at, text in enumerate(() if given else heading):
            if text and at not in taken | layout.ignored:
                names = head[str(at)].drop_nulls().unique()
                is_shown = len(names) <= _MOST_NAMES and set(map(_fuel, names)) == {"gas", "other"}
                if is_shown or _HEADING.fullmatch(folded(text)):
                    self._columns.append(Heading(at, text))
        for column in self._columns:
            names = head[column.name].drop_nulls().str.to_lowercase().unique()
            is_plain = given or re.match("fuel|commodity", folded(column.text))
            # Elsewhere E may be for an estimate, and G for general service.
            if is_plain or ({"g", "e"} <= set(names) <= set(_LETTERS)):
                self._lettered.add(column)
        self.layout = layout
        for column in self._columns:
            names = head[column.name].unique()
            fuels = {name: self._fuel_in(column, name) for name in names}
            if set(fuels.values()) - {"unknown"}:
                self.layout = layout.with_role("fuel", column.at, heading)
            others = [name for name, fuel in fuels.items() if fuel == "other"]
            head = head.filter(~pl.col(column.name).is_in(others).fill_null(False))
        self.sample = replace(first, cells=head)

    def _fuel_in(self, column: Heading, cell: str | None) -> Fuel:
        letter = _LETTERS.get((cell or "").lower()) if column in self._lettered else None
        return letter or _fuel(cell)

    def gas_in(self, blocks: Iterator[Block]) -> Iterator[Block]:
        """Without the rows of other services. Raises `ReadError` if some could be either."""
        for block in blocks:
            for column in self._columns:
                block = replace(block, cells=self._without_others(block.cells, column))
            self._has_rows |= not block.cells.is_empty()
            yield block
        for column in (each for each in self._columns if each in self._mixed):
            if column in self._unknown:
                row, cell = self._unknown[column]
                message = (
                    f'The file has other services than gas, and "{cell}" does not say which this '
                    "row is of. Write gas or the other service here, or name the column as unused."
                )
                raise unreadable(self.layout.place(row, column), message)
        if self._names and not self._has_rows:
            message = f"There are no rows of gas, only of {self._listed}."
            raise unreadable(Place(self.layout.file), message)

    @property
    def _listed(self) -> str:
        return listed(sorted(self._names)[:EXAMPLES])

    def _without_others(self, cells: pl.DataFrame, column: Heading) -> pl.DataFrame:
        own = cells[column.name]
        names: dict[Fuel, list[str | None]] = {"gas": [], "other": [], "unknown": []}
        for name in own.unique():
            names[self._fuel_in(column, name)].append(name)
        if names["gas"] or names["other"]:
            self._telling.add(column)
            self._has_gas |= bool(names["gas"])
        unknown = [name for name in names["unknown"] if name != column.text]
        if unknown and column not in self._unknown:
            # A total or a comment has no date, or no volume.
            roles = self.layout.roles
            needed = [roles[r].name for r in ("volume", "month", "start", "end") if r in roles]
            is_unknown = own.is_in(pl.Series(unknown, dtype=pl.String).implode(), nulls_equal=True)
            is_usage = pl.all_horizontal(True, *(pl.col(n).str.contains(r"\d") for n in needed))
            found = cells.lazy().filter(is_unknown).head(_SAMPLE).filter(is_usage).head(1).collect()
            for row, cell in found.select("row", column.name).iter_rows():
                self._unknown[column] = row, (cell or "")[:60]
        if not names["other"]:
            return cells
        is_other = own.is_in(names["other"]).fill_null(False)
        self._mixed.add(column)
        self._names |= {name[:60] for name in names["other"] if name}
        self._left_out.add(cells["row"].filter(is_other).to_list())
        return cells.filter(~is_other)

    def findings(self, units: Mapping[str, int], answer: str) -> list[Finding]:
        """`units` has the first row in each unit. Raises `ReadError` if kWh may not be gas."""
        words = f"Other services than gas ({self._listed}), left out" if self._names else ""
        found = self._left_out.findings("other-fuels", "note", words)
        for column, (row, cell) in self._unknown.items():
            if column in self._telling or column in self._lettered:
                message = f'Rows whose {column.text} is "{cell}" are taken as gas (from row {row}).'
                found.append(Finding("unknown-fuel", "warning", message))
        volume = self.layout.roles.get("volume")
        is_gas = (self._has_gas and not self._unknown) or (volume and _fuel(volume.text) == "gas")
        if "kWh" in units and not is_gas:
            if len(units) > 1:
                message = (
                    "This row is in kWh and others are not, so it may be electricity. Add a fuel "
                    "column that says which rows are gas, or take the others out."
                )
                raise unreadable(Place(self.layout.file, units["kWh"]), message)
            if not answer:
                message = (
                    "The file is in kWh and is taken as gas. Check that it is not electricity."
                )
                found.append(Finding("kwh", "warning", message))
        return found
