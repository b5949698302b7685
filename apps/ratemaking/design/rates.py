"""The price cap: each charge's new rate, by its rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from operator import attrgetter

from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.ratemaking.methods.price_cap.inputs import CapRule, PriceCap
from apps.ratemaking.methods.price_cap.percent import cap_percent
from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.determinants import Usage, revenue_quantity
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.workings import Workings

_TERMS = attrgetter("rate", "floor", "ceiling", "until")


@dataclass(frozen=True, slots=True)
class Capped:
    """A charge under the cap. `new` is `current` until its rule has been applied."""

    rule: CapRule
    quantity: Value
    current: Price
    revenue: Value  # at the current rate
    new: Price


@dataclass(frozen=True, slots=True)
class ClassCap:
    rate_class: str
    charges: tuple[Capped, ...]
    current: Value
    target: Value
    factor: Value | None


def apply_price_cap(
    w: Workings, settings: PriceCap, current: Tariff, prices: Prices, usages: Sequence[Usage]
) -> list[ClassCap]:
    growth = w.name(
        "price_cap/factor", 1 + cap_percent(w, settings) / 100, "One plus the price cap", "factor"
    )
    caps = []
    for rate_class in w.data.classes:
        rules = [rule for rule in settings.rules if rule.rate_class == rate_class.code]
        if rules and rate_class.code not in (*current.closed, *w.filing.closes):
            ruled = _match(w, rules, current)
            lines = [_at_current_rate(w, rule, prices[charge], usages) for charge, rule in ruled]
            caps.append(_cap_class(w, settings, lines, growth))
    return caps


class Reworked(Charge):
    """A charge that its rule leaves at the same rate. It gets no row in the order, but stands in
    the proposed tariff for the current one, so that its figure still follows the cap."""


def new_prices(
    w: Workings, caps: Sequence[ClassCap], coming: Tariff
) -> tuple[list[Price], dict[Charge, Price]]:
    """The order's rows, and a stand-in for each current charge that was reworked to no effect."""
    rows, stand_ins = [], {}
    # Where an interim order has moved a charge, holding it takes a row too.
    moved = {c.identity: c for c in coming.charges if c.order in w.filing.finalizes}
    for line in (line for cap in caps for line in cap.charges):
        old, new = line.current.charge, line.new.charge
        interim = moved.get(old.identity, old) if line.rule.rule != "pass_through" else old
        if {_TERMS(old), _TERMS(interim)} != {_TERMS(new)} or w.filing.complete:
            rows.append(line.new)
        elif replace(line.new, charge=old) != line.current:
            stand_ins[old] = replace(line.new, charge=record_from(old, Reworked))
    return rows, stand_ins


def _match(w: Workings, rules: list[CapRule], current: Tariff) -> list[tuple[Charge, CapRule]]:
    charges = current.of_class(rules[0].rate_class)
    where = f"{w.class_name(rules[0].rate_class)}'s tariff on {current.on}"
    for rule in rules:
        named = [c for c in charges if c.code == rule.code and rule.season in ("", c.season)]
        if not named:
            known = [
                f"{c.code}/{c.season}" if rule.season and c.season else c.code for c in charges
            ]
            message = f"A price cap rule names a charge that is not in {where}."
            raise refusal(
                rule.ref_in(w.filing.docket), f"{message} {unknown('charge', rule.target, known)}"
            )
        if rule.rule not in ("hold", "pass_through") and named[0].basis == "percent":
            message = f"{rule.target} is a percentage, so it rises with the charges that it is of."
            raise refusal(rule.ref_in(w.filing.docket), f"{message} Hold it.")
        if rule.rule in ("step", "restate") and any(charge.rate is None for charge in named):
            message = f"{rule.target} has no rate to {rule.rule} in {where}."
            raise refusal(rule.ref_in(w.filing.docket), message)

    matched = []
    for charge in charges:
        by_season = {rule.season: rule for rule in rules if rule.code == charge.code}
        if found := by_season.get(charge.season) or by_season.get(""):
            matched.append((charge, found))
        elif by_season:
            raise refusal(
                next(iter(by_season.values())).ref_in(w.filing.docket),
                f"A rule covers every season of a charge, but {charge.path} has no amount.",
            )
    return matched


def _at_current_rate(w: Workings, rule: CapRule, price: Price, usages: Sequence[Usage]) -> Capped:
    quantity = revenue_quantity(w, price.charge, usages)
    revenue = w.name(
        f"charge/{price.charge.path}/revenue/current",
        total([price.amount(w, quantity)]),
        f"{describe(w, price.charge)}, current revenue",
    )
    return Capped(rule, quantity, price, revenue, price)


def _cap_class(w: Workings, settings: PriceCap, lines: list[Capped], growth: Value) -> ClassCap:
    code = lines[0].rule.rate_class
    name = w.class_name(code)
    current = w.name(
        f"revenue/current/{code}", total(c.revenue for c in lines), f"{name}: current revenue"
    )
    escalated = total(c.revenue for c in lines if c.rule.rule != "pass_through") * growth
    passed = [c.revenue for c in lines if c.rule.rule == "pass_through"]
    target = w.name(
        f"revenue/target/{code}", total([escalated, *passed]), f"{name}: target revenue"
    )

    def moved(line: Capped, rate: Value | None) -> Capped:
        band_growth = growth if settings.bands == "escalate" else None
        return replace(line, new=_new_price(w, line.current, rate, band_growth))

    lines = [c if c.rule.rule == "balance" else moved(c, _new_rate(w, c, growth)) for c in lines]
    factor = _balancing_factor(w, lines, target)
    for index, line in enumerate(lines):
        if line.rule.rule == "balance":
            rate = line.current.rate
            lines[index] = moved(line, rate * factor if rate and factor else None)
    return ClassCap(code, tuple(lines), current, target, factor)


def _new_rate(w: Workings, line: Capped, growth: Value) -> Value | None:
    """The unrounded new rate, or None where the rule leaves it alone."""
    rule, rate, charge = line.rule, line.current.rate, line.current.charge
    if rate is None or rule.rule in ("hold", "pass_through"):
        return None
    if rule.amount is None:
        return rate * growth

    ref, name = rule.ref_in(w.filing.docket), w.class_name(rule.rate_class)
    amount = w.given(
        f"{rule.rule}/{rule.rate_class}/{rule.target}",
        rule.amount,
        f"{describe(w, charge)}, {'step' if rule.rule == 'step' else 'earlier rate'}",
        charge.unit,
        ref,
    )
    if rule.rule == "step":
        return rate + amount
    for number, percent in enumerate(rule.past_caps, 1):
        key, label = f"past_cap/{rule.rate_class}/{number}", f"{name}: past price cap {number}"
        amount = w.name(
            f"restated/{charge.path}/{number}/unrounded",
            amount * (1 + w.given(key, percent, label, "%", ref) / 100),
            f"{describe(w, charge)}, restated after past price cap {number}",
            charge.unit,
        )
    return amount * growth


def _balancing_factor(w: Workings, lines: list[Capped], target: Value) -> Value | None:
    """The one factor on the balancing charges at which class revenue meets the target."""
    balancing = [line for line in lines if line.rule.rule == "balance"]
    if not balancing:
        return None
    rule = balancing[0].rule
    name, ref = w.class_name(rule.rate_class), rule.ref_in(w.filing.docket)
    codes = listed(dict.fromkeys(line.rule.code for line in balancing))
    base = total(line.revenue for line in balancing)
    if not base.number:
        message = f"{name} balances on {codes}, which earn nothing at {w.filing.determinants}."
        w.error("no-quantity", message, ref)
        return None
    others = total(
        line.new.amount(w, line.quantity, unrounded=True)
        for line in lines
        if line.rule.rule != "balance"
    )
    key = f"price_cap/balance/{rule.rate_class}"
    factor = w.name(key, (target - others) / base, f"{name}: balancing factor", "factor")
    if factor.number < 0:
        message = f"{name}'s other charges already exceed its target, so {codes} turn negative."
        w.warn("off-target", message, ref)
    return factor


def _new_price(w: Workings, old: Price, rate: Value | None, band_growth: Value | None) -> Price:
    charge = old.charge
    key, label = f"charge/{charge.path}", describe(w, charge)

    def published(part: str, value: Value) -> Value:
        value = value.round(PUBLISHED_PLACES[charge.unit])
        return w.name(f"{key}/{part}", value, f"{label}, new {part}", charge.unit)

    def band(part: str, limit: Value | None) -> Value | None:
        return published(part, limit * band_growth) if limit and band_growth else limit

    def number(value: Value | None) -> Decimal | None:
        return value.number if value else None

    unrounded = rate and w.name(f"{key}/unrounded", rate, f"{label}, unrounded", charge.unit)
    new = published("rate", unrounded) if unrounded else old.rate
    floor, ceiling = band("floor", old.floor), band("ceiling", old.ceiling)
    row = replace(
        charge,
        order=w.filing.docket,
        origin="computed",
        rate=number(new),
        floor=number(floor),
        ceiling=number(ceiling),
        start=None,
        until=charge.until if charge.until and charge.until >= w.filing.effective else None,
        cites="",
    )
    return Price(row, new, floor, ceiling, unrounded)
