"""The cost of service's part in a filing."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from apps.ratemaking.methods.cost_of_service.allocation import allocate
from apps.ratemaking.methods.cost_of_service.assets import asset_lines
from apps.ratemaking.methods.cost_of_service.carrying import carried_over, to_confirm
from apps.ratemaking.methods.cost_of_service.deficiency import compare_with_revenue
from apps.ratemaking.methods.cost_of_service.factors import Allocators
from apps.ratemaking.methods.cost_of_service.inputs import (
    CAUSES,
    CostOfService,
    DesignRule,
    blend_faults,
    capital_faults,
    revenue_cost_faults,
)
from apps.ratemaking.methods.cost_of_service.lines import stated_lines
from apps.ratemaking.methods.cost_of_service.rates import RateDesign
from apps.ratemaking.methods.cost_of_service.requirement import work_out
from apps.ratemaking.methods.cost_of_service.targets import Targets
from apps.ratemaking.methods.cost_of_service.unit_costs import show_drivers, show_functions
from apps.ratemaking.methods.cost_of_service.wording import CostWording
from apps.ratemaking.methods.protocol import Footing, Method, Turn, Worksheet, Yearly
from apps.ratemaking.problems import Problem, Ref, unknown
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.charge_rules import repeated_rules
from apps.ratemaking.records.filing import ONE_OR_THE_OTHER
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.rules import between, positive
from apps.ratemaking.records.tax import tax_brackets
from apps.ratemaking.workings import Workings


class CostOfServiceMethod(Method[CostOfService]):
    name, record, wording = "cost_of_service", CostOfService, CostWording

    def tidied(self, rank: Callable[[str], int]) -> CostOfService:
        own = self.settings
        return replace(
            own,
            rules=tuple(sorted(own.rules, key=lambda rule: (rank(rule.rate_class), rule.target))),
            ratios={code: own.ratios[code] for code in sorted(own.ratios, key=rank)},
            last_approved=dict(sorted(own.last_approved.items())),
        )

    def problems(self, names: Names) -> Iterator[Problem]:
        own, ref = self.settings, self.ref
        if self.filing.price_cap:
            yield Problem(ref, ONE_OR_THE_OTHER)
        yield from located(ref, own.faults())
        for each in own.capital:
            yield from located(ref.inside("capital", each.name), each.faults())
        yield from located(
            ref,
            capital_faults(
                own.capital, has_return=own.return_percent is not None, has_tax=bool(own.tax)
            ),
        )
        if own.tax:
            yield from located(ref.inside("tax"), between("federal", own.tax.federal, 0, 100))
            yield from located(ref.inside("tax"), tax_brackets(own.tax.provincial))
        yield from located(ref, revenue_cost_faults(own.revenue_costs))
        for blend, parts in own.blends.items():
            yield from located(ref.inside("blends", blend), blend_faults(blend, parts))
        for cause in (each for each in own.last_approved if each not in CAUSES):
            yield Problem(
                ref.inside("last_approved", cause),
                unknown("part of the requirement", cause, CAUSES),
            )
        for code in dict.fromkeys([*own.ratios, *(rule.rate_class for rule in own.rules)]):
            yield from names.check("class", code, ref.inside("classes", code))
            yield from located(ref.inside("classes", code), positive("ratio", own.ratios.get(code)))
        faults = [(rule, message) for rule in own.rules for _, message in rule.faults()]
        for rule, message in (*faults, *repeated_rules(own.rules)):
            yield Problem(rule.ref_in(self.filing.docket), message)

    def unfinished(self, names: Names) -> Iterator[Problem]:
        own = self.settings
        if not names.has("study", own.study):
            yield Problem(
                self.ref.at("study"),
                f'The study "{own.study}" has no costs or assets yet.',
                Ref("costs", (own.study,)),
            )
        if own.return_percent is None and not own.capital:
            yield Problem(
                self.ref.at("return_percent"), "Give the capital structure, or the rate of return."
            )
        if own.rules and not self.filing.determinants:
            yield Problem(
                self.filing.ref().at("determinants"),
                "Designing rates needs the test year’s billing determinants.",
            )

    def uses(self) -> Iterator[tuple[str, str]]:
        yield "study", self.settings.study

    def labels(self) -> Iterator[tuple[str, str]]:
        return (
            ("factor", name)
            for blend, parts in self.settings.blends.items()
            for name in (blend, *parts)
        )

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        own, usages = self.settings, sheet.usages.get(self.filing.determinants, ())
        lines = [*asset_lines(w, own, own.year or self.filing.effective.year), *stated_lines(w)]
        design = RateDesign(w, own, sheet, usages)
        allocators = Allocators(w, own, lines, usages, design.at_tariff)
        needed = work_out(w, own, lines)
        current = compare_with_revenue(w, own, needed, lines, design.at_tariff)

        factors = allocators.work_out()
        classes = [
            c.code
            for c in w.data.classes
            if c.code in factors.classes or c.code in design.at_tariff
        ]
        costs = allocate(w, lines, factors, needed, classes)
        show_functions(w, lines, needed)
        show_drivers(w, lines, factors, needed, classes, usages)
        design.meet(Targets(w, own, costs, design.at_tariff, needed.base, current), costs)

    def footing(self, data: AreaData) -> Footing:
        rules = self.settings.rules
        return Footing(exempt={(r.rate_class, r.code) for r in rules if r.rule == "pass_through"})

    def yearly(self, data: AreaData) -> Iterator[Yearly]:
        return to_confirm(self.settings, self.ref)

    def approved_roe(self) -> Decimal | None:
        equity = [each for each in self.settings.capital if each.equity and each.share]
        if len(equity) < 2:
            return equity[0].cost if equity else None
        return round(
            sum(e.share * e.cost for e in equity) / Decimal(sum(e.share for e in equity)), 4
        )

    def turned(self, turn: Turn, data: AreaData, notes: list[str]) -> CostOfService | None:
        if turn.kind != self.name:
            return None
        rules = (
            DesignRule(rate_class=rate_class, code=code, rule=rule)
            for rate_class, code, rule in turn.plain_rules
        )
        return replace(carried_over(turn), rules=tuple(rules))
