"""The price cap's part in a filing."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from apps.ratemaking.design.percentages import show_percentages
from apps.ratemaking.design.revenue import prove_revenue
from apps.ratemaking.graph.display import in_sentence, words
from apps.ratemaking.methods.price_cap.inputs import NO_INFLATION, CapRule, PriceCap, rule_conflicts
from apps.ratemaking.methods.price_cap.rates import apply_price_cap, warn_of_uncapped
from apps.ratemaking.methods.price_cap.restated import show_restated
from apps.ratemaking.methods.price_cap.wording import PriceCapWording
from apps.ratemaking.methods.protocol import Footing, Method, Turn, Worksheet, Yearly
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.tariff.naming import season_name
from apps.ratemaking.workings import Workings


class PriceCapMethod(Method[PriceCap]):
    name, record, wording = "price_cap", PriceCap, PriceCapWording
    needs_determinants = True

    def tidied(self, rank: Callable[[str], int]) -> PriceCap:
        rules = sorted(self.settings.rules, key=lambda rule: (rank(rule.rate_class), rule.target))
        return replace(self.settings, rules=tuple(rules))

    def problems(self, names: Names) -> Iterator[Problem]:
        rules = self.settings.rules
        yield from located(self.ref, (f for f in self.settings.faults() if f[1] != NO_INFLATION))
        for code in dict.fromkeys(rule.rate_class for rule in rules):
            yield from names.check("class", code, self.ref.inside("classes", code))
        faults = [(rule, message) for rule in rules for _, message in rule.faults()]
        for rule, message in (*faults, *rule_conflicts(rules)):
            yield Problem(rule.ref_in(self.filing.docket), message)

    def unfinished(self, names: Names) -> Iterator[Problem]:
        return located(self.ref, (f for f in self.settings.faults() if f[1] == NO_INFLATION))

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        basis = sheet.design_basis(self.filing)
        caps = apply_price_cap(w, self.settings, basis)
        warn_of_uncapped(w, caps, basis)
        if not caps:
            message = (
                "The price cap has no rules, so it moves no rate. Give each charge under it one."
            )
            w.error("no-rules", message, self.ref)
        target = "The target is current revenue raised by the cap."
        if any(each.rule == "pass_through" for each in self.settings.rules):
            target += " Revenue from a charge that is passed through is not raised."
        prove_revenue(w, caps, target)
        show_restated(w, caps, sheet.prices, basis.usages)
        show_percentages(w, caps, basis)
        sheet.adopt(w, caps)

    def footing(self, data: AreaData) -> Footing:
        """A pass-through stands on both sides of its class's target, so no rate depends on it."""
        rules = self.settings.rules
        return Footing(exempt={(r.rate_class, r.code) for r in rules if r.rule == "pass_through"})

    def yearly(self, data: AreaData) -> Iterator[Yearly]:
        cap = self.settings
        if cap.inflation is not None:
            yield Yearly(self.ref.at("inflation"), "Inflation", f"{cap.inflation.normalize():f}%")
        for field, label in (
            ("gdp_ipi_latest", "The latest GDP-IPI"),
            ("awe_latest", "The latest average weekly earnings"),
        ):
            if (index := getattr(cap, field)) is not None:
                yield Yearly(self.ref.at(field), label, f"{index.normalize():f}")
        for rule in cap.rules:
            if rule.rule == "step" and rule.amount is not None:
                label = f"The step in {_charge_name(data, rule)}"
                yield Yearly(rule.ref_in(self.filing.docket), label, f"{rule.amount.normalize():f}")

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> PriceCap:
        rules = dict.fromkeys(_next_rule(rule) for rule in turn.rules)
        notes.append("Enter this year’s inflation, and choose this year’s billing determinants.")
        if any(rule.rule == "step" for rule in rules):
            notes.append(
                "A fixed step is carried and will be added again. Check that it should be."
            )
        return replace(self.settings, rules=tuple(rules))

    def turned(self, turn: Turn, data: AreaData, notes: list[str]) -> PriceCap | None:
        if turn.kind != self.name:
            return None
        rules = (
            CapRule(rate_class=rate_class, code=code, rule=rule)
            for rate_class, code, rule in turn.plain_rules
        )
        return PriceCap(rules=tuple(rules))


def _charge_name(data: AreaData, rule: CapRule) -> str:
    owners = {each.code: each.short_name for each in data.classes}
    labels = {(each.rate_class, each.code): each.label for each in data.charges if each.label}
    name = in_sentence(labels.get((rule.rate_class, rule.code), words(rule.code)))
    season = f" in {season_name(data.area, rule.season)}" if rule.season else ""
    return f"{owners.get(rule.rate_class, rule.rate_class)}’s {name}{season}"


def _next_rule(rule: ChargeRule) -> CapRule:
    """A rate is restated once; from then on it escalates."""
    if rule.rule != "restate":
        return CapRule(**fields_of(rule))
    return CapRule(rate_class=rule.rate_class, code=rule.code, rule="escalate")
