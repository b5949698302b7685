"""One block of an extract as numbers: each row's account, kind and scaled quantities."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from threading import Lock

import polars as pl

from apps.tables.blocks import Block
from apps.tables.errors import Fault, Place
from apps.tables.headings import TOTAL, stray
from apps.usage.headings import QUANTITIES, Heading, Layout
from apps.usage.integers import Width, exact, largest
from apps.usage.kinds import MAX_FAULTS, Written
from apps.usage.records import MAX_VOLUME
from apps.usage.screening import service
from apps.usage.volumes import Scaled, scaled

ONLY_CUSTOMER = "customer"  # the account of a file that names none
MAX_ACCOUNT = 100

_MAX_CODE = 2**20
_SOME = pl.Enum(["0", "1"])  # a contract quantity's kind says only whether there is any
_NAMING = "account", "class", "month", "start", "end"
_TOTAL = f"(?i)^{TOTAL.pattern}$"
_SUMMARY = r"(?i)^(grand |sub)?totals?\b|\b(sub)?totals?:?$|^average$"
_REMARK = r"^#|^\(\d+ rows?(\(s\))? affected\)$"
_SPOILED = r"^(#N/A|#[A-Z/0]+[!?]|NULL|NaN|\d(\.\d+)?[eE]\+\d+)$"


@dataclass(frozen=True, slots=True)
class Piece:
    shards: dict[int, pl.DataFrame]  # whose `kind` is a value of `Cutter.kinds`
    rows: int
    places: dict[str, int]  # the decimals that each column of numbers is scaled by
    largest: dict[str, int]
    faults: list[Fault]


@dataclass(frozen=True, slots=True)
class Cutter:
    layout: Layout
    heading: list[str]
    roles: Sequence[str]
    mark: str | None
    shards: int
    kinds: dict[Written, int] = field(default_factory=dict)
    first_rows: dict[Written, int] = field(default_factory=dict)
    totals: list[int] = field(default_factory=list)  # the rows that are passed over
    remarks: list[str] = field(default_factory=list)  # what some of those say
    _lock: Lock = field(default_factory=Lock)

    def pieces(self, block: Block) -> list[Piece]:
        cells, layout = self._data_rows(block), self.layout
        faults = list(self._strays(cells))
        columns = {role: pl.col(layout.roles[role].name) for role in layout.roles}
        account = columns.get("account", pl.lit(ONLY_CUSTOMER))
        if not block.is_bare:  # spreadsheets keep leading zeros with '007 or ="007"
            account = account.str.replace("""^'|^="(.*)"$""", "$1")
        meter = [columns["meter"].hash().alias("meter")] if "meter" in columns else []
        pieces = []
        for volume in layout.months or [layout.roles["volume"]]:
            own = columns | {"month": pl.lit(volume.month)} if layout.months else columns
            rows = (cells.drop_nulls(volume.name) if layout.months else cells).select(
                "row",
                *meter,
                account=account,
                volume=volume.name,
                **{r: own[r] for r in self.roles},
            )
            if rows.height:
                pieces.append(self._piece(rows, volume, faults, is_bare=block.is_bare))
        return pieces

    def _data_rows(self, block: Block) -> pl.DataFrame:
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
        with self._lock:
            self.totals.extend(cells["row"].filter(marks))
            passed = cells.filter(marks & cells[last.name].ne_missing(last.text)).drop("row")
            self.remarks.extend(" ".join(filter(None, row)) for row in passed.tail(100).rows())
        return cells.filter(~marks)

    def _strays(self, cells: pl.DataFrame) -> Iterator[Fault]:
        for at, name in enumerate([*self.heading, ""]):
            # A frame's index is saved as a first column with no heading.
            if at and not name and cells[str(at)].count():
                for row, cell in cells.select("row", str(at)).drop_nulls().head(50).iter_rows():
                    yield stray(Place(self.layout.file, row, at + 1), cell[:200])

    def _piece(
        self, rows: pl.DataFrame, volume: Heading, faults: list[Fault], *, is_bare: bool
    ) -> Piece:
        def refuse(heading: Heading, which: pl.Series, message: str) -> None:
            bad = rows["row"].filter(which).head(MAX_FAULTS)
            faults.extend(Fault(self.layout.place(row, heading), message) for row in bad)

        for role, heading in ("account", self.layout.roles.get("account")), ("volume", volume):
            if heading and rows[role].has_nulls():
                refuse(heading, rows[role].is_null(), "This cell cannot be empty.")
        if largest(lengths := rows["account"].str.len_bytes()) > MAX_ACCOUNT:
            message = f"An account may have {MAX_ACCOUNT} characters at most."
            refuse(self.layout.roles["account"], lengths > MAX_ACCOUNT, message)
        if not is_bare and (spoiled := rows["account"].str.contains(_SPOILED)).any():
            message = "This is no account number; a spreadsheet has spoiled it. Export it as text."
            refuse(self.layout.roles["account"], spoiled, message)
        numbers = {"quantity": self._numbers(rows, "volume", volume, faults)}
        for basis in (each for each in self.roles if each in QUANTITIES):
            heading, is_given = self.layout.roles[basis], rows[basis].is_not_null()
            own = self._numbers(rows.select("row", basis).filter(is_given), basis, heading, faults)
            counts = pl.zeros(rows.height, own.numbers.dtype, eager=True)
            counts.scatter(is_given.arg_true(), own.numbers)
            refuse(heading, counts < 0, f"{basis} must be from 0 to {MAX_VOLUME:,}.")
            numbers[basis] = replace(own, numbers=counts)
            some = pl.when(is_given).then(counts > 0).cast(pl.UInt8).cat.to(_SOME)
            rows = rows.with_columns(some.alias(basis))

        most = {name: largest(each.numbers) for name, each in numbers.items()}
        columns = {
            n: e.numbers.cast(pl.Int32) if most[n] < 2**31 else e.numbers
            for n, e in numbers.items()
        }
        rows = rows.select("row", *service(rows), kind=self._kinds_of(rows), **columns)
        shards = {0: rows}
        if self.shards > 1:
            dealt = rows.with_columns(shard=(rows["account"].hash() % self.shards).cast(pl.UInt16))
            parts = dealt.partition_by("shard", as_dict=True, include_key=False)
            shards = {number: part for (number,), part in parts.items()}
        places = {name: each.places for name, each in numbers.items()}
        return Piece(shards, rows.height, places, most, faults)

    def _numbers(
        self, rows: pl.DataFrame, role: str, heading: Heading, faults: list[Fault]
    ) -> Scaled:
        numbers = scaled(_filled(rows[role], "0"), self.mark)
        if numbers.errors:
            bad = rows.filter(pl.col(role).is_in(list(numbers.errors))).head(MAX_FAULTS)
            for row, text in bad.select("row", role).iter_rows():
                faults.append(Fault.of(self.layout.place(row, heading), numbers.errors[text]))
        return numbers

    def _kinds_of(self, rows: pl.DataFrame) -> pl.Series:
        codes = _codes(rows.select(self.roles))
        firsts, numbers = codes.arg_unique(), []
        with self._lock:
            for row, *cells in rows.select("row", *self.roles)[firsts].rows():
                written = tuple(cells)
                numbers.append(self.kinds.setdefault(written, len(self.kinds)))
                self.first_rows[written] = min(row, self.first_rows.get(written, row))
        by_code = pl.zeros(largest(codes) + 1, pl.UInt32, eager=True)
        return by_code.scatter(codes[firsts], numbers).gather(codes)


def most_places(pieces: Sequence[Piece]) -> dict[str, int]:
    return {name: max(each.places[name] for each in pieces) for name in pieces[0].places}


def taken(pieces: Sequence[Piece], number: int, widths: Mapping[str, Width]) -> pl.DataFrame:
    """A shard, on the scale of `most_places`. The pieces give it up, so that memory is freed."""
    places, parts = most_places(pieces), []
    for piece in (each for each in pieces if number in each.shards):
        part = piece.shards.pop(number)
        for name, width in widths.items():
            if scale := places[name] - piece.places[name]:
                part = part.with_columns(pl.col(name).cast(width) * exact(10**scale, width))
        parts.append(part)
    if len({tuple(part.dtypes) for part in parts}) > 1:
        parts = [part.cast(dict(widths)) for part in parts]
    return pl.concat(parts, rechunk=True).cast(dict(widths))


def _filled(cells: pl.Series, text: str) -> pl.Series:
    return cells.fill_null(text) if cells.has_nulls() else cells


def _codes(columns: pl.DataFrame) -> pl.Series:
    """Small numbers that are equal just where the rows are."""
    codes = pl.zeros(columns.height, pl.UInt64, eager=True)
    for column in columns:
        if column.dtype == _SOME:
            own = column.to_physical().fill_null(2)
        else:
            own = _filled(column, "").cast(pl.Categorical(pl.Categories.random())).to_physical()
        codes = codes * (largest(own) + 1) + own
        if largest(codes) > _MAX_CODE:
            codes = codes.rank("dense").cast(pl.UInt64)
    return codes.cast(pl.UInt32)
