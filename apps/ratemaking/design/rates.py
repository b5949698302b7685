"""Each charge's new rate, by its rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from operator import attrgetter

from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.determinants import Usage, revenue_quantity
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.workings import Workings

_TERMS = attrgetter("rate", "floor", "ceiling", "until")


@dataclass(frozen=True, slots=True)
class Ruled:
    """A charge with a rule. `new` is `current` until that has been applied."""

    rule: ChargeRule
    quantity: Value
    current: Price
    revenue: Value  # at the current rate
    new: Price


@dataclass(frozen=True, slots=True)
class ClassDesign:
    rate_class: str
    charges: tuple[Ruled, ...]
    current: Value
    target: Value
    factor: Value | None


def at_current_rates(
    w: Workings,
    rules: Sequence[ChargeRule],
    current: Tariff,
    prices: Prices,
    usages: Sequence[Usage],
) -> dict[str, list[Ruled]]:
    """By class, for those that have rules and stay open."""
    lines = {}
    for code in (each.code for each in w.data.classes):
        own = [rule for rule in rules if rule.rate_class == code]
        if own and code not in (*current.closed, *w.filing.closes):
            matched = _match(w, own, current)
            lines[code] = [at_rate(w, rule, prices[charge], usages) for charge, rule in matched]
    return lines


def current_revenue(w: Workings, code: str, lines: Sequence[Ruled]) -> Value:
    label = f"{w.class_name(code)}: current revenue"
    return w.name(f"revenue/current/{code}", total(each.revenue for each in lines), label)


class Reworked(Charge):
    """A charge that its rule leaves at the same rate. It gets no row in the order, but stands in
    the proposed tariff for the current one, so that its figure still follows its rule."""


def new_prices(
    w: Workings, designs: Sequence[ClassDesign], coming: Tariff
) -> tuple[list[Price], dict[Charge, Price]]:
    """The order's rows, and a stand-in for each current charge that was reworked to no effect."""
    rows, stand_ins = [], {}
    # Where an interim order has moved a charge, holding it takes a row too.
    moved = {c.identity: c for c in coming.charges if c.order in w.filing.finalizes}
    for line in (line for each in designs for line in each.charges):
        old, new = line.current.charge, line.new.charge
        interim = moved.get(old.identity, old) if line.rule.rule != "pass_through" else old
        if {_TERMS(old), _TERMS(interim)} != {_TERMS(new)} or w.filing.complete:
            rows.append(line.new)
        elif replace(line.new, charge=old) != line.current:
            stand_ins[old] = replace(line.new, charge=record_from(old, Reworked))
    return rows, stand_ins


def _match(
    w: Workings, rules: list[ChargeRule], current: Tariff
) -> list[tuple[Charge, ChargeRule]]:
    charges = current.of_class(rules[0].rate_class)
    where = f"{w.class_name(rules[0].rate_class)}'s tariff on {current.on}"
    for rule in rules:
        named = [c for c in charges if c.code == rule.code and rule.season in ("", c.season)]
        if not named:
            known = [
                f"{c.code}/{c.season}" if rule.season and c.season else c.code for c in charges
            ]
            message = f"A rule names a charge that is not in {where}."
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


def at_rate(w: Workings, rule: ChargeRule, price: Price, usages: Sequence[Usage]) -> Ruled:
    quantity = revenue_quantity(w, price.charge, usages)
    revenue = w.name(
        f"charge/{price.charge.path}/revenue/current",
        total([price.amount(w, quantity)]),
        f"{describe(w, price.charge)}, current revenue",
    )
    return Ruled(rule, quantity, price, revenue, price)


def design_class(
    w: Workings,
    lines: Sequence[Ruled],
    needed: Value,
    new_rate: Callable[[Ruled], Value | None],
    factor_key: str,
    *,
    band_growth: Value | None = None,
    as_billed: Callable[[Price], Price] = lambda price: price,
) -> ClassDesign:
    """`needed` is of all but the pass-throughs. `new_rate` is unrounded, or None for no change.

    The balancing charges make up what the others lack when they are priced `as_billed`.
    """
    code = lines[0].rule.rate_class
    current = current_revenue(w, code, lines)
    passed = [c.revenue for c in lines if c.rule.rule == "pass_through"]
    label = f"{w.class_name(code)}: target revenue"
    target = w.name(f"revenue/target/{code}", total([needed, *passed]), label)

    def moved(line: Ruled, rate: Value | None) -> Ruled:
        return replace(line, new=_new_price(w, line.current, rate, band_growth))

    def balances(line: Ruled) -> bool:
        return line.rule.rule == "balance" and as_billed(line.current) is line.current

    lines = [c if balances(c) else moved(c, new_rate(c)) for c in lines]
    others = total(
        as_billed(c.new).amount(w, c.quantity, unrounded=True) for c in lines if not balances(c)
    )
    factor = _balancing_factor(w, list(filter(balances, lines)), target - others, factor_key)
    for index, line in enumerate(lines):
        if balances(line):
            rate = line.current.rate
            lines[index] = moved(line, rate * factor if rate and factor else None)
    return ClassDesign(code, tuple(lines), current, target, factor)


def rule_amount(w: Workings, line: Ruled, what: str) -> Value:
    """A rule's own number, as an input."""
    rule, charge = line.rule, line.current.charge
    assert rule.amount is not None
    key, label = f"{rule.rule}/{rule.rate_class}/{rule.target}", f"{describe(w, charge)}, {what}"
    if rule.target != charge.path.partition("/")[2]:  # it is for every season
        label = f"{w.class_name(rule.rate_class)}: {charge.block_label}, {what}"
    return w.given(key, rule.amount, label, charge.unit, rule.ref_in(w.filing.docket))


def _balancing_factor(w: Workings, balancing: list[Ruled], needed: Value, key: str) -> Value | None:
    """The one factor on the balancing charges at which class revenue meets the target."""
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
    factor = w.name(key, needed / base, f"{name}: balancing factor", "factor")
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
