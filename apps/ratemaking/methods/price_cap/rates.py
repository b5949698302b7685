"""The price cap: each class's target, and what each rule does to a rate."""

from collections.abc import Sequence
from functools import partial

from apps.ratemaking.design.rates import (
    ClassDesign,
    Ruled,
    at_current_rates,
    design_class,
    rule_amount,
)
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.price_cap.inputs import CapRule, PriceCap
from apps.ratemaking.methods.price_cap.percent import cap_percent
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.prices import Prices, describe
from apps.ratemaking.workings import Workings


def apply_price_cap(
    w: Workings, settings: PriceCap, current: Tariff, prices: Prices, usages: Sequence[Usage]
) -> list[ClassDesign]:
    growth = w.name(
        "price_cap/factor", 1 + cap_percent(w, settings) / 100, "One plus the price cap", "factor"
    )
    return [
        design_class(
            w,
            lines,
            total(c.revenue for c in lines if c.rule.rule != "pass_through") * growth,
            partial(_new_rate, w, growth),
            f"price_cap/balance/{code}",
            band_growth=growth if settings.bands == "escalate" else None,
        )
        for code, lines in at_current_rates(w, settings.rules, current, prices, usages).items()
    ]


def _new_rate(w: Workings, growth: Value, line: Ruled) -> Value | None:
    rule, rate, charge = line.rule, line.current.rate, line.current.charge
    assert isinstance(rule, CapRule)
    if rate is None or rule.rule in ("hold", "pass_through"):
        return None
    if rule.amount is None:
        return rate * growth
    if rule.rule == "step":
        return rate + rule_amount(w, line, "step")
    amount = rule_amount(w, line, "earlier rate")
    ref, name = rule.ref_in(w.filing.docket), w.class_name(rule.rate_class)
    for number, percent in enumerate(rule.past_caps, 1):
        key, label = f"past_cap/{rule.rate_class}/{number}", f"{name}: past price cap {number}"
        amount = w.name(
            f"restated/{charge.path}/{number}/unrounded",
            amount * (1 + w.given(key, percent, label, "%", ref) / 100),
            f"{describe(w, charge)}, restated after past price cap {number}",
            charge.unit,
        )
    return amount * growth
