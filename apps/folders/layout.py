"""The CSV tables of an area folder."""

from dataclasses import dataclass
from typing import Any

from apps.ratemaking.graph.units import UNITS
from apps.ratemaking.problems import Table
from apps.ratemaking.records import accounts, filing, quantities, tariff
from apps.tables.columns import Column

_M3 = ("m3", "m3/month", "m3 per month", "cubic metres", "cubic meters")
_DOLLARS = ("$", "CAD", "dollars")
_PER_M3 = ("$/m3", "$ per m3")
_UNIT_SPELLINGS = {
    "cents/m3": "c/m3",
    "centsperm3": "c/m3",
    "cperm3": "c/m3",
    "$perm3": "$/m3",
    "$permonth": "$/month",
    "$/mo": "$/month",
    "$permcf": "$/mcf",
}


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


CHARGES = Layout(
    "charges",
    tariff.Charge,
    (
        Column("order", required=True),
        Column("classes", "words", required=True, attribute="rate_class"),
        Column("code", required=True),
        Column("season"),
        Column("label", required=True),
        Column("group", "choice", required=True, choices=tariff.GROUPS),
        Column("basis", "choice", required=True, choices=tariff.BASES),
        Column("block", "integer"),
        Column("up_to", "number", units=_M3),
        Column("when", "option"),
        Column("rate", "number"),
        Column("floor", "number"),
        Column("ceiling", "number"),
        Column("unit", "choice", required=True, choices=UNITS, spellings=_UNIT_SPELLINGS),
        Column("from", "date", attribute="start"),
        Column("until", "date"),
        Column("within", "words"),
        Column("cites"),
        Column("note"),
        Column("priced_as", "option"),
        Column("origin", "choice", choices=tariff.ORIGINS),
    ),
    part=("order",),
)

TERMS = Layout(
    "terms",
    tariff.Term,
    (
        Column("order", required=True),
        Column("classes", "words", required=True),
        Column("code", required=True),
        Column("heading"),
        Column("placement", "choice", choices=tariff.PLACEMENTS),
        Column("text", "prose"),
    ),
    part=("order",),
)

PRINTED = Layout(
    "printed",
    filing.PrintedFigure,
    (
        Column("figure", required=True),
        Column("printed", "percent", required=True),
        Column("tolerance", "number"),
        Column("where"),
        Column("expect"),
        Column("note"),
    ),
    unique=False,
)

_RIDER = (
    Column("order", required=True),
    Column("rider", required=True),
    Column("class", required=True, attribute="rate_class"),
)

# Each of these is the `AreaData` field of the same name, row for row.
FLAT = (
    Layout(
        "determinants",
        quantities.Determinant,
        (
            Column("set", required=True, attribute="set_name"),
            Column("class", required=True, attribute="rate_class"),
            Column("segment"),
            Column("season"),
            Column("quantity", "choice", required=True, choices=quantities.QUANTITIES),
            Column("value", "number", required=True, units=_M3),
        ),
        part=("set_name",),
    ),
    Layout(
        "profiles",
        quantities.ProfileMonth,
        (
            Column("profile", required=True),
            Column("class", required=True, attribute="rate_class"),
            Column("month", "month_number", required=True),
            Column("volume", "number", required=True, units=_M3),
        ),
        part=("profile", "rate_class"),
    ),
    Layout(
        "interest",
        accounts.InterestRate,
        (
            Column("from", "month", required=True, attribute="start"),
            Column("percent", "percent", required=True, units=("%", "% a year", "% per year")),
        ),
        part=("start",),
    ),
    Layout(
        "ledger",
        accounts.LedgerEntry,
        (
            Column("account", required=True),
            Column("vintage", "integer"),
            Column("month", "month", required=True),
            Column("part", "choice", required=True, choices=accounts.PARTS),
            Column("amount", "number", required=True, units=_DOLLARS),
            Column("memo"),
            Column("order"),
            Column("reverses", "month"),
        ),
        part=("account", "month"),
        unique=False,
    ),
    Layout(
        "variances",
        accounts.Variance,
        (
            Column("account", required=True),
            Column("month", "month", required=True),
            Column("cost", "number", required=True, units=_DOLLARS),
            Column("volume", "number", required=True, units=_M3),
            Column("reference_price", "number", required=True, units=_PER_M3),
        ),
        part=("account", "month"),
    ),
    Layout(
        "purchases",
        accounts.Purchase,
        (
            Column("month", "month", required=True),
            Column("source", required=True),
            Column("status", "choice", choices=accounts.PURCHASE_STATUSES),
            Column("volume", "number", required=True, units=_M3),
            Column("price", "number", units=_PER_M3),
            Column("cost", "number", units=_DOLLARS),
            Column("set", attribute="forecast"),
        ),
        part=("forecast", "month"),
    ),
    Layout(
        "throughput",
        accounts.Throughput,
        (
            Column("month", "month", required=True),
            Column("throughput", "number", required=True, units=_M3),
            Column("direct_purchase", "number", units=_M3),
            Column("heat_value", "number", units=("MJ/m3",)),
            Column("set", attribute="forecast"),
        ),
        part=("forecast", "month"),
    ),
    Layout(
        "recoveries",
        accounts.Recovery,
        (
            *_RIDER,
            Column("amount", "number", required=True, units=_DOLLARS),
            Column("carried_by"),
        ),
        part=("order", "rider", "rate_class"),
    ),
    Layout(
        "billed",
        accounts.Billed,
        (
            *_RIDER,
            Column("month", "month", required=True),
            Column("quantity", "number", required=True),
        ),
        part=("order", "rider", "rate_class", "month"),
    ),
)

TABLES: dict[str, Layout] = {table.table: table for table in (CHARGES, TERMS, *FLAT)}
TABLE_FILES = tuple(table.file for table in TABLES.values())


def is_table(path: str) -> bool:
    name = path.rpartition("/")[2].lower().replace(".xlsx", ".csv")
    return name in TABLE_FILES or name.endswith(".printed.csv")
