"""An area's records as the text of its folder's files."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from apps.folders import layout
from apps.folders.to_toml import area_toml, filing_toml
from apps.folders.uploads import path_of, uploads_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order
from apps.tables.writer import write_table

Texts = Mapping[str, str]  # by path from the folder's root


def write_area(data: AreaData) -> dict[str, str]:
    """The same data always gives the same text. A table with no rows gets no file."""
    setters: list[Order | Filing] = [*data.orders]
    setters += [filing for filing in data.filings if not data.order(filing.docket)]
    texts = {
        "area.toml": area_toml(data),
        layout.CHARGES.file: _csv(
            layout.CHARGES, _merge_classes(c for each in setters for c in each.charges)
        ),
        layout.TERMS.file: _csv(layout.TERMS, [term for each in setters for term in each.terms]),
    }
    for table in layout.FLAT:
        texts[table.file] = _csv(table, getattr(data, table.table))
    for filing in data.filings:
        texts[f"filings/{filing.docket}.toml"] = filing_toml(filing)
        texts[f"filings/{filing.docket}.printed.csv"] = _csv(layout.PRINTED, filing.printed)
    return {name: text for name, text in texts.items() if text}


def fingerprint(texts: Texts) -> str:
    return hashlib.sha256(json.dumps(texts, sort_keys=True).encode()).hexdigest()


def _csv(table: layout.Layout, records: Iterable[Any]) -> str:
    rows = [[getattr(record, column.key) for column in table.columns] for record in records]
    return write_table([column.name for column in table.columns], rows) if rows else ""


def _merge_classes(charges: Iterable[Charge]) -> Iterable[Charge]:
    """Neighbours that differ only in class share a row. `repr` tells 1.5 from 1.50."""
    for _, run in groupby(charges, key=lambda charge: repr(replace(charge, rate_class=""))):
        alike = list(run)
        yield replace(alike[0], rate_class=" ".join(charge.rate_class for charge in alike))


def upload_files(data: AreaData, read: Callable[[str], bytes]) -> dict[str, bytes]:
    """The logo and the attachments, which the text names by hash."""
    return {path_of(upload): read(upload.sha256) for upload in uploads_of(data)}
