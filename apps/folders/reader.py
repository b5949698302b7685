"""An area folder's files as records, or every fault in them."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any

from apps.folders import joining, layout, uploads
from apps.folders.codes import Codes
from apps.folders.files import Files, as_bytes, files_at
from apps.folders.gas_accounts import with_gas_accounts, with_signs_as_fixed
from apps.folders.keys import AreaFile
from apps.folders.places import Places
from apps.folders.toml import read_toml
from apps.ratemaking.cases.area_problems import area_problems
from apps.ratemaking.cases.canonical import canonical, with_tidy_settings
from apps.ratemaking.cases.case import Case, case_of
from apps.ratemaking.problems import CaseError, Ref
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.service_area import Upload
from apps.ratemaking.tariff.conflicts import history_problems
from apps.tables.columns import NO_ANSWERS, Answers
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.reader import Row, read_table

_REVISION = re.compile(r"filings/([^/]+)/r(\d+)/")
_FILING = re.compile(r"filings/([^/]+)\.toml", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Folder:
    data: AreaData
    places: Places
    revisions: Mapping[str, tuple["Folder", ...]]  # by docket, from the first
    uploads: Mapping[str, bytes]  # by SHA-256
    stated: AreaData  # without what its approved filings only imply for the books

    def inputs_of(self, docket: str) -> "Folder":
        """The filing's latest frozen revision, or else this folder."""
        return self.revisions.get(docket, (self,))[-1]

    def case(self, docket: str) -> Case:
        with self.located():
            return case_of(self.data, docket)

    @contextmanager
    def located(self) -> Iterator[None]:
        """Turn the engine's refusals into errors that name a file, row and column."""
        try:
            yield
        except CaseError as error:
            raise self.places.error(error.problems) from None


def open_folder(path: Path, answers: Answers = NO_ANSWERS) -> Folder:
    return read_folder(files_at(path), answers=answers)


def read_case(texts: Mapping[str, str]) -> Case:
    """A case from the text that `write_area` gave for it."""
    return _read_case(tuple(texts.items()))


@lru_cache(maxsize=16)  # every page about a filing reads its frozen inputs
def _read_case(texts: tuple[tuple[str, str], ...]) -> Case:
    reader = _Reader(as_bytes(dict(texts)), "", by_hash=True)
    data = reader.read()
    data = with_signs_as_fixed(data, reader.places, [(data, reader.places)])
    return case_of(data, data.filings[0].docket)


def read_over(
    texts: Mapping[str, str], table: layout.Layout, name: str, content: bytes, answers: Answers
) -> Folder:
    """The area that `write_area` gave, with a user's file laid over one of its tables."""
    reader = _Reader(
        as_bytes(texts), "", by_hash=True, over=(table, name, content), answers=answers
    )
    data = reader.read()
    return Folder(data, reader.places, {}, {}, data)


def read_folder(files: Files, prefix: str = "", *, answers: Answers = NO_ANSWERS) -> Folder:
    own = {name: data for name, data in files.items() if not _REVISION.match(name)}
    reader = _Reader(own, prefix, answers=answers)
    data = reader.read()
    revisions = _revisions(files, data)
    filed = [(each.data, each.places) for folders in revisions.values() for each in folders]
    data = with_signs_as_fixed(data, reader.places, [(data, reader.places)] if prefix else filed)
    frozen = {docket: folders[-1].data for docket, folders in revisions.items()}
    whole = joining.with_approvals(data, frozen)
    stated = replace(data, orders=whole.orders, filings=whole.filings)
    return Folder(whole, reader.places, revisions, reader.uploads, stated)


def _revisions(files: Files, data: AreaData) -> dict[str, tuple[Folder, ...]]:
    found = {(m[1], int(m[2]), m[0]) for name in files if (m := _REVISION.match(name))}
    revisions: dict[str, tuple[Folder, ...]] = {}
    for docket, number, prefix in sorted(found):
        place, earlier, filing = Place(prefix), revisions.get(docket, ()), data.filing(docket)
        if filing is None:
            raise unreadable(place, f"This revision has no filings/{docket}.toml beside it.")
        if number != len(earlier) + 1:
            raise unreadable(place, f"The revision r{len(earlier) + 1} is missing.")
        inner = {n.removeprefix(prefix): d for n, d in files.items() if n.startswith(prefix)}
        revision = read_folder(inner, prefix)
        if revision.data.filing(docket) is None:
            raise unreadable(place, f"This revision has no filings/{docket}.toml inside it.")
        revisions[docket] = (*earlier, revision)
    return revisions


class _Reader:
    def __init__(
        self,
        files: Files,
        prefix: str,
        *,
        by_hash: bool = False,
        over: tuple[layout.Layout, str, bytes] | None = None,
        answers: Answers = NO_ANSWERS,
    ) -> None:
        """With `by_hash`, uploads are stored elsewhere and the folder only names them."""
        self._by_hash, self._over, self._answers = by_hash, over, answers
        self.uploads: dict[str, bytes] = {}
        # Windows and macOS do not tell Charges.CSV from charges.csv.
        self._files = {name.lower(): (name, data) for name, data in files.items()}
        self._unread = set(self._files)
        self._faults = [
            Fault(Place(prefix + name), "Another file has this name, apart from its capitals.")
            for name in files
            if self._files[name.lower()][0] != name
        ]
        self._prefix, self._unit = prefix, "m3"
        self._respelt: Callable[[dict[str, Any]], dict[str, Any]] = dict
        self.places = Places(prefix)

    def read(self) -> AreaData:
        if "area.toml" not in self._files:
            raise unreadable(Place(f"{self._prefix}area.toml"), "An area folder needs this file.")
        spec = logo = None
        with self._collecting():
            spec, self.places.area = read_toml(*self._take("area.toml"), AreaFile)
            spec = with_gas_accounts(spec)
            dockets = (m[1] for name, _ in self._files.values() if (m := _FILING.fullmatch(name)))
            self._unit, self._respelt = spec.area.unit, Codes(spec, dockets).respelt
            if spec.area.logo:
                logo = self._upload(
                    spec.area.logo, self.places.area.place(["logo"]), uploads.image_type
                )
        charges = self._table(layout.CHARGES)
        terms = self._table(layout.TERMS)
        flat: dict[str, Any] = {table.table: self._table(table) for table in layout.FLAT}
        filings = list(self._filings())
        self._check_strays()
        if self._faults or spec is None:
            raise ReadError(self._faults)

        area = replace(spec.area, logo=logo)
        tidy = tuple(with_tidy_settings(filing, spec.classes) for filing in filings)
        accounts = tuple(
            replace(a, disposals=tuple(d for d in a.disposals if not d.in_ledger))
            for a in spec.accounts
        )
        data = record_from(spec, AreaData, area=area, accounts=accounts, filings=tidy, **flat)
        problems = list(joining.docket_problems(data, [*charges, *terms]))
        data = joining.with_charges(data, charges, terms)
        if problems := [*problems, *area_problems(data), *history_problems(data)]:
            raise self.places.error(problems)
        return canonical(data)

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except ReadError as error:
            self._faults += error.faults

    def _take(self, name: str) -> tuple[str, bytes]:
        self._unread.discard(name.lower())
        saved_as, data = self._files[name.lower()]
        return self._prefix + saved_as, data

    def _table(
        self, table: layout.Layout, file: str = "", ref_of: Callable[[Any], Ref] = lambda r: r.ref
    ) -> tuple[Any, ...]:
        file = file or table.file
        saved = [n for n in (file, f"{file.removesuffix('.csv')}.xlsx") if n.lower() in self._files]
        sources = [self._take(name) for name in saved]
        if sources[1:]:
            self._faults.append(
                Fault(
                    Place(sources[1][0]), f"{sources[0][0]} is the same table. Remove one of them."
                )
            )
        is_own = self._by_hash or bool(self._prefix)  # stored text, or a frozen revision
        rows = [pair for source in sources[:1] for pair in self._rows(table, *source, is_own)]
        if self._over and self._over[0] is table:
            rows = _overlaid(table, rows, self._rows(*self._over))
        for row, record in rows:
            first = self.places.rows.setdefault(ref_of(record), row)
            if first is not row and table.unique:
                message = f"This row is for the same thing as row {first.number}."
                self._faults.append(Fault(row.place(table.columns[0].key), message))
        return tuple(record for _, record in rows)

    def _rows(
        self, table: layout.Layout, name: str, content: bytes, is_own: bool = False
    ) -> list[tuple[Row, Any]]:
        with self._collecting():
            columns = layout.in_unit(table.columns, self._unit)
            rows = read_table(
                name, content, columns, sheet=table.table, answers=self._answers, is_own=is_own
            )
            return [
                (row, each) for row in rows for each in _records(table, self._respelt(row.values))
            ]
        return []

    def _filings(self) -> Iterator[Filing]:
        for name, _ in self._files.values():
            if match := _FILING.fullmatch(name):
                yield from self._filing(name, match[1])

    def _filing(self, name: str, docket: str) -> Iterator[Filing]:
        table = f"filings/{docket}.printed.csv"
        printed = self._table(layout.PRINTED, table, lambda figure: figure.ref_in(docket))
        with self._collecting():
            filing, file = read_toml(*self._take(name), Filing, docket=docket, printed=printed)
            self.places.filings[docket] = file
            attachments = tuple(
                replace(
                    each,
                    file=self._upload(each.file, file.place(["attachments"]), uploads.count_pages),
                )
                for each in filing.attachments
            )
            yield replace(filing, attachments=attachments)

    def _upload(self, spec: Upload, place: Place, check: Callable[[bytes], object]) -> Upload:
        """`spec` is as the TOML has it: its name is a path in the folder."""
        if self._by_hash:
            return Upload(name=spec.name.rpartition("/")[2], sha256=spec.sha256)
        if spec.name.lower() not in self._files:
            raise unreadable(place, f"{spec.name} is missing. It belongs under {uploads.FOLDER}/.")
        name, content = self._take(spec.name)
        upload = uploads.described(name, content)
        try:
            check(content)
        except ValueError as error:
            raise unreadable(Place(name), str(error)) from None
        if spec.sha256 not in ("", upload.sha256):
            raise unreadable(place, f"{spec.name} has changed: it does not have this sha256.")
        self.uploads[upload.sha256] = content
        return upload

    def _check_strays(self) -> None:
        """Other files may be there, but a misnamed table must not pass for an absent one."""
        absent = [
            file
            for file in layout.TABLE_FILES
            if not {file, file.replace(".csv", ".xlsx")} & set(self._files)
        ]
        for name in sorted(self._unread):
            place = Place(self._prefix + self._files[name][0])
            if name.endswith((".printed.csv", ".printed.xlsx")):
                self._faults.append(Fault(place, "There is no filing for these printed figures."))
            elif near := get_close_matches(name.replace(".xlsx", ".csv"), absent, 1, 0.85):
                self._faults.append(Fault(place, f"This is not read. Save it as {near[0]}."))


def _overlaid(
    table: layout.Layout, stored: list[tuple[Row, Any]], given: list[tuple[Row, Any]]
) -> list[tuple[Row, Any]]:
    """Each part that is given takes the place of the stored one; new parts follow."""
    part_of = attrgetter(*table.part)
    parts: dict[object, list[tuple[Row, Any]]] = {}
    for pair in given:
        parts.setdefault(part_of(pair[1]), []).append(pair)
    replaced, rows = set(parts), []
    for pair in stored:
        key = part_of(pair[1])
        rows += parts.pop(key, []) if key in replaced else [pair]
    return [*rows, *(pair for part in parts.values() for pair in part)]


def _records(table: layout.Layout, values: dict[str, Any]) -> list[Any]:
    if table is layout.CHARGES:
        codes = dict.fromkeys(values["rate_class"] or [""])
        return [table.record(**values | {"rate_class": code}) for code in codes]
    return [table.record(**values)]
