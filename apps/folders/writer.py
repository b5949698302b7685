"""An area's records as the text of its folder's files."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from itertools import groupby
from operator import attrgetter
from typing import Any

from apps.folders import layout
from apps.folders.to_toml import area_toml, record_toml
from apps.folders.uploads import path_of, uploads_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order
from apps.tables.workbook import write_workbook
from apps.tables.writer import encode, write_table

Texts = Mapping[str, str]  # by path from the folder's root

_BUT_CLASS = attrgetter(*(field.name for field in fields(Charge) if field.name != "rate_class"))
_NUMBERS = attrgetter("up_to", "up_to_days", "rate", "floor", "ceiling")


def write_area(data: AreaData) -> dict[str, str]:
    """The same data always gives the same text. A table with no rows gets no file."""
    texts = {"area.toml": area_toml(data)}
    texts |= {table.file: _csv(table, _records(data, table)) for table in layout.TABLES.values()}
    for filing in data.filings:
        texts[f"filings/{filing.docket}.toml"] = record_toml(filing)
        texts[f"filings/{filing.docket}.printed.csv"] = _csv(layout.PRINTED, filing.printed)
    return {name: text for name, text in texts.items() if text}


def fingerprint(texts: Texts) -> str:
    return hashlib.sha256(json.dumps(texts, sort_keys=True).encode()).hexdigest()


def _records(data: AreaData, table: layout.Layout) -> Iterable[Any]:
    setters: list[Order | Filing] = [*data.orders]
    setters += [filing for filing in data.filings if not data.order(filing.docket)]
    if table is layout.CHARGES:
        return _merge_classes(charge for each in setters for charge in each.charges)
    if table is layout.TERMS:
        return (term for each in setters for term in each.terms)
    rows: Iterable[Any] = getattr(data, table.table)
    return rows


def _cells(table: layout.Layout, records: Iterable[Any]) -> tuple[list[str], list[list[object]]]:
    records = list(records)
    columns = [
        column
        for column in table.columns
        if not column.is_seldom_used
        or any(getattr(r, column.key) not in (None, "", ()) for r in records)
    ]
    rows = [[getattr(record, column.key) for column in columns] for record in records]
    return [column.name for column in columns], rows


def _csv(table: layout.Layout, records: Iterable[Any]) -> str:
    headings, rows = _cells(table, records)
    return write_table(headings, rows) if rows else ""


def table_file(data: AreaData, table: layout.Layout, extension: str) -> bytes:
    """As csv or xlsx. An empty table still has its headings, to be filled in."""
    cells = _cells(table, _records(data, table))
    return (
        write_workbook(table.table, *cells) if extension == "xlsx" else encode(write_table(*cells))
    )


def _merge_classes(charges: Iterable[Charge]) -> Iterable[Charge]:
    """Neighbours that differ only in class share a row. `repr` tells 1.5 from 1.50."""
    for _, run in groupby(charges, key=lambda c: (_BUT_CLASS(c), repr(_NUMBERS(c)))):
        alike = list(run)
        yield replace(alike[0], rate_class=" ".join(charge.rate_class for charge in alike))


def upload_files(data: AreaData, read: Callable[[str], bytes]) -> dict[str, bytes]:
    """The logo and the attachments, which the text names by hash."""
    return {path_of(upload): read(upload.sha256) for upload in uploads_of(data)}
