"""What a filing's package discloses: the inputs that its figures rest on, and no others."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from apps.ratemaking.cases.case import Case
from apps.ratemaking.compute import compute
from apps.ratemaking.graph.display import words
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result

FEWEST_CUSTOMERS = 3  # with fewer, a class's quantities are as good as one customer's own
_BY_ROW = "determinants", "costs", "variances", "purchases", "throughput", "billed"


def published(case: Case, result: Result) -> AreaData:
    """A case holds whole tables, for its checks. Rows that no figure uses are left out here.

    A cut is made only if the rest still gives the same figures, since a row can matter by being
    there: a month's purchases may be what keeps a forecast from standing in for them.
    """
    data, cuts = case.data, _cuts(case.data, result)
    if not cuts:
        return data
    expected = _figures(data)
    if _figures(whole := replace(data, **cuts)) == expected:
        return whole
    for table in cuts:
        if _figures(trial := replace(data, **{table: cuts[table]})) == expected:
            data = trial
    return data


def _figures(data: AreaData) -> dict[str, Decimal] | None:
    try:
        return {key: each.number for key, each in compute(Case(data)).figures.items()}
    except CaseError:
        return None


def _cuts(data: AreaData, result: Result) -> dict[str, Any]:
    """Each table that has rows to leave out, without them."""
    used = {(s.table, s.key) for each in result.figures.values() if (s := each.source)}

    def is_used(row: Any) -> bool:
        return (row.ref.table, row.ref.key) in used

    last_month: dict[str, str] = {}
    for account, _, month, *_ in (key for table, key in used if table == "ledger"):
        last_month[account] = max(month, last_month.get(account, ""))
    profiles = {(each.profile, each.rate_class) for each in data.profiles if is_used(each)}
    factors = {each.factor for each in data.factors if is_used(each)}
    keeps: dict[str, Callable[[Any], bool]] = {
        **dict.fromkeys(_BY_ROW, is_used),
        # What an order posted is public already. A write-off is priced net of its reversals.
        "ledger": lambda e: bool(
            is_used(e) or e.order or (e.kind and str(e.month) <= last_month.get(e.account, ""))
        ),
        "profiles": lambda month: (month.profile, month.rate_class) in profiles,
        "factors": lambda weight: weight.factor in factors,
    }
    kept: dict[str, Any] = {
        table: tuple(filter(keep, getattr(data, table))) for table, keep in keeps.items()
    }
    named = _classes_named(replace(data, **kept))
    kept["classes"] = tuple(each for each in data.classes if each.code in named)
    return {table: rows for table, rows in kept.items() if rows != getattr(data, table)}


def _classes_named(data: AreaData) -> set[str]:
    """A class that nothing here names may be another draft's."""
    filing = data.filings[0]
    orders = *data.orders, *(each.was for each in data.corrections)
    own = filing.as_order(charges=filing.charges, decided=None)
    rows: tuple[Any, ...] = *data.determinants, *data.profiles, *data.factors, *filing.charge_rules
    return {
        *(code for order in (*orders, own) for code in order.class_codes),
        *(each.rate_class for each in rows),
        *(code for rider in (*filing.riders, *filing.waiting) for code in rider.classes),
    }


@dataclass(frozen=True, slots=True)
class FewCustomers:
    name: str
    customers: Decimal


def few_customers(case: Case) -> Iterator[FewCustomers]:
    """The classes, and segments of one, whose published quantities are of one customer or two.

    A set that only describes typical customers, one to a row, is of nobody.
    """
    data, counts = case.data, dict[tuple[str, str, str], Decimal]()
    for row in (each for each in data.determinants if each.quantity == "customers"):
        key = row.set_name, row.rate_class, row.segment
        counts[key] = max(row.value, counts.get(key, row.value))  # of its seasons
    real = {case.filing.determinants, *(name for (name, _, _), n in counts.items() if n != 1)}
    seen = set()
    for (name, code, segment), count in counts.items():
        if name in real and 0 < count < FEWEST_CUSTOMERS and (code, segment) not in seen:
            seen.add((code, segment))
            part = data.area.label("segment", segment, words(segment))
            yield FewCustomers(f"{data.rate_class(code).short_name} {part}".strip(), count)
