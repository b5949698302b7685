"""The requirement by function and by what drives it, and the unit costs that follow."""

import re
from collections.abc import Mapping, Sequence

from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.cost_of_service.factors import Factors
from apps.ratemaking.methods.cost_of_service.lines import (
    OPERATING,
    RATE_BASE,
    Line,
    factor_name,
)
from apps.ratemaking.methods.cost_of_service.requirement import Requirement
from apps.ratemaking.records.study import DRIVERS, naturally
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.tariff.determinants import Usage, class_total
from apps.ratemaking.workings import Workings

_DRIVERS = {**{str(code): name for code, name in DRIVERS.items()}, "none": "Not classified"}


def _causing(lines: Sequence[Line]) -> list[Line]:
    return [each for each in lines if each.kind in (*RATE_BASE, *OPERATING, "income_tax")]


def show_functions(w: Workings, lines: Sequence[Line], needed: Requirement) -> None:
    functions: dict[str, list[Line]] = {}
    for line in _causing(lines):
        functions.setdefault(re.sub(r"\W+", "_", line.function.casefold()).strip("_"), []).append(
            line
        )
    if not any(functions):
        return
    rows = []
    for code in sorted(functions, key=lambda each: (not each, naturally(each))):
        key, name = (
            f"cost/function/{code or '_'}",
            functions[code][0].function if code else "No function",
        )
        service = needed.of_part(w, functions[code], key, name)
        rows.append(row(name, w.get(f"{key}/rate_base"), service))
    columns = "Rate base ($)", "Service revenue requirement ($)"
    whole = row("Total", needed.rate_base, w.get("cost/service"), style="total", of=rows)
    w.show(
        "allocation",
        "Costs by function",
        ("Function", *columns),
        [*rows, whole],
        topic="drivers",
        summed=columns,
    )


def show_drivers(
    w: Workings,
    lines: Sequence[Line],
    factors: Factors,
    needed: Requirement,
    classes: Sequence[str],
    usages: Sequence[Usage],
) -> None:
    traced, rows = _by_external_factor(w, lines, factors, needed), []
    costs: dict[str, dict[str, Value]] = {}
    for driver, name in _DRIVERS.items():
        if own := {
            f: each for f, each in traced.items() if (factors.drivers[f] or "none") == driver
        }:
            costs[driver] = {
                code: w.name(
                    f"cost/class/{code}/driver/{driver}",
                    total(
                        each * factors.shares[f][code] / 100
                        for f, each in own.items()
                        if code in factors.shares[f]
                    ),
                    f"{w.class_name(code)}: {name.lower()} costs",
                )
                for code in classes
            }
            whole = w.name(f"cost/driver/{driver}", total(own.values()), f"{name} costs")
            rows.append(row(name, whole, *costs[driver].values()))
    names = [w.class_name(code) for code in classes]
    services = (w.get(f"cost/class/{code}/service") for code in classes)
    w.show(
        "allocation",
        "Service revenue requirement by driver ($)",
        ("Driver", "Total", *names),
        [*rows, row("Total", w.get("cost/service"), *services, style="total", of=rows)],
        topic="drivers",
        summed=("Total", *names),
        across=[Across("Total", names)],
    )
    _show_unit_costs(
        w, costs, [code for code in classes if any(u.rate_class == code for u in usages)], usages
    )


def _by_external_factor(
    w: Workings, lines: Sequence[Line], factors: Factors, needed: Requirement
) -> dict[str, Value]:
    grouped: dict[str, list[Line]] = {}
    for line in _causing(lines):
        grouped.setdefault(line.factor, []).append(line)
    terms: dict[str, list[Value]] = {}
    for factor in sorted(grouped, key=naturally):
        cost = needed.of_part(
            w,
            grouped[factor],
            f"cost/shared_by/{factor}",
            f"Lines shared by {factor_name(w, factor)}",
        )
        if factor not in factors.traced:
            terms.setdefault(factor, []).append(cost)
        for external, part in factors.traced.get(factor, {}).items():
            terms.setdefault(external, []).append(cost * part)
    return {
        name: w.name(
            f"cost/traced_to/{name}",
            total(terms[name]),
            f"All costs that follow {factor_name(w, name)}",
        )
        for name in sorted(terms, key=naturally)
    }


def _show_unit_costs(
    w: Workings,
    costs: Mapping[str, Mapping[str, Value]],
    classes: Sequence[str],
    usages: Sequence[Usage],
) -> None:
    unit = w.gas.rider
    sign = unit_sign(unit)

    def per(code: str, driver: str, quantity: str, key: str, label: str) -> Value | None:
        has_any = any(u.get(quantity).number for u in usages if u.rate_class == code)
        if driver not in costs or not has_any:
            return None
        cost = costs[driver][code] / class_total(w, usages, code, quantity)
        key, label = f"cost/class/{code}/unit/{key}", f"{w.class_name(code)}: {label}"
        if driver == "customer":
            return w.name(key, cost, label, "$/month")
        return w.name(key, w.gas.from_dollars(cost, unit), label, unit)

    rows = [
        row(
            w.class_name(code),
            per(code, "customer", "customer_months", "customer", "cost of a customer for a month"),
            per(code, "demand", "demand", "demand", "cost of a unit of contract demand"),
            per(code, "demand", "volume", "demand_by_volume", "demand costs for each unit of gas"),
            per(code, "commodity", "volume", "commodity", "cost of delivering a unit of gas"),
        )
        for code in classes
    ]
    columns = (
        "Customer costs ($/month)",
        f"Demand costs, on contract demand ({sign})",
        f"Demand costs, on gas delivered ({sign})",
        f"Commodity costs ({sign})",
    )
    if any(cell.figure for each in rows for cell in each.cells):
        note = (
            "Demand costs are shown two ways: recovered on contract demand, or on all gas. Other "
            "revenue is not deducted."
        )
        w.show(
            "revenue",
            "Unit costs",
            ("Class", *columns),
            rows,
            [note],
            optional=columns,
            topic="unit-costs",
        )
