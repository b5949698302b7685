"""Each year's return against the approved one, and what customers are owed of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from apps.ratemaking.graph.display import brief, listed
from apps.ratemaking.graph.figures import Value, greatest, rounded, total
from apps.ratemaking.ledgers.claims import earnings_before, is_taken_over
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.methods.earnings.inputs import Earnings, EarningsYear
from apps.ratemaking.methods.earnings.refunds import (
    claim_in_books,
    move_account,
    post_sharing,
    refunded,
)
from apps.ratemaking.methods.earnings.wording import EarningsWording
from apps.ratemaking.methods.protocol import Amount, Method, Turn, Worksheet, Yearly
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.result import Result
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class _Year:
    year: int
    roe: Value
    points: Value
    income: Value | None
    equity: Value | None


class EarningsMethod(Method[Earnings]):
    name, record, wording = "earnings", Earnings, EarningsWording
    moves_money = True

    def problems(self, names: Names) -> Iterator[Problem]:
        yield from located(self.ref, self.settings.faults())
        for year in self.settings.years:
            yield from located(self.ref, year.faults())
        yield from names.check("account", self.settings.account, self.ref.at("account"))

    def uses(self) -> Iterator[tuple[str, str]]:
        yield "ledger", self.settings.account
        yield "claim", "earnings_sharing"

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        settings, given = self.settings, w.inputs(self.settings, self.ref, "earnings/")
        if not settings.years:  # the term's first year has yet to end
            given("approved_roe", "Approved return on equity", "%")
            return
        shared = _review(w, settings, given)
        if shared and settings.account:
            sheet.postings.append(move_account(w, settings, shared))
        elif shared:
            sheet.offered["earnings_sharing"] = self._refund(w, shared, given)

    def _refund(self, w: Workings, shared: Value, given: Callable[..., Value]) -> Amount:
        """All that customers are to have had of the term. A rider takes off what orders gave."""
        takes_over = any(r.source == "earnings_sharing" and r.disposes for r in self.filing.riders)
        earlier = [
            each
            for each in earnings_before(w.data, self.filing, w.data.claims)
            if not (takes_over and is_taken_over(w.data, self.filing, each))
        ]
        before = given("refunded", "Shared earnings already refunded", "$")
        recorded = refunded(w, earlier) if earlier else None
        owed = greatest(shared - (greatest(before, recorded) if recorded else before), 0)
        refund = w.name("earnings/refund", owed, "Shared earnings to refund")
        return Amount(-total([refund, recorded]), "customers' share of earnings")

    def approve(self, result: Result, effects: Effects) -> None:
        if self.settings.account and "earnings/shared" in result.figures:
            post_sharing(self.filing, self.settings, result, effects)

    def claims_in(self, books: AreaData, filed: Callable[[], Result | None]) -> Iterator[Claim]:
        if self.settings.account and self.settings.years:
            yield from claim_in_books(self.filing, self.settings, books)

    def yearly(self, data: AreaData) -> Iterator[Yearly]:
        for year in self.settings.years[-1:]:
            yield Yearly(self.ref, "The latest year of earnings", str(year.year))
        if not self.settings.years:
            yield Yearly(self.ref, "The latest year of earnings", "none")

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> Earnings:
        notes.append("Add the latest year to the earnings.")
        return self.settings

    def turned(self, turn: Turn, data: AreaData, notes: list[str]) -> Earnings | None:
        """A rate case reports the last of one term's years, and starts the next term's count."""
        if turn.kind == "cost_of_service":
            return super().turned(turn, data, notes)
        if turn.roe is None:
            return None
        fresh = Earnings(approved_roe=turn.roe)
        if last := self.settings:
            return replace(
                fresh,
                off_ramp_points=last.off_ramp_points,
                sharing_points=last.sharing_points,
                share=last.share,
            )
        return fresh


def _review(w: Workings, settings: Earnings, given: Callable[..., Value]) -> Value | None:
    """Test the off-ramp. Returns what is shared, if every year has its income and equity."""
    approved = given("approved_roe", "Approved return on equity", "%")
    band = given("off_ramp_points", "Off-ramp dead band", "basis points")
    years = [_year(w, each, approved) for each in settings.years]

    latest = years[-1]
    tripped = abs(latest.points.number) > band.number
    verdict = (
        f"The {latest.year} return on equity is {brief(abs(latest.points.number))} basis points "
        f"{'below' if latest.points.number < 0 else 'above'} the approved one, "
        f"{'outside' if tripped else 'within'} the dead band of {brief(band.number)}."
    )
    if tripped:
        w.warn("off-ramp", verdict, w.filing.ref("earnings"))
    can_share = all(each.income and each.equity for each in years)
    if not can_share:
        _check_nothing_is_shared(w, settings, years)
    w.show(
        "incentive",
        "Earnings off-ramp",
        (
            "Year",
            "Return on equity",
            "Approved",
            "Difference (basis points)",
            "Dead band (basis points)",
        ),
        [row(str(each.year), each.roe, approved, each.points, band) for each in years],
        remarks=[verdict],
        topic="earnings",
    )
    return _share(w, given, years, approved) if can_share else None


def _check_nothing_is_shared(w: Workings, settings: Earnings, years: list[_Year]) -> None:
    """Sharing is cumulative, so one year without its income and equity stops all of it."""
    lacking = listed(str(each.year) for each in years if not each.equity)
    ref, need = w.filing.ref("earnings"), f"the net income and equity of {lacking}"
    above = [each for each in years if each.points.number > settings.sharing_points]
    if above and settings.share:
        message = (
            f"The {above[-1].year} return is above the sharing threshold, so customers may be owed "
            f"part of it. To work that out, give {need}, or a share of 0 if the plan has no "
            "sharing."
        )
        # Returns alone may be given only for the off-ramp, by a utility that shares nothing.
        is_sharing = settings.account or any(each.equity for each in years)
        (w.error if is_sharing else w.warn)("unclaimed", message, ref)
    elif settings.account or settings.refunded or any(each.equity for each in years):
        w.warn("unclaimed", f"Earnings sharing is not worked out, since it needs {need}.", ref)


def _year(w: Workings, year: EarningsYear, approved: Value) -> _Year:
    key = f"earnings/{year.year}"

    def given(field: str, label: str, unit: str) -> Value | None:
        number, ref = getattr(year, field), w.filing.ref("earnings", field, str(year.year))
        if number is None:
            return None
        return w.given(f"{key}/{field}", number, f"{year.year} {label}", unit, ref)

    income, equity = given("net_income", "net income", "$"), given("equity", "equity", "$")
    earned = income * 100 / equity if income and equity else given("actual_roe", "return", "%")
    roe = w.name(f"{key}/roe", total([earned]), f"{year.year} return on equity", "%")
    if (typed := year.actual_roe) is not None and income:
        places = max(-int(typed.as_tuple().exponent), 0)
        if rounded(roe.number, places) != typed:
            message = (
                f"The {year.year} return is given as {typed}%, but its net income and equity make "
                f"it {rounded(roe.number, max(places, 2))}%. Correct one, or clear the return."
            )
            w.error("disagree", message, w.filing.ref("earnings", "actual_roe", str(year.year)))
    label = f"{year.year} return above approved"
    points = w.name(f"{key}/points", (roe - approved) * 100, label, "basis points")
    return _Year(year.year, roe, points, income, equity)


def _share(w: Workings, given: Callable[..., Value], years: list[_Year], approved: Value) -> Value:
    """Customers get their share of cumulative earnings above the threshold, never a charge."""
    points = given("sharing_points", "Sharing dead band", "basis points")
    share = given("share", "Customers' share of earnings", "%")
    threshold = w.name("earnings/threshold", approved + points / 100, "Sharing threshold", "%")

    rows = []
    amounts: list[Value] = []
    for count, each in enumerate(years, 1):
        key, name = f"earnings/{each.year}", f"To {each.year}"
        income = total(year.income for year in years[:count])
        equity = total(year.equity for year in years[:count])
        roe = w.name(f"{key}/cumulative_roe", income * 100 / equity, f"{name}: return", "%")
        excess = greatest(income - equity * threshold / 100, 0)
        shared = w.name(f"{key}/shared", excess * share / 100, f"{name}: owed to customers")
        movement = shared - amounts[-1] if amounts else shared
        entry = w.name(f"{key}/entry", movement, f"{each.year} entry to the sharing account")
        amounts.append(shared)
        rows.append(row(str(each.year), each.income, each.equity, roe, threshold, entry, shared))
    w.show(
        "incentive",
        "Earnings sharing ($)",
        (
            *("Year", "Net income", "Equity", "Cumulative return", "Threshold"),
            *("Entry", "Owed to customers"),
        ),
        rows,
        topic="earnings",
    )
    return w.name("earnings/shared", amounts[-1], "Earnings owed to customers")
