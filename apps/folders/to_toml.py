"""Records as the text of the TOML files."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

import tomli_w

from apps.folders import FORMAT
from apps.folders.keys import AreaFile, Format, declared
from apps.folders.uploads import path_of
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.vintages import all_disposals
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import fields_of, record_from
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.service_area import Upload
from apps.ratemaking.records.tariff import Season


def area_toml(data: AreaData) -> str:
    orders = tuple(each for each in data.orders if not data.filing(each.docket))
    accounts = tuple(replace(each, disposals=all_disposals(data, each)) for each in data.accounts)
    file = record_from(data, AreaFile, format=Format(FORMAT), orders=orders, accounts=accounts)
    return record_toml(file)


def record_toml(record: AreaFile | Filing) -> str:
    return tomli_w.dumps(_plain(record), multiline_strings=True)


def _table(kind: Any, values: Mapping[str, Any], record: object = None) -> dict[str, Any]:
    """A record's keys, without those left at their defaults."""
    table: dict[str, Any] = {}
    for each in declared(kind):
        value = values[each.field]
        if spelling := each.key.spelling:
            table |= _table(spelling, spelling.write(record))
        elif each.key.inline:
            table |= _plain(value)
        elif each.key.always or value != each.default:
            table[each.name] = _plain(dict(sorted(value.items())) if each.key.sort else value)
    return table


def _plain(value: Any) -> Any:
    match value:
        case Upload():
            return {"file": path_of(value), "sha256": value.sha256}
        case Month():
            return str(value)
        case Decimal() if int(value.as_tuple().exponent) >= 0:
            return int(value)  # or 50 would come back as 50.0
        case Mapping():
            return {str(key): _plain(each) for key, each in value.items()}
        case [Season(), *_]:
            return {season.code: [season.start, season.end] for season in value}
        case [first, *_] if hasattr(first, "keyed_by"):
            return {str(getattr(each, first.keyed_by)): _plain(each) for each in value}
        case [*items]:
            return [_plain(each) for each in items]
    is_record = hasattr(value, "__dataclass_fields__")
    return _table(type(value), fields_of(value), value) if is_record else value
