"""What the application says of the cost of service, exhibit by exhibit."""

from collections.abc import Iterator

from apps.ratemaking.design.wording import DOES, rules_by_class
from apps.ratemaking.graph.display import in_sentence, listed, words
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService
from apps.ratemaking.methods.cost_of_service.lines import ROUNDED, titled
from apps.ratemaking.methods.wording import Chapter, Wording, evidence, moves, topic
from apps.ratemaking.tariff.placeholders import literal

_DOES = {"set": "Set at a chosen rate", "escalate": "Moved with the class’s revenue", **DOES}


class CostWording(Wording[CostOfService]):
    section = "requirement"
    headlines = "cost/base", "cost/deficiency", "cost/increase"
    results = (
        "cost/(rate_base|return|return_percent|income_tax|service|base|current|deficiency)"
        "|cost/class/[^/]+/(service|target|ratio/proposed)"
    )

    @property
    def _year(self) -> int:
        return self.settings.year or self.filing.effective.year

    def _has(self, key: str) -> bool:
        return key in self.result.figures

    def _more(self, section: str) -> str:
        is_more = any(each.detail for each in self.result.schedules if each.section == section)
        return " The appendix on the study has more detail." * is_more

    def _class(self, code: str) -> str:
        return literal(self.data.rate_class(code).short_name)

    def _gap(self) -> str:
        name = "sufficiency" if self.result["cost/deficiency"] < 0 else "deficiency"
        return f"a revenue {name} of [[cost/deficiency|size]]"

    def requests(self) -> Iterator[str]:
        yield f"approve a rate base of [[cost/rate_base]] for the {self._year} test year"
        equity = [
            f"[[input/cost/capital/{e.name}/cost]]" for e in self.settings.capital if e.equity
        ]
        yield (
            "approve a rate of return on it of [[cost/return_percent]]"
            + ", from the capital structure in the evidence" * bool(self.settings.capital)
            + f" and a return on equity of {listed(equity)}" * bool(equity)
        )
        yield (
            "approve a service revenue requirement of [[cost/service]], of which rates are to "
            "recover [[cost/base]]"
        )
        if self.data.assets:
            yield "approve the depreciation rates in the asset continuity"
        yield "approve the allocation of the revenue requirement to the rate classes"
        for code in (
            each for each in self.settings.ratios if self._has(f"input/cost/ratio/{each}")
        ):
            yield (
                f"set the revenue-to-cost ratio of {self._class(code)} at "
                f"[[input/cost/ratio/{code}]]"
            )
        if self._has("revenue/target/total"):
            yield "approve the design of the rates that meet each class’s revenue target"

    def summary(self) -> Iterator[str]:
        yield (
            f"The cost of serving customers in the {self._year} test year is [[cost/service]], "
            "with a return of [[cost/return_percent]] on a rate base of [[cost/rate_base]]. After "
            "other revenue, rates need to recover [[cost/base]]."
        )
        if self._has("cost/deficiency"):
            yield (
                f"Current rates would bring in [[cost/current]], which leaves {self._gap()}. To "
                f"meet the requirement, distribution revenue must {moves('cost/increase')}."
            )

    def chapters(self) -> Iterator[Chapter]:
        yield from (
            self._rate_base(),
            self._revenue(),
            self._costs(),
            self._capital(),
            self._requirement(),
            self._allocation(),
        )
        if self._has("revenue/target/total"):
            yield self._design()
        if not self.filing.riders:
            yield Chapter(
                "riders",
                ["This application works out no rate rider."],
            )

    def _rate_base(self) -> Chapter:
        own = self.settings
        text = f"The rate base for {self._year} is [[cost/rate_base]]."
        if own.working_capital:
            text += (
                " It includes an allowance for working capital of [[cost/working_capital]], which "
                "is [[input/cost/working_capital]] of operating expenses."
            )
        basis = (
            "the average of their opening and closing balances"
            if own.rate_base == "average"
            else "their closing balances"
        )
        first = "half a year" if own.first_year == "half" else "a full year"
        assets = topic(
            "assets",
            "Asset continuity",
            f"Assets are in rate base at {basis}. Depreciation is straight-line on cost, with "
            f"{first} on each year’s additions and disposals, and stops once an asset is fully "
            "depreciated.",
        )
        prompt = (
            "Describe the capital spending in the test year and since the last case, and why it "
            "is needed."
        )
        return Chapter(
            "rate_base",
            [text + self._more("rate_base"), f"In every exhibit, {in_sentence(ROUNDED)}"],
            [
                *[assets] * bool(self.data.assets),
                evidence("capital-plan", "Capital spending", prompt),
            ],
        )

    def _revenue(self) -> Chapter:
        text = ["Current rates would bring in [[cost/current]] in the test year."] * self._has(
            "cost/current"
        )
        text.append("Other revenue, which rates need not recover, is [[cost/other_revenue]].")
        prompt = (
            "Say how customers, volumes and other revenue were forecast, and how weather was "
            "allowed for."
        )
        return Chapter("current", text, [evidence("forecast", "The forecast", prompt)])

    def _costs(self) -> Chapter:
        names = {
            "expense": "operating expenses",
            "depreciation": "depreciation",
            "tax": "taxes other than income tax",
        }
        parts = [
            f"{name} of [[cost/kind/{kind}]]"
            for kind, name in names.items()
            if self._has(f"cost/kind/{kind}")
        ]
        whole = listed([*parts, "income tax of [[cost/income_tax]]"])
        text = [f"The test year has {whole}.{self._more('costs')}"]
        if following := [
            f"{literal(words(name))} of [[cost/revenue_costs/{name}]], at "
            f"[[input/cost/revenue_costs/{name}]]"
            for name in self.settings.revenue_costs
        ]:
            text.append(
                "Costs that follow revenue are a percentage of the service revenue requirement: "
                f"{'; '.join(following)}."
            )
        tax = topic(
            "income-tax",
            "Income tax",
            "Tax is worked on the return on equity, after adjustments of "
            "[[input/cost/tax/adjustments]]. Grossed up, it is [[cost/tax]].",
        )
        prompt = (
            "Explain the main changes in expenses since the last case. Give the basis of the "
            "depreciation rates, and of any allowance for working capital, adjustment to taxable "
            "income or cost that follows revenue."
        )
        support = evidence("expenses", "Support for the costs", prompt)
        return Chapter("costs", text, [*[tax] * bool(self.settings.tax), support])

    def _capital(self) -> Chapter:
        parts = [
            (
                f"[[input/cost/capital/{e.name}/share]] {literal(titled(e.name).lower())} at "
                f"[[input/cost/capital/{e.name}/cost]]"
            )
            for e in self.settings.capital
        ]
        text = [f"The return is worked on {listed(parts)}."] * bool(parts)
        text.append(
            "The rate of return is [[cost/return_percent]], which is [[cost/return]] on rate base."
        )
        prompt = "Name the source of the capital structure and of each cost of capital."
        return Chapter(
            "capital", text, [evidence("capital", "Support for the cost of capital", prompt)]
        )

    def _requirement(self) -> Chapter:
        text = [
            "The service revenue requirement is [[cost/service]]. Less other revenue, the base "
            "revenue requirement is [[cost/base]]."
        ]
        since = (
            "The base revenue requirement was last approved at [[cost/last_approved]], and is "
            f"to {moves('cost/change')}."
        )
        if not self._has("cost/deficiency"):
            compared = [topic("causes", "What has changed", since)] * self._has("cost/change")
            return Chapter("requirement", text, compared)
        causes = (
            (
                f"{since} Any change in revenue from rates since then counts too: more revenue "
                "offsets more cost."
            )
            if self.settings.last_approved
            else (
                "Current revenue first pays for running the system. The steps below set what is "
                "left against the return and the tax on it."
            )
        )
        return Chapter(
            "requirement",
            [*text, f"Against current revenue, that is {self._gap()}."],
            [topic("causes", "What causes it", causes)],
        )

    def _allocation(self) -> Chapter:
        topics = [
            topic(
                "factors",
                "Allocation factors",
                "An external factor measures the classes. A blend mixes other factors in fixed "
                "parts. An internal factor follows lines that are themselves shared out; where "
                "such factors rest on each other, they are solved together, exactly.",
            ),
            evidence(
                "allocation",
                "Support for the factors",
                "Say how the factors were measured, and what has changed in the method since the "
                "last case.",
            ),
            topic("by-class", "Costs by class", " ".join(self._followers())),
            topic(
                "drivers",
                "Costs by function and driver",
                "Each cost is classed by its function, and by the driver that its factor is given.",
            ),
        ]
        if self._has("cost/target"):
            band = (
                "The band for a ratio is [[input/cost/band/low]] to [[input/cost/band/high]]. "
                * bool(self.settings.band)
            )
            how = (
                "A class with a ratio of its own has the target that gives it. Any others share "
                "the rest of"
                if self.settings.ratios
                else "The classes share"
            )
            topics.append(
                topic(
                    "ratios",
                    "Revenue-to-cost ratios and targets",
                    f"{band}{how} the requirement in proportion to their current revenue.",
                )
            )
        return Chapter(
            "allocation",
            [
                "Each line of the study is shared among the rate classes by its "
                f"allocation factor.{self._more('allocation')}"
            ],
            topics,
        )

    def _followers(self) -> Iterator[str]:
        """How the costs that are no line of the study are shared."""
        own = self.settings
        yield "The return follows each class’s rate base."
        if own.tax:
            yield "So does the income tax that is worked on it."
        if own.working_capital:
            yield "The allowance for working capital follows operating expenses."
        if own.revenue_costs:
            yield "Costs that follow revenue are the same percentage of each class’s requirement."

    def _design(self) -> Chapter:
        prompt = (
            "Say why the fixed and the variable charges move as they do, and how large increases "
            "are eased."
        )
        proof = (
            "The rates are designed to yield [[revenue/target/total]]. They yield "
            "[[revenue/proposed/total]] before they are rounded, and [[revenue/published/total]] "
            "as published. The model has each charge’s quantity, rate and revenue."
        )
        classes = rules_by_class(self.data, self.result, self.settings.rules, _DOES)
        return Chapter(
            "revenue",
            ["\n- ".join(["Each class’s charges move toward its revenue target.", *classes])],
            [
                topic(
                    "unit-costs",
                    "Unit costs",
                    "These are what a customer, a unit of demand and a unit of gas cost to "
                    "serve. They do not set the rates.",
                ),
                evidence("design", "Support for the rate design", prompt),
                topic("applying", "Revenue proof", proof),
            ],
        )

    def notice(self) -> Iterator[str]:
        yield (
            "This filing works out what it costs to build, run and finance the gas system, and how "
            "much of that delivery rates are to recover."
        )
