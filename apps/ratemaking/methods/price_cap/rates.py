"""The price cap: each class's target, and what each rule does to a rate."""

from collections.abc import Sequence
from functools import partial

from apps.ratemaking.design.rates import (
    ClassDesign,
    DesignBasis,
    Ruled,
    at_current_rates,
    design_class,
    rule_amount,
    yearly_revenue,
)
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.price_cap.inputs import CapRule, PriceCap
from apps.ratemaking.methods.price_cap.percent import cap_percent
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.workings import Workings


def apply_price_cap(w: Workings, settings: PriceCap, basis: DesignBasis) -> list[ClassDesign]:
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
        for code, lines in at_current_rates(w, settings.rules, basis).items()
    ]


def warn_of_uncapped(w: Workings, caps: Sequence[ClassDesign], basis: DesignBasis) -> None:
    """A delivery charge that comes in beside the capped ones adds to what the cap allows."""
    known = {charge.identity for charge in basis.current.charges}
    for cap in caps:
        for charge in basis.coming.of_class(cap.rate_class):
            is_new = charge.group == "delivery" and charge.identity not in known
            if is_new and (earned := yearly_revenue(w, charge, basis.usages)):
                message = (
                    f"{describe(w, charge)} is new, and earns {dollars(earned)} a year on top "
                    "of the class’s target."
                )
                w.warn("no-rule", message, charge.ref.at("rate"))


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
