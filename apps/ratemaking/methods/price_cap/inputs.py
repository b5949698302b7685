"""A price cap's factors, and the rule for each charge under it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated, Any, Literal

from apps.ratemaking.records.charge_rules import ChargeRule, repeated_rules
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, code, positive

Rule = Literal["escalate", "hold", "step", "restate", "balance", "pass_through"]
RULES: dict[Rule, str] = {
    "escalate": "Escalate",
    "hold": "Hold",
    "step": "Step",
    "restate": "Restate",
    "balance": "Balance",
    "pass_through": "Pass through",
}
NO_INFLATION = "Give inflation, or the four index values that it is derived from."
Bands = Literal["hold", "escalate"]
BANDS: dict[Bands, str] = {"hold": "Hold", "escalate": "Escalate by the cap"}


@dataclass(frozen=True, kw_only=True, slots=True)
class CapRule(ChargeRule):
    """`amount` is the step, or the earlier rate to restate."""

    method = "price_cap"

    rule: Rule
    past_caps: tuple[Decimal, ...] = ()

    def faults(self) -> Faults:
        yield from code("code", self.code)
        if self.rule in ("step", "restate"):
            if self.amount is None:
                yield "amount", f"Give the {'step' if self.rule == 'step' else 'earlier rate'}."
        elif self.amount is not None:
            yield "amount", "Only a step or a restated rate has an amount."
        elif self.season:
            yield "season", "This rule covers every season of its charge, so it names none."
        if self.past_caps and self.rule != "restate":
            yield "past_caps", "Only a restated rate has past caps."
        for percent in self.past_caps:
            yield from between("past_caps", percent, -100, 100)


@dataclass(frozen=True, kw_only=True, slots=True)
class _Restated:
    percents: tuple[Decimal, ...] = ()
    rates: Annotated[Mapping[str, Decimal], Key("from")]


@dataclass(frozen=True, kw_only=True, slots=True)
class _ClassRules:
    escalate: tuple[str, ...] = ()
    hold: tuple[str, ...] = ()
    balance: tuple[str, ...] = ()
    pass_through: tuple[str, ...] = ()
    step: Mapping[str, Decimal] = field(default_factory=dict)
    restate: _Restated | None = None

    def rules(self, rate_class: str) -> Iterator[CapRule]:
        def rule(name: Rule, target: str, **amounts: Any) -> CapRule:
            code, _, season = target.partition("/")
            return CapRule(rate_class=rate_class, code=code, season=season, rule=name, **amounts)

        for name in ("escalate", "hold", "balance", "pass_through"):
            yield from (rule(name, target) for target in getattr(self, name))
        yield from (rule("step", target, amount=step) for target, step in self.step.items())
        if restate := self.restate:
            for target, rate in restate.rates.items():
                yield rule("restate", target, amount=rate, past_caps=restate.percents)


@dataclass(frozen=True, kw_only=True, slots=True)
class _RulesByClass:
    classes: Mapping[str, _ClassRules] = field(default_factory=dict)

    def read(self) -> dict[str, Any]:
        return {"rules": tuple(r for code, each in self.classes.items() for r in each.rules(code))}

    @staticmethod
    def write(cap: "PriceCap") -> dict[str, Any]:
        classes: dict[str, dict[str, Any]] = {}
        for rule in cap.rules:
            rules = classes.setdefault(rule.rate_class, {})
            if rule.rule == "step":
                rules.setdefault("step", {})[rule.target] = rule.amount
            elif rule.rule == "restate":
                restate = rules.setdefault("restate", {"percents": rule.past_caps, "from": {}})
                restate["from"][rule.target] = rule.amount
            else:
                rules.setdefault(rule.rule, []).append(rule.target)
        return {"classes": classes}


@dataclass(frozen=True, kw_only=True, slots=True)
class PriceCap:
    """Inflation is typed, or derived from two years of GDP-IPI and of average weekly earnings."""

    inflation: Decimal | None = None
    gdp_ipi_prior: Decimal | None = None
    gdp_ipi_latest: Decimal | None = None
    awe_prior: Decimal | None = None
    awe_latest: Decimal | None = None
    gdp_ipi_weight: Decimal = Decimal(70)
    productivity: Annotated[Decimal, Key(always=True)] = Decimal(0)
    stretch: Annotated[Decimal, Key(always=True)] = Decimal(0)
    bands: Bands = "hold"
    rules: Annotated[tuple[CapRule, ...], Key(spelling=_RulesByClass)] = ()

    def faults(self) -> Faults:
        indexes = "gdp_ipi_prior", "gdp_ipi_latest", "awe_prior", "awe_latest"
        missing = [name for name in indexes if getattr(self, name) is None]
        if self.inflation is not None and len(missing) < len(indexes):
            yield "inflation", "Give inflation or the indexes that it is derived from, not both."
        elif self.inflation is None and len(missing) == len(indexes):
            yield "inflation", NO_INFLATION
        elif self.inflation is None and missing:
            yield missing[0], "Deriving inflation needs all four index values."
        for name in indexes:
            yield from positive(name, getattr(self, name))
        for name in ("inflation", "productivity", "stretch"):
            yield from between(name, getattr(self, name), -100, 100)
        yield from between("gdp_ipi_weight", self.gdp_ipi_weight, 0, 100)


def rule_conflicts(rules: Sequence[CapRule]) -> Iterator[tuple[CapRule, str]]:
    yield from repeated_rules(rules)
    past: dict[str, tuple[Decimal, ...]] = {}
    for rule in (each for each in rules if each.rule == "restate"):
        if past.setdefault(rule.rate_class, rule.past_caps) != rule.past_caps:
            name = f"{rule.code} in class {rule.rate_class}"
            yield rule, f"{name} must have the same past caps as the class's other restated rates."
