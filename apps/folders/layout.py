"""The CSV tables of an area folder."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, replace
from datetime import date
from decimal import Decimal
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from apps.folders.keys import kinds_of
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.units import UNITS
from apps.ratemaking.problems import Table
from apps.ratemaking.records import accounts, claims, filing, quantities, study, tariff
from apps.tables.columns import Column, Kind, folded

_HEADINGS = {"rate_class": "class", "start": "from", "set_name": "set", "forecast": "set"}
# Written only when a row uses them, so that a table which needs none keeps its first form.
SELDOM_USED = {
    "charges": ("per", "up_to_days", "of"),
    "ledger": ("kind", "rider", "as_of"),
    "throughput": ("unaccounted_for_gas",),
    "recoveries": ("account", "month", "source", "shared_through"),
    "billed": ("booked",),
}
_KINDS: dict[Any, Kind] = {
    str: "text",
    Decimal: "number",
    int: "integer",
    date: "date",
    Month: "month",
    tuple[str, ...]: "words",
}
# A heading may name these. `in_unit` puts the area's own unit in place of m3.
_GAS = {"units": ("m3", "m3/month", "m3 per month")}
_BILLED = {"units": (*_GAS["units"], "customer-months", "customers"), "may_be_count": True}
_DOLLARS = {"units": ("$", "CAD", "dollars")}
_PRICE = {"units": ("$/m3", "$ per m3")}
_YEARLY = {"kind": "percent", "units": ("%", "% a year", "% per year")}
_BY_UNIT = {"unit_by": "unit"}
_COUNTS = {
    code: unit for code, (_, unit) in quantities.QUANTITIES.items() if unit != quantities.GAS
}
# These name a set of rows, or say something about one, so "Total" in them marks no total.
_NOT_LABELS = "study", "factor", "builds", "function", "set_name", "forecast", "profile", "note"
_GAS_SPELLINGS = {
    "m3": ("cubic metres", "cubic meters"),
    "therm": ("therms",),
    "GJ": ("gigajoules",),
}
_UNIT_SPELLINGS = {
    folded(f"{money}{per}{each}"): unit
    for unit in UNITS
    if "/" in unit
    for money in (["$"] if unit[0] == "$" else ["c", "cents"])
    for per in ("/", "per")
    for each in (unit[2:], *_GAS_SPELLINGS.get(unit[2:], ()))
} | {"$/mo": "$/month", "percent": "%"}


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    record: type[Any]
    columns: tuple[Column, ...]
    part: tuple[str, ...] = ()  # rows alike in these are replaced together by an upload
    unique: bool = True  # whether two rows with one key are a mistake

    @property
    def file(self) -> str:
        return f"{self.table}.csv"


def in_unit(columns: Iterable[Column], unit: str) -> list[Column]:
    """As an area reads them, so that a heading in another unit is refused."""
    names = unit, *_GAS_SPELLINGS.get(unit, ())
    return [
        replace(each, units=tuple(u.replace("m3", name) for name in names for u in each.units))
        if each.units in (_GAS["units"], _BILLED["units"], _PRICE["units"])
        else each
        for each in columns
    ]


def _layout(
    table: Table, record: Any, part: str, *, unique: bool = True, **own: Mapping[str, Any]
) -> Layout:
    """A column for each of the record's fields. `own` has what a field's type cannot say."""
    kinds, columns = kinds_of(record), []
    for each in fields(record):
        kind, options = kinds[each.name], get_args(kinds[each.name])
        column = Column(
            _HEADINGS.get(each.name, each.name),
            required=each.default is MISSING,
            attribute=each.name,
            names_rows=each.name not in _NOT_LABELS and table != "printed",
            is_seldom_used=each.name in SELDOM_USED.get(table, ()),
        )
        if get_origin(kind) is Literal:
            column = replace(column, kind="choice", choices=tuple(filter(None, options)))
        else:
            column = replace(column, kind=_KINDS[options[0] if NoneType in options else kind])
        columns.append(replace(column, **own.get(each.name, {})))
    return Layout(table, record, tuple(columns), tuple(part.split()), unique)


CHARGES = _layout(
    "charges",
    tariff.Charge,
    "order",
    rate_class={"name": "classes", "kind": "words"},
    up_to=_GAS,
    rate=_BY_UNIT,
    floor=_BY_UNIT,
    ceiling=_BY_UNIT,
    up_to_days={"units": ("days",)},
    when={"kind": "options"},
    unit={"spellings": _UNIT_SPELLINGS},
    priced_as={"kind": "option"},
)
TERMS = _layout("terms", tariff.Term, "order", text={"kind": "prose"})
PRINTED = _layout("printed", filing.PrintedFigure, "", unique=False, printed={"kind": "percent"})

# Each of these is the `AreaData` field of the same name, row for row.
FLAT = (
    _layout(
        "determinants",
        quantities.Determinant,
        "set_name",
        quantity={"kind": "choice", "choices": quantities.QUANTITIES},
        value={**_GAS, "unit_by": "quantity", "units_for": _COUNTS},
    ),
    _layout(
        "profiles",
        quantities.ProfileMonth,
        "profile rate_class",
        month={"kind": "month_number"},
        volume=_GAS,
    ),
    _layout("costs", study.CostLine, "study", amount=_DOLLARS, kind={"unsummed": ("memo",)}),
    _layout(
        "assets",
        study.AssetYear,
        "study",
        percent=_YEARLY,
        cost=_DOLLARS,
        reserve=_DOLLARS,
        additions=_DOLLARS,
        disposals=_DOLLARS,
    ),
    _layout("factors", study.Weight, "study"),
    _layout("interest", accounts.InterestRate, "start", percent=_YEARLY),
    _layout("ledger", accounts.LedgerEntry, "account month", unique=False, amount=_DOLLARS),
    _layout(
        "variances",
        accounts.Variance,
        "account month",
        cost=_DOLLARS,
        volume=_GAS,
        reference_price=_PRICE,
    ),
    _layout(
        "purchases", accounts.Purchase, "forecast month", volume=_GAS, price=_PRICE, cost=_DOLLARS
    ),
    _layout(
        "throughput",
        accounts.Throughput,
        "forecast month",
        throughput=_GAS,
        direct_purchase=_GAS,
        heat_value={"units": ("MJ/m3",)},
        unaccounted_for_gas={"kind": "percent", "units": ("%",)},
    ),
    _layout("recoveries", accounts.Recovery, "order rider rate_class", amount=_DOLLARS),
    _layout("billed", accounts.Billed, "order rider rate_class month", quantity=_BILLED),
    _layout(
        "recovery_entries", accounts.RecoveryEntry, "order rider", unique=False, amount=_DOLLARS
    ),
    _layout(
        "claims",
        claims.Claim,
        "order",
        unique=False,
        amount=_DOLLARS,
        disallowed=_DOLLARS,
        total=_DOLLARS,
    ),
    _layout(
        "closed",
        accounts.ClosedMonth,
        "account month",
        principal=_DOLLARS,
        interest=_DOLLARS,
        recovery=_DOLLARS,
        price=_PRICE,
        next_price=_PRICE,
        rate=_PRICE,
        inventory=_GAS,
        unaccounted_for_gas={"kind": "percent", "units": ("%",)},
    ),
)

TABLES: dict[str, Layout] = {table.table: table for table in (CHARGES, TERMS, *FLAT)}
TABLE_FILES = tuple(table.file for table in TABLES.values())


def is_table(path: str) -> bool:
    name = path.rpartition("/")[2].lower().replace(".xlsx", ".csv")
    return name in TABLE_FILES or name.endswith(".printed.csv")
