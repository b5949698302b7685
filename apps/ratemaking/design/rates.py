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
_BILLED_ON = attrgetter("basis", "block", "when")


@dataclass(frozen=True, slots=True)
class Ruled:
    """A charge in its class's revenue. `new` is `current` until its rule has been applied."""

    rule: ChargeRule
    quantity: Value
    current: Price
    revenue: Value  # at the current rate
    new: Price
    # What bills will use whatever the rule gives: a rate that the filing states, one that another
    # order sets from the same day, or none at all.
    instead: Price | None
    billed_quantity: Value  # another, if what is billed instead has another basis
    has_rule: bool = True  # of staff's own. Without one it is only counted.

    @property
    def billed(self) -> Price:
        return self.instead or self.new

    def earns(self, w: Workings, *, unrounded: bool = False) -> Value:
        """A year's revenue at the rate that will be billed."""
        return total([self.billed.amount(w, self.billed_quantity, unrounded=unrounded)])


@dataclass(frozen=True, slots=True)
class ClassDesign:
    rate_class: str
    charges: tuple[Ruled, ...]
    current: Value
    target: Value
    factor: Value | None


@dataclass(frozen=True, slots=True)
class DesignBasis:
    """What rates are designed from."""

    current: Tariff
    coming: Tariff  # on the effective date, with only what the filing states
    prices: Prices
    usages: Sequence[Usage]


def at_current_rates(
    w: Workings, rules: Sequence[ChargeRule], basis: DesignBasis
) -> dict[str, list[Ruled]]:
    """By class, for those that have rules and stay open."""
    lines = {}
    for code in (each.code for each in w.data.classes):
        own = [rule for rule in rules if rule.rate_class == code]
        if own and code not in (*basis.current.closed, *w.filing.closes):
            matched = _match(w, own, basis.current)
            lines[code] = [at_rate(w, rule, basis.prices[c], basis) for c, rule in matched]
    return {code: each for code, each in lines.items() if each}


def yearly_revenue(w: Workings, charge: Charge, usages: Sequence[Usage]) -> Decimal:
    """What a charge earns, for a finding: it adds no figure to the filing."""
    scratch = Workings(w.data)
    quantity = revenue_quantity(scratch, charge, usages)
    return total([Prices(scratch)[charge].amount(scratch, quantity)]).number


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
    others = {c.identity: c for c in coming.charges if c.order != w.filing.docket}
    for line in (line for each in designs for line in each.charges if line.has_rule):
        old, new = line.current.charge, line.new.charge
        if line.instead and line.instead.charge.order != w.filing.docket:
            continue
        # Where another order of the same day has moved or ended a charge, holding it takes a row.
        moved = others.get(old.identity)
        is_restated = w.filing.complete and line.rule.rule != "pass_through"
        if is_restated or {_TERMS(old), moved and _TERMS(moved)} != {_TERMS(new)}:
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
        if not named and w.filing.pending:
            message = (
                f"{rule.target} is not in {where}, so its rule does nothing unless "
                f"{listed(w.filing.pending)} brings it in."
            )
            w.warn("pending-filing", message, rule.ref_in(w.filing.docket))
            continue
        if not named:
            known = [
                f"{c.code}/{c.season}" if rule.season and c.season else c.code for c in charges
            ]
            message = f"A rule names a charge that is not in {where}."
            raise refusal(
                rule.ref_in(w.filing.docket), f"{message} {unknown('charge', rule.target, known)}"
            )
        if named[0].is_among(w.filing.ends):
            message = f"The filing ends {rule.target}, so it can have no rule. Remove one of them."
            raise refusal(rule.ref_in(w.filing.docket), message)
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


def at_rate(
    w: Workings, rule: ChargeRule, price: Price, basis: DesignBasis, *, has_rule: bool = True
) -> Ruled:
    charge = price.charge
    quantity = billed_quantity = revenue_quantity(w, charge, basis.usages)
    revenue = w.name(
        f"charge/{charge.path}/revenue/current",
        total([price.amount(w, quantity)]),
        f"{describe(w, charge)}, current revenue",
    )
    instead = _instead(w, rule.rule if has_rule else "", charge, basis)
    if instead and _BILLED_ON(instead.charge) != _BILLED_ON(charge):
        billed_quantity = revenue_quantity(w, instead.charge, basis.usages, "new_quantity")
    return Ruled(rule, quantity, price, revenue, price, instead, billed_quantity, has_rule)


def _instead(w: Workings, rule: str, charge: Charge, basis: DesignBasis) -> Price | None:
    """What will be billed for a charge, where its rule does not decide that."""
    coming = next((c for c in basis.coming.charges if c.identity == charge.identity), None)
    if coming is None:
        return None if rule else Price(charge, None)
    # Holding undoes what an earlier working of the same rates did, but not a rate given outright.
    is_given = coming.origin == "stated" and coming.order not in w.filing.finalizes
    is_left_alone = rule == "pass_through" or (rule == "hold" and is_given)
    if not rule or coming.order == w.filing.docket or (is_left_alone and coming != charge):
        return basis.prices[coming]
    return None


def design_class(
    w: Workings,
    lines: Sequence[Ruled],
    needed: Value,
    new_rate: Callable[[Ruled], Value | None],
    factor_key: str,
    *,
    band_growth: Value | None = None,
    balances_stated: bool = False,
) -> ClassDesign:
    """`needed` is of all but the pass-throughs. `new_rate` is unrounded, or None for no change.

    The balancing charges make up what the others lack. With `balances_stated` they also make up
    for a rate that the filing states, which otherwise overrides its rule and moves nothing else.
    """
    code = lines[0].rule.rate_class
    current = current_revenue(w, code, lines)

    def moved(line: Ruled, rate: Value | None) -> Ruled:
        return replace(line, new=_new_price(w, line.current, rate, band_growth))

    def overrides(line: Ruled) -> bool:
        is_stated = line.instead and line.instead.charge.order == w.filing.docket
        return bool(is_stated) and not balances_stated and line.rule.rule != "pass_through"

    def balances(line: Ruled) -> bool:
        return line.rule.rule == "balance" and (overrides(line) or not line.instead)

    def earns(line: Ruled) -> Value | None:
        if overrides(line):
            return line.new.amount(w, line.quantity, unrounded=True)
        return line.earns(w, unrounded=True)

    passed = [
        c.earns(w) if c.instead else c.revenue for c in lines if c.rule.rule == "pass_through"
    ]
    label = f"{w.class_name(code)}: target revenue"
    target = w.name(f"revenue/target/{code}", total([needed, *passed]), label)
    lines = [c if balances(c) or not c.has_rule else moved(c, new_rate(c)) for c in lines]
    others = total(earns(c) for c in lines if not balances(c))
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
        w.error("off-target", message, ref)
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
