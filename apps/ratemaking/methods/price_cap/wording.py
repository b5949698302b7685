"""What the application says of the price cap."""

from collections.abc import Iterator

from apps.ratemaking.design.wording import DOES, charges_named, rules_by_class
from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods.price_cap.inputs import CapRule, PriceCap
from apps.ratemaking.methods.wording import Topic, Wording, evidence, topic
from apps.ratemaking.tariff.naming import classes_named
from apps.ratemaking.tariff.placeholders import literal

_DOES = {"restate": "Restated", "escalate": "Escalated by the cap", **DOES}


class PriceCapWording(Wording[PriceCap]):
    section = "revenue"
    headlines = "price_cap/percent", "revenue/published/total"
    results = "price_cap/percent|revenue/(target|proposed|published)/.*"

    def _rules(self, rule: str) -> list[CapRule]:
        """Of the classes that are still open."""
        rules = (each for each in self.settings.rules if each.rule == rule)
        return [r for r in rules if f"revenue/target/{r.rate_class}" in self.result.figures]

    def _classes(self, rule: str) -> str:
        codes = list(dict.fromkeys(each.rate_class for each in self._rules(rule)))
        return literal(classes_named(self.data, codes))

    def _step(self, rule: CapRule) -> str:
        name = literal(self.data.rate_class(rule.rate_class).short_name)
        verb = "lower" if rule.amount and rule.amount < 0 else "raise"
        step = f"[[input/step/{rule.rate_class}/{rule.target}|size]]"
        charges = listed(charges_named(self.data, self.result, [rule]))
        return f"{verb} the {charges} of {name} by {step}"

    def requests(self) -> Iterator[str]:
        yield "adjust distribution rates under a price cap of [[price_cap/percent]]"
        yield from map(self._step, self._rules("step"))
        if classes := self._classes("balance"):
            yield f"set the charges of {classes} so that class revenue moves by the cap"
        if classes := self._classes("restate"):
            yield (
                f"restate the rates of {classes} from their earlier rates under each year’s price "
                "cap, in place of escalating the current ones"
            )
        if self.settings.bands == "escalate":
            yield "escalate the floors and ceilings of negotiated rates by the cap"

    def summary(self) -> Iterator[str]:
        yield (
            "Under a price cap of [[price_cap/percent]], yearly revenue from the charges in "
            "the revenue proof goes from [[revenue/current/total]] to [[revenue/proposed/total]]."
        )
        if classes := self._classes("restate"):
            yield (
                f"The rates of {classes} are restated. They are worked again from earlier rates "
                "under each year’s cap, and do not simply grow from today’s."
            )

    def paragraphs(self) -> Iterator[str]:
        inflation = "price_cap/inflation" if self.settings.inflation is None else "input/inflation"
        yield (
            f"The price cap is inflation of [[{inflation}]], less a productivity factor of "
            "[[input/productivity]] and a stretch factor of [[input/stretch]]. That gives "
            "[[price_cap/percent]]."
        )
        if self.settings.inflation is None:
            yield (
                "Inflation weights the yearly change in the gross domestic product implicit price "
                "index (GDP-IPI) at [[input/gdp_ipi_weight]], and that in average weekly earnings "
                "at the rest."
            )

    def topics(self) -> Iterator[Topic]:
        yield Topic(
            "plan",
            "The approved plan",
            prompt="Name the decision that approved the incentive plan, its term, and where it "
            "sets the productivity and stretch factors.",
        )
        yield evidence(
            "inflation",
            "Source of the inflation factor",
            "Say who published the inflation factor or its indexes, when, and for which year.",
        )
        yield topic(
            "applying",
            "How the cap is applied",
            "Each class’s revenue target is its current revenue moved by the cap. Its charges "
            "move as follows:\n- "
            + "\n- ".join(rules_by_class(self.data, self.result, self.settings.rules, _DOES)),
            "The floors and ceilings of negotiated rates follow the cap. "
            * (self.settings.bands == "escalate")
            + "The model applies the cap to no other charge.",
            "The targets come to [[revenue/target/total]]. The new rates yield "
            "[[revenue/proposed/total]] before they are rounded, and [[revenue/published/total]] "
            "as published. The model has each charge’s quantity, rate and revenue.",
        )
        if self._rules("restate"):
            yield evidence(
                "restatement",
                "Why rates are restated",
                "Say what the plan required, what was done instead and in which proceedings, and "
                "whether any past amount is to be recovered or refunded.",
            )
            yield topic("restated", "The restated rates", *self._restated())

    def _restated(self) -> Iterator[str]:
        yield (
            "The tables carry each earlier rate forward under every year’s cap. Beneath that they "
            "show what was approved, and what escalating the current rate would give."
        )
        effects = []
        for code in dict.fromkeys(each.rate_class for each in self._rules("restate")):
            key = f"revenue/over_target/{code}"
            name = literal(self.data.rate_class(code).short_name)
            effects.append(
                f"[[{key}|size]] {'more' if self.result[key] > 0 else 'less'} from {name}"
            )
        yield f"Against the targets, the proposed rates yield {listed(effects)} in a year."
