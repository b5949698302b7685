"""Capital spending beyond what rates already pay for."""

from collections.abc import Iterator

from apps.ratemaking.graph.figures import Value, at_least, greatest, least, total
from apps.ratemaking.methods.claims.inputs import IncrementalCapital
from apps.ratemaking.methods.claims.wording import CapitalWording
from apps.ratemaking.methods.protocol import Amount, Method, Worksheet
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.workings import Workings

CAPITAL_RETURN_POINTS = 300


class CapitalMethod(Method[IncrementalCapital]):
    name, record, wording = "incremental_capital", IncrementalCapital, CapitalWording

    def problems(self, names: Names) -> Iterator[Problem]:
        return located(self.ref, self.settings.faults())

    def uses(self) -> Iterator[tuple[str, str]]:
        yield "claim", self.name

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        recovery = _assess(w, self.settings)
        sheet.offered[self.name] = Amount(recovery, "the recovery on eligible incremental capital")
        for rider in self.filing.riders:
            if rider.source == self.name and not recovery.number:
                message = f"{rider.label} recovers incremental capital, and none is eligible."
                w.error("not-eligible", message, w.filing.ref("riders", rider.code).at("source"))


def _assess(w: Workings, settings: IncrementalCapital) -> Value:
    """The budget above the threshold, up to the projects' cost. Returns a rider's amount."""
    ref = w.filing.ref("incremental_capital")
    given = w.inputs(settings, ref, "capital/")
    budget = given("budget", "Capital budget")
    threshold = given("threshold", "Materiality threshold")
    room = w.name("capital/room", greatest(budget - threshold, 0), "Budget above the threshold")
    projects = [
        w.given(f"capital/project/{number}", cost, name, "$", ref.at("projects"))
        for number, (name, cost) in enumerate(settings.projects.items(), 1)
    ]
    listed_cost = w.name("capital/projects", total(projects), "Listed projects")
    rows = [*map(w.line, (budget, threshold)), w.line(room, "subtotal")]
    rows += [*(listed := list(map(w.line, projects))), w.line(listed_cost, "subtotal", listed)]

    eligible = least(room, listed_cost)
    earnings = w.filing.earnings
    years = earnings.years if earnings else ()
    if years and (points := w.get(f"earnings/{years[-1].year}/points")):
        label = f"Return at most {CAPITAL_RETURN_POINTS} basis points above approved"
        test = w.name("capital/return_test", at_least(CAPITAL_RETURN_POINTS, points), label, "test")
        rows.append(w.line(test))
        eligible *= test
    else:
        lacking = (
            "the latest year to the filing's earnings" if earnings else "the filing's earnings"
        )
        message = f"Incremental capital depends on the return on equity. Add {lacking}."
        w.warn("return-untested", message, w.filing.ref("earnings") if earnings else ref)
    eligible = w.name("capital/eligible", eligible, "Eligible amount")
    percent = given("recovery_percent", "Share that a rider recovers", "%")
    recovery = w.name("capital/recovery", eligible * percent / 100, "Amount for a rider")
    rows += [w.line(eligible, "total"), w.line(percent), w.line(recovery, "subtotal")]
    w.show(
        "incentive",
        "Incremental capital ($)",
        ("", "Value"),
        rows,
        summed=["Value"],
        topic="capital",
    )
    return recovery
