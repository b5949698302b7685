"""One block of an extract as its rows of usage, by role, without totals and comments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from apps.tables.blocks import Block
from apps.tables.errors import Fault, Place
from apps.tables.headings import TOTAL, stray
from apps.usage.arrays import Array
from apps.usage.grouping import hashes_of
from apps.usage.headings import QUANTITIES, Heading, Layout
from apps.usage.kinds import MAX_FAULTS
from apps.usage.pieces import UNUSED

ONLY_CUSTOMER = "customer"  # the account of a file that names none

_NAMING = "account", "class", "month", "start", "end"
_TOTAL = f"(?i)^{TOTAL.pattern}$"
_SUMMARY = r"(?i)^(grand |sub)?totals?\b|\b(sub)?totals?:?$|^average$"
_REMARK = r"^#|^\(\d+ rows?(\(s\))? affected\)$"
_SPOILED = r"^(#N/A|#[A-Z/0]+[!?]|NULL|NaN|\d(\.\d+)?[eE]\+\d+)$"


@dataclass(frozen=True, slots=True)
class Sifted:
    rows: pl.DataFrame  # `row`, `account`, `volume`, the kind's roles, perhaps `meter` and `UNUSED`
    volume: Heading
    hashes: dict[str, Array]  # of the account, of the volume, and of the kind's other `texts`
    faults: list[Fault]


def faults_at(layout: Layout, heading: Heading, rows: pl.Series, message: str) -> list[Fault]:
    return [Fault(layout.place(row, heading), message) for row in rows.head(MAX_FAULTS)]


@dataclass(frozen=True, slots=True)
class Sifter:
    """Threads may share it."""

    layout: Layout
    heading: list[str]
    roles: Sequence[str]
    totals: list[int] = field(default_factory=list)  # the rows that are passed over
    remarks: list[str] = field(default_factory=list)  # what some of those say

    def sifted(self, block: Block) -> list[Sifted]:
        """One for each column of volumes."""
        cells, layout = self.data_rows(block), self.layout
        faults, found = list(self._strays(cells)), []
        columns = {role: pl.col(layout.roles[role].name) for role in layout.roles}
        account = columns.get("account", pl.lit(ONLY_CUSTOMER))
        if not block.is_bare:  # spreadsheets keep leading zeros with '007 or ="007"
            account = account.str.replace("""^'|^="(.*)"$""", "$1")
        meter = [columns["meter"].hash().alias("meter")] if "meter" in columns else []
        unused = [UNUSED] if self._unused else []
        if unused:
            hashed = hashes_of(cells[self._unused]).astype(np.uint32)
            cells = cells.with_columns(pl.Series(UNUSED, hashed))
        for volume in layout.months or [layout.roles["volume"]]:
            own = columns | {"month": pl.lit(volume.month)} if layout.months else columns
            rows = (cells.drop_nulls(volume.name) if layout.months else cells).select(
                "row",
                *meter,
                *unused,
                account=account,
                volume=volume.name,
                **{r: own[r] for r in self.roles},
            )
            if rows.height:
                faults += self._faults(rows, volume, is_bare=block.is_bare)
                texts = [role for role in self.roles if role not in QUANTITIES]
                parts = {"account": ["account"], "volume": ["volume"], "texts": texts}
                hashes = {name: hashes_of(rows[each]) for name, each in parts.items()}
                found.append(Sifted(rows, volume, hashes, faults))
                faults = []
        return found

    @property
    def _unused(self) -> list[str]:
        """The columns with a heading that are not kept: months that run across, for one."""
        kept = "account", "meter", "volume", *self.roles
        used = {h.at for role, h in self.layout.roles.items() if role in kept and not h.made}
        return [str(at) for at, name in enumerate(self.heading) if name and at not in used]

    def _faults(self, rows: pl.DataFrame, volume: Heading, *, is_bare: bool) -> Iterator[Fault]:
        layout = self.layout
        for role, heading in ("account", layout.roles.get("account")), ("volume", volume):
            if heading and rows[role].has_nulls():
                empty = rows["row"].filter(rows[role].is_null())
                yield from faults_at(layout, heading, empty, "This cell cannot be empty.")
        if not is_bare and (spoiled := rows["account"].str.contains(_SPOILED)).any():
            message = "This is no account number; a spreadsheet has spoiled it. Export it as text."
            yield from faults_at(
                layout, layout.roles["account"], rows["row"].filter(spoiled), message
            )

    def data_rows(self, block: Block) -> pl.DataFrame:
        cells, texts, layout = block.cells, pl.exclude("row"), self.layout
        last = (layout.months or [layout.roles["volume"]])[-1]
        if cells[last.name].has_nulls():
            cells = cells.filter(pl.any_horizontal(texts.is_not_null()))
        is_furniture = pl.col(last.name).eq_missing(last.text)
        if not block.is_bare:
            # Other columns may hold anything, a customer named Total included.
            used = [pl.col(h.name) for role, h in layout.roles.items() if role in _NAMING]
            others = pl.exclude("row", last.name)
            lacks = pl.any_horizontal(pl.lit(bool(layout.months)), *(e.is_null() for e in used))
            is_furniture |= pl.any_horizontal(False, *(each.str.contains(_TOTAL) for each in used))
            if layout.months or cells[last.name].has_nulls() or cells.select(lacks.any()).item():
                is_furniture |= lacks & pl.coalesce(*used, others).str.contains(_SUMMARY)
                is_alone = pl.sum_horizontal(texts.is_not_null()) == 1
                is_furniture |= is_alone & pl.coalesce(texts).str.contains(_REMARK)
        marks = cells.select(is_furniture.fill_null(False)).to_series()
        if not marks.any():
            return cells
        self.totals.extend(cells["row"].filter(marks))
        passed = cells.filter(marks & cells[last.name].ne_missing(last.text)).drop("row")
        self.remarks.extend(" ".join(filter(None, row)) for row in passed.tail(100).rows())
        return cells.filter(~marks)

    def _strays(self, cells: pl.DataFrame) -> Iterator[Fault]:
        for at, name in enumerate([*self.heading, ""]):
            # A frame's index is saved as a first column with no heading.
            if at and not name and str(at) in cells.columns and cells[str(at)].count():
                for row, cell in cells.select("row", str(at)).drop_nulls().head(50).iter_rows():
                    yield stray(Place(self.layout.file, row, at + 1), cell[:200])
