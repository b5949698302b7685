"""Each line shared among the classes, and each class's revenue requirement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from apps.ratemaking.graph.figures import ZERO, Value, total
from apps.ratemaking.methods.cost_of_service.factors import Factors
from apps.ratemaking.methods.cost_of_service.lines import (
    OPERATING,
    RATE_BASE,
    ROUNDED,
    Line,
    factor_name,
)
from apps.ratemaking.methods.cost_of_service.requirement import Requirement
from apps.ratemaking.records.study import COST_KINDS, CostKind
from apps.ratemaking.result import Row, RowStyle
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings

_MEMO = "Amounts that only build factors,"


@dataclass(frozen=True, slots=True)
class ClassCost:
    service: Value
    other_revenue: Value
    base: Value
    stated_revenue: Value | None  # its share of the study's revenue lines


def allocate(
    w: Workings,
    lines: Sequence[Line],
    factors: Factors,
    needed: Requirement,
    classes: Sequence[str],
) -> dict[str, ClassCost]:
    first = len(w.schedules)
    sums = {
        kind: _share_kind(w, kind, [each for each in lines if each.kind == kind], factors, classes)
        for kind in needed.kinds
    }
    costs = {
        code: _class_cost(w, code, {kind: own[code] for kind, own in sums.items()}, needed)
        for code in classes
    }
    _show_classes(w, needed, classes)
    w.schedules.insert(first, w.schedules.pop())
    return costs


def _share_kind(
    w: Workings, kind: CostKind, lines: Sequence[Line], factors: Factors, classes: Sequence[str]
) -> dict[str, Value]:
    names = {code: w.class_name(code) for code in classes}
    shares, rows = [], []
    for line in lines:
        label = w.figures[line.amount.key].label
        own = {
            code: w.name(
                f"{line.amount.key}/{code}",
                line.amount * share / 100,
                f"{label}: {names[code]}’s share",
            )
            for code, share in factors.shares[line.factor].items()
        }
        shares.append(own)
        rows.append(
            row(line.label, factor_name(w, line.factor), line.amount, *map(own.get, classes))
        )
    sums = {
        code: w.name(
            f"cost/class/{code}/kind/{kind}",
            total(each.get(code) for each in shares),
            f"{name}: {COST_KINDS[kind].lower()}",
        )
        for code, name in names.items()
    }
    whole = row("Total", "", w.get(f"cost/kind/{kind}"), *sums.values(), style="total", of=rows)
    w.show(
        "allocation",
        f"{_MEMO if kind == 'memo' else COST_KINDS[kind]} by class ($)",
        ("Line", "Factor", "Total", *names.values()),
        [*rows, whole],
        detail=True,
        summed=("Total", *names.values()),
        across=[Across("Total", list(names.values()))],
    )
    return sums


def _class_cost(
    w: Workings, code: str, kinds: Mapping[CostKind, Value], needed: Requirement
) -> ClassCost:
    def name(key: str, value: Value, label: str) -> Value:
        return w.name(f"cost/class/{code}/{key}", value, f"{w.class_name(code)}: {label}")

    working = name(
        "working_capital",
        kinds.get("expense", ZERO) * needed.working_percent / 100,
        "working capital",
    )
    rate_base = name("rate_base", total([*map(kinds.get, RATE_BASE), working]), "rate base")
    earned = name("return", rate_base * needed.return_percent / 100, "return on rate base")
    tax = name(
        "income_tax", total([kinds.get("income_tax"), needed.tax_on(rate_base)]), "all income tax"
    )
    costs = total([*map(kinds.get, OPERATING), tax, earned])
    service = name("service", needed.grossed_up(costs), "service revenue requirement")
    if needed.revenue_percent:
        name("revenue_costs", service * needed.revenue_percent / 100, "costs that follow revenue")
    other = name("other_revenue", kinds.get("other_revenue", ZERO), "other revenue")
    return ClassCost(
        service,
        other,
        name("base", service - other, "base revenue requirement"),
        kinds.get("revenue"),
    )


def _show_classes(w: Workings, needed: Requirement, classes: Sequence[str]) -> None:
    def line(
        label: str, key: str, style: RowStyle = "", of: Sequence[Row] = (), less: Sequence[Row] = ()
    ) -> Row:
        cells = (w.get(f"cost/class/{code}/{key}") for code in classes)
        return row(label, w.get(f"cost/{key}"), *cells, style=style, of=of, less=less)

    def of_kinds(kinds: Sequence[CostKind]) -> list[Row]:
        return [line(COST_KINDS[kind], f"kind/{kind}") for kind in kinds if kind in needed.kinds]

    invested = [*of_kinds(RATE_BASE), line("Allowance for working capital", "working_capital")]
    costs = [
        *of_kinds(OPERATING),
        line("Income tax", "income_tax"),
        line("Return on rate base", "return"),
    ]
    if needed.revenue_percent:
        costs.append(line("Costs that follow revenue", "revenue_costs"))
    service = line("Service revenue requirement", "service", "subtotal", costs)
    other = line("Less other revenue", "other_revenue")
    names = [w.class_name(code) for code in classes]
    w.show(
        "allocation",
        "Rate base and revenue requirement by class ($)",
        ("", "Total", *names),
        [
            *invested,
            line("Rate base", "rate_base", "subtotal", invested),
            *costs,
            service,
            other,
            line("Base revenue requirement", "base", "total", [service], [other]),
        ],
        [ROUNDED],
        topic="by-class",
        summed=("Total", *names),
        across=[Across("Total", names)],
    )
