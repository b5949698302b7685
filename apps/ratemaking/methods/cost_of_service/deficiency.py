"""Current revenue against the requirement, and what causes the gap."""

from collections.abc import Mapping, Sequence

from apps.ratemaking.graph.figures import ZERO, Value, total
from apps.ratemaking.methods.cost_of_service.inputs import CAUSES, CostOfService
from apps.ratemaking.methods.cost_of_service.lines import (
    OPERATING,
    ROUNDED,
    Line,
    show_lines,
    titled,
)
from apps.ratemaking.methods.cost_of_service.requirement import Requirement
from apps.ratemaking.records.study import COST_KINDS
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings

_AMOUNT = "Amount ($)"
_CURRENT = "Revenue at current rates"


def compare_with_revenue(
    w: Workings,
    settings: CostOfService,
    needed: Requirement,
    lines: Sequence[Line],
    at_tariff: Mapping[str, Value],
) -> Value | None:
    """Returns current revenue, if there is any."""
    stated = needed.kinds.get("revenue")
    current = total([*at_tariff.values(), stated])
    named = w.name("cost/current", current, _CURRENT) if current.number else None
    if named:
        _show_current(w, at_tariff, stated, named)
        deficiency = w.name("cost/deficiency", needed.base - named, "Revenue deficiency")
        w.percent("cost/increase", deficiency, named, "Average change in rates")
    title = "Revenue from rates, as forecast, and other revenue" if stated else "Other revenue"
    show_lines(w, "current", title, lines, ("revenue", "other_revenue"))
    _show_requirement(w, settings, needed)
    steps = _since_approved(w, settings, needed) if settings.last_approved else []
    if named:
        if approved := w.get("cost/last_approved"):
            label = "Change in revenue from rates, as an offset"
            steps.append(w.name("cost/cause/growth", approved - named, label))
        else:
            steps = _by_claim(w, settings, named)
        rows = [row(_CURRENT, named, style="subtotal"), *map(w.line, steps)]
        whole = w.line(needed.base, "total", rows)
        title = "From current revenue to the requirement"
        w.show(
            "requirement",
            title,
            ("", _AMOUNT),
            [*rows, whole],
            topic="causes",
            summed=[_AMOUNT],
            role="walk",
        )
    return named


def _show_current(
    w: Workings, at_tariff: Mapping[str, Value], stated: Value | None, current: Value
) -> None:
    if rows := [row(w.data.rate_class(code).title, each) for code, each in at_tariff.items()]:
        rows += [row("Forecast apart from the tariff", stated)] * bool(stated)
        w.show(
            "current",
            _CURRENT,
            ("", _AMOUNT),
            [*rows, row("Total", current, style="total", of=rows)],
            ["Charges that are passed through, such as for gas, are left out."],
            summed=[_AMOUNT],
        )


def _figure(w: Workings, key: str) -> Value:
    return w.get(f"cost/{key}") or ZERO


def _show_requirement(w: Workings, settings: CostOfService, needed: Requirement) -> None:
    costs = [
        row(COST_KINDS[kind], needed.kinds[kind]) for kind in OPERATING if kind in needed.kinds
    ]
    keys = "income_tax", "return", *(f"revenue_costs/{name}" for name in settings.revenue_costs)
    costs += (w.line(_figure(w, key)) for key in keys)
    service = w.line(_figure(w, "service"), "subtotal", costs)
    other = row("Less other revenue", _figure(w, "other_revenue"))
    base = w.line(needed.base, "total", [service], [other])
    rows: list[Row] = [*costs, service, other, base]
    if deficiency := w.get("cost/deficiency"):
        current = row("Less revenue at current rates", _figure(w, "current"))
        rows += [
            current,
            row(
                "Revenue deficiency or (sufficiency)",
                deficiency,
                style="total",
                of=[base],
                less=[current],
            ),
        ]
    w.show(
        "requirement",
        "Revenue requirement",
        ("", _AMOUNT),
        rows,
        [ROUNDED],
        summed=[_AMOUNT],
        role="requirement",
    )


def _causes(w: Workings) -> dict[str, Value]:
    return {cause: _figure(w, f"kind/{cause}" if cause in OPERATING else cause) for cause in CAUSES}


def _by_claim(w: Workings, settings: CostOfService, current: Value) -> list[Value]:
    """With no earlier case: what revenue leaves once the system is run, and the claims on that."""
    now = _causes(w)
    short = total(now[kind] for kind in OPERATING) - current - now["other_revenue"]
    steps = {"operating": ("Operating costs, less all current revenue", short)}
    for each in settings.capital:
        label = f"Return on {titled(each.name).lower()}"
        steps[f"capital/{each.name}"] = label, _figure(w, f"capital/{each.name}/return")
    for cause in ("return", "income_tax", "revenue_costs"):
        if now[cause] is not ZERO and not (cause == "return" and settings.capital):
            steps[cause] = CAUSES[cause], now[cause]
    return [w.name(f"cost/cause/{key}", value, label) for key, (label, value) in steps.items()]


def _since_approved(w: Workings, settings: CostOfService, needed: Requirement) -> list[Value]:
    """Show the requirement beside the last approved one. Returns the change in each part."""
    ref, rows, steps, parts = w.filing.ref("cost_of_service", "last_approved"), [], [], []
    for cause, now in _causes(w).items():
        if now is ZERO and cause not in settings.last_approved:
            continue
        label, number = CAUSES[cause], settings.last_approved.get(cause, 0)
        then = w.given(
            f"cost/last_approved/{cause}",
            number,
            f"{label}, as last approved",
            "$",
            ref.inside(cause),
        )
        if cause == "other_revenue":
            label, now = "Other revenue, as an offset", -now
            then = w.name("cost/last_approved/offset", -then, f"{label}, as last approved")
        now = w.name(f"cost/proposed/{cause}", now, f"{label}, proposed")
        steps.append(w.name(f"cost/cause/{cause}", now - then, f"Change in {label.lower()}"))
        rows.append(row(label, then, now, steps[-1]))
        parts.append(then)
    was = w.name("cost/last_approved", total(parts), "Base revenue requirement, as last approved")
    change = w.name("cost/change", needed.base - was, "Change in the base revenue requirement")
    columns = "Last approved ($)", "Proposed ($)", "Change ($)"
    whole = row("Base revenue requirement", was, needed.base, change, style="total", of=rows)
    w.show(
        "requirement",
        "Against the last approved requirement",
        ("", *columns),
        [*rows, whole],
        topic="causes",
        summed=columns,
        across=[Across(columns[2], [columns[1]], [columns[0]])],
    )
    return steps
