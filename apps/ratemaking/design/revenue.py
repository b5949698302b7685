"""The revenue proof: class revenue at current, target, proposed and published rates."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.design.rates import ClassDesign, Ruled
from apps.ratemaking.graph.display import brief, dollars, sentence_case, unit_sign, words
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.tariff.determinants import set_name
from apps.ratemaking.tariff.naming import charge_name, order_name
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.workings import Workings

OFF_TARGET_PERCENT = Decimal("0.05")

_AMOUNTS = "Current", "Target", "Proposed", "Over target", "Published", "Rounding"
_REVENUES = "Current revenue ($)", "Proposed revenue ($)", "Published revenue ($)"


@dataclass(frozen=True, slots=True)
class Revenue:
    current: Value
    target: Value
    proposed: Value
    published: Value


def prove_revenue(w: Workings, designs: Sequence[ClassDesign], *notes: str) -> None:
    """The `notes` say what the targets are."""
    summary_at = len(w.schedules)
    revenues = {design.rate_class: _class_revenue(w, design) for design in designs}
    everyone = Revenue(
        *(
            w.name(
                f"revenue/{kind}/total",
                total(getattr(revenue, kind) for revenue in revenues.values()),
                f"Total {kind} revenue",
            )
            for kind in ("current", "target", "proposed", "published")
        )
    )
    rows = [_summary(w, code, w.class_name(code), each) for code, each in revenues.items()]
    w.show(
        "revenue",
        "Revenue by class ($)",
        ("Class", *_AMOUNTS, "Growth"),
        [*rows, _summary(w, "total", "Total", everyone, rows)],
        [
            f"At {set_name(w, w.filing.determinants)}.",
            *notes,
            "Proposed revenue uses the unrounded new rates; published revenue uses them as the "
            "schedules print them.",
        ],
        topic="applying",
        summed=_AMOUNTS,
        across=[
            Across("Over target", ["Proposed"], ["Target"]),
            Across("Rounding", ["Published"], ["Proposed"]),
        ],
    )
    w.schedules.insert(summary_at, w.schedules.pop())


def _class_revenue(w: Workings, design: ClassDesign) -> Revenue:
    code, name = design.rate_class, w.class_name(design.rate_class)
    charges = [each.current.charge for each in design.charges]
    rows, proposed_parts, published_parts = [], [], []
    for line in (each for each in design.charges if each.current.charge.basis != "percent"):
        charge, new = line.current.charge, line.billed
        proposed, published = (
            w.name(
                f"charge/{charge.path}/revenue/{kind}",
                line.earns(w, unrounded=kind == "proposed"),
                f"{describe(w, charge)}, {kind} revenue",
            )
            for kind in ("proposed", "published")
        )
        proposed_parts.append(proposed)
        published_parts.append(published)
        if charge.basis == "minimum":
            message = (
                f"{describe(w, charge)} depends on each bill, so no revenue is counted for it."
            )
            w.note("unpriced", message, line.rule.ref_in(w.filing.docket))
        rows.append(
            row(
                *(
                    charge_name(w.data.area, charge, charges),
                    _how_set(w, line),
                    unit_sign(charge.unit),
                    line.quantity,
                ),
                *(line.current.rate, line.revenue, new.rate, proposed, published),
            )
        )

    revenue = Revenue(
        design.current,
        design.target,
        w.name(f"revenue/proposed/{code}", total(proposed_parts), f"{name}: proposed revenue"),
        w.name(f"revenue/published/{code}", total(published_parts), f"{name}: published revenue"),
    )
    totals = design.current, "", revenue.proposed, revenue.published
    factor = [row("Factor on the balancing charges", *[""] * 5, design.factor, "", "")] * bool(
        design.factor
    )
    w.show(
        "revenue",
        w.data.rate_class(code).title,
        (
            *("Charge", "Rule", "Unit", "Quantity", "Current rate", "Current revenue ($)"),
            *("New rate", "Proposed revenue ($)", "Published revenue ($)"),
        ),
        [*rows, row("Total", "", "", "", "", *totals, style="total", of=rows), *factor],
        detail=True,
        summed=_REVENUES,
    )
    return revenue


def _how_set(w: Workings, line: Ruled) -> str:
    if line.instead is None:
        return sentence_case(words(line.rule.rule))
    charge = line.instead.charge
    if line.instead.rate is None and charge.rate is not None:
        return "Ends"
    if charge.order == w.filing.docket:
        return "Stated"
    return "Hold" if charge == line.current.charge else f"Per {order_name(w.data, charge.order)}"


def _summary(w: Workings, code: str, name: str, revenue: Revenue, of: Sequence[Row] = ()) -> Row:
    over = w.name(
        f"revenue/over_target/{code}", revenue.proposed - revenue.target, f"{name}: over target"
    )
    rounding = w.name(
        f"revenue/rounding/{code}",
        revenue.published - revenue.proposed,
        f"{name}: rounding residual",
    )
    change = w.percent(
        f"revenue/percent/{code}",
        revenue.proposed - revenue.current,
        revenue.current,
        f"{name}: change in revenue",
    )
    if code != "total" and revenue.target.number:
        miss = abs(over.number * 100 / revenue.target.number)
        if miss > OFF_TARGET_PERCENT:
            # A cap's rules may stray from its target. A rate case's rates may only fall short.
            is_wrong = over.number > 0 and w.filing.kind == "cost_of_service"
            (w.error if is_wrong else w.warn)(
                "off-target",
                f"{name}'s proposed revenue is {dollars(abs(over.number))} ({brief(miss)}%) "
                f"{'over' if over.number > 0 else 'under'} its target.",
                w.filing.ref(w.filing.kind, "classes", code),
            )
    cells = revenue.current, revenue.target, revenue.proposed, over, revenue.published, rounding
    return row(name, *cells, change, style="total" if code == "total" else "", of=of)
