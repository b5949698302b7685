"""Which tables open as grids, and how each is laid out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from apps.folders import layout
from apps.ratemaking.records.study import COST_KINDS
from apps.tables.columns import Column, folded


@dataclass(frozen=True, slots=True)
class Shape:
    title: str
    relation: str  # the owner's name for its rows
    columns: Sequence[Column]
    key: Sequence[str]  # the fields that tell one row from another
    hint: str = ""
    ordering: Sequence[str] = ("id",)
    table: str = ""  # where the engine has its rows,
    owned_by: str = ""  # and their field that names the owner
    across: str = ""  # the column whose values head columns of their own; the last one fills them
    optional: Sequence[str] = ()  # columns that are shown once they are used
    summed: Sequence[str] = ()
    summed_by: str = ""
    words: Mapping[str, str] = field(default_factory=dict)  # where a form's label will not do


def _columns(table: str, *without: str) -> list[Column]:
    return [column for column in layout.TABLES[table].columns if column.name not in without]


def _starting(columns: Sequence[Column], *first: str) -> list[Column]:
    named = {column.name: column for column in columns}
    return [*(named.pop(name) for name in first), *named.values()]


def _cost_columns() -> list[Column]:
    """As a trial balance has them, with what the study adds after."""
    kinds: dict[str, str] = {folded(name): kind for kind, name in COST_KINDS.items()}
    columns = (
        replace(c, spellings=kinds) if c.name == "kind" else c for c in _columns("costs", "study")
    )
    return _starting(list(columns), "line", "account", "label", "amount")


CLASSES = Shape(
    "Rate classes",
    "classes",
    [Column("code", required=True), Column("name", required=True)],
    ["code"],
    "One row for each class, such as 1 and General service. Seasons are on the set-up page.",
    ["position", "id"],
)
_CHARGES = _starting(
    _columns("charges", "order", "origin"),
    *("classes", "code", "label", "rate", "unit", "group", "basis", "block", "up_to"),
)
CHARGES = Shape(
    "Charges",
    "charges",
    _CHARGES,
    ["rate_class_id", "code", "season", "start"],
    "One row for each charge. Number the delivery blocks from 1, each with its monthly limit "
    "except the last. A credit is negative; an empty rate is negotiated.",
    optional=[each.name for each in _CHARGES[9:]],
    words={"classes": "classes", "basis": "billed on"},
)
DETERMINANTS = Shape(
    "Billing determinants",
    "rows",
    _columns("determinants", "set"),
    ["rate_class_id", "segment", "season", "quantity"],
    "A year's customers (the average count) and volumes in {unit}. Contract demand is the daily "
    "demand summed over the months.",
    table="determinants",
    owned_by="set_name",
    across="quantity",
    optional=["segment", "season"],
)
PROFILE = Shape(
    "Typical profile",
    "rows",
    _columns("profiles", "profile"),
    ["rate_class_id", "month"],
    "One customer’s twelve monthly volumes in {unit}, for each class that has a typical one.",
    table="profiles",
    owned_by="profile",
    across="month",
)
STUDY_TABLES = {
    "costs": Shape(
        "Costs",
        "costs",
        _cost_columns(),
        ["line"],
        "One row for each cost, revenue and other part of rate base. Paste a trial balance with "
        "its headings to update the amounts by account.",
        table="costs",
        owned_by="study",
        summed=["amount"],
        summed_by="kind",
    ),
    "assets": Shape(
        "Assets",
        "assets",
        _columns("assets", "study"),
        ["asset", "year"],
        "One row for each group of assets and year, to the test year. Only its first year needs "
        "the opening balances.",
        table="assets",
        owned_by="study",
        summed=["cost", "reserve", "additions", "disposals"],
        summed_by="year",
    ),
    "factors": Shape(
        "Allocation factors",
        "factors",
        _columns("factors", "study"),
        ["factor", "rate_class_id"],
        "Each class’s weight, in any unit. The factors customers, volume, demand and revenue come "
        "from the determinants, and need no row.",
        table="factors",
        owned_by="study",
        across="class",
    ),
}
AREA_TABLES = {
    "classes": CLASSES,
    "purchases": Shape(
        "Gas purchases",
        "purchases",
        _columns("purchases"),
        ["forecast", "month", "source"],
        "Volumes in {unit}, each with its price or its cost in dollars.",
        ["forecast", "month", "id"],
        table="purchases",
        optional=["set"],
        summed=["volume"],
        summed_by="status",
    ),
    "throughput": Shape(
        "Throughput",
        "throughput",
        _columns("throughput"),
        ["forecast", "month"],
        "All the gas delivered each month, and the part of it that others sold.",
        ["forecast", "month"],
        table="throughput",
        optional=["heat_value", "set", "unaccounted_for_gas"],
        summed=["throughput", "direct_purchase"],
        words={"heat_value": "heat value (MJ/m³)"},
    ),
    "interest": Shape(
        "Prescribed interest",
        "interest_rates",
        _columns("interest"),
        ["start"],
        "Per cent a year, from a month or a quarter until the next rate.",
        ["start"],
        table="interest",
    ),
}
