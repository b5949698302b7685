"""A re-billing report as tables, for the terminal, staff's page and the exhibit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from apps.documents.parts.tables import Table, plain_table
from apps.ratemaking.graph.display import DASH, accounting, unit_sign
from apps.ratemaking.graph.figures import rounded
from apps.usage.records import LEAST_PUBLISHED
from apps.usage.report import EDGES, PERCENTILES, Affected, Impacts, Report

BANDS = (
    f"{EDGES[0]}% or less".replace("-", "−"),
    *(f"{low}% to {high}%".replace("-", "−") for low, high in pairwise(EDGES)),
    f"Over {EDGES[-1]}%",
)

Names = Mapping[str, str]  # each class's, by its code


def _number(number: Decimal | int | None, suffix: str = "") -> str:
    return DASH if number is None else accounting(Decimal(number), suffix=suffix)


_EVERYONE = "All classes"


def published(report: Report) -> list[Impacts]:
    return [each for each in report.classes if each.customers >= LEAST_PUBLISHED]


def aggregate_tables(report: Report, names: Names, *, is_public: bool = False) -> list[Table]:
    """For the public, a small class is left out, and so is a total that it could be got from."""
    shown = published(report) if is_public else list(report.classes)
    groups = [(names[each.rate_class], each) for each in shown]
    if len(shown) == len(report.classes) > 1:
        groups.append((_EVERYONE, report.everyone))
    ranks = ["Median" if each == 50 else f"{each}th" for each in PERCENTILES]
    revenue = [row for row in report.revenue if row.rate_class in {e.rate_class for e in shown}]
    tables = [
        plain_table(
            "Bills at current and proposed rates",
            (
                "Class",
                "Customers",
                "Bills",
                f"Volume ({unit_sign(report.unit)})",
                "Current ($)",
                "Proposed ($)",
                "Change ($)",
                "Change",
            ),
            (
                [
                    name,
                    *map(_number, (g.customers, g.bills)),
                    _number(rounded(g.volume, 0)),
                    *map(_number, (g.before, g.after, g.change)),
                    _number(g.percent, "%"),
                ]
                for name, g in groups
            ),
            f"Usage from {report.period}, before sales tax.",
        ),
        plain_table(
            "Customers by the change in their bills",
            ("Class", *BANDS),
            ([name, *map(_number, group.bands)] for name, group in groups),
            "A band includes its upper edge. A customer whose current bills come to nothing, or to "
            "a credit, has no percentage.",
        ),
        plain_table(
            "Annual change, by percentile ($)",
            ("Class", *ranks, "Part-year customers"),
            (
                [
                    name,
                    *(_number(g.annual_change.get(p)) for p in PERCENTILES),
                    _number(g.part_year),
                ]
                for name, g in groups
            ),
            "More than twelve months of a customer's bills are scaled to twelve. Fewer stand as "
            "billed.",
        ),
        plain_table(
            "Annual change, by percentile (%)",
            ("Class", *ranks),
            (
                [name, *(_number(g.annual_percent.get(p), "%") for p in PERCENTILES)]
                for name, g in groups
            ),
        ),
        plain_table(
            "Billed revenue against the revenue proof",
            ("Class", "Rates", "Billed ($)", "Proof ($)", "Difference ($)", "Difference"),
            (
                [
                    names[r.rate_class],
                    r.tariff.capitalize(),
                    *map(_number, (r.billed, r.proof, r.difference)),
                    _number(r.percent, "%"),
                ]
                for r in revenue
            ),
            f"The charges under the price cap, on the bills of {report.year}.",
            words=2,
        ),
    ]
    return [_with_total(table) for table in tables if table.rows]


def _with_total(table: Table) -> Table:
    *rows, last = table.rows
    is_total = last.cells[0].text == _EVERYONE
    return replace(table, rows=(*rows, replace(last, style="total"))) if is_total else table


def account_tables(report: Report, names: Names) -> list[Table]:
    """For staff alone."""

    def table(by: str, accounts: Sequence[Affected]) -> Table:
        return plain_table(
            f"Most affected accounts, by {by}",
            (
                "Account",
                "Class",
                f"Volume ({unit_sign(report.unit)})",
                "Current ($)",
                "Proposed ($)",
                "Annual change ($)",
                "Change",
            ),
            (
                [
                    a.account,
                    names[a.rate_class],
                    _number(rounded(a.volume, 0)),
                    *map(_number, (a.before, a.after, a.annual_change)),
                    _number(a.percent, "%"),
                ]
                for a in accounts
            ),
            words=2,
        )

    tables = table("dollars", report.most_by_dollars), table("percentage", report.most_by_percent)
    return [each for each in tables if each.rows]
