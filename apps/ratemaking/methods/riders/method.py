"""The riders' part in a filing."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from apps.ratemaking.dates import Month, next_year
from apps.ratemaking.design.delay import classes_to_make_up
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.outstanding import open_vintages
from apps.ratemaking.ledgers.vintages import first_months
from apps.ratemaking.methods.protocol import Method, Reminder, Turn, Worksheet
from apps.ratemaking.methods.riders.accounts import (
    missing_balances,
    with_waiting_apart,
)
from apps.ratemaking.methods.riders.amounts import RiderAmounts
from apps.ratemaking.methods.riders.approval import approve_riders, moved_claims, rivals
from apps.ratemaking.methods.riders.checks import check_balances, check_claims, check_rescinded
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.riders.rates import RiderCalculation
from apps.ratemaking.methods.riders.recorded import claims_in_books
from apps.ratemaking.methods.riders.wording import RiderWording
from apps.ratemaking.problems import Problem, Ref, refusal
from apps.ratemaking.records.accounts import entry_to_add
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.rules import between
from apps.ratemaking.result import Result, VintageTaken
from apps.ratemaking.workings import Workings


class RiderMethod(Method[tuple[Rider, ...]]):
    name, record, wording = "riders", Rider, RiderWording
    needs_determinants = moves_money = True

    def tidied(self, rank: Callable[[str], int]) -> tuple[Rider, ...]:
        return tuple(
            replace(r, classes=tuple(sorted(set(r.classes), key=rank))) for r in self.settings
        )

    def problems(self, names: Names) -> Iterator[Problem]:
        for rider in self.settings:
            yield from _problems(rider, names, self.ref.inside(rider.code))

    def unfinished(self, names: Names) -> Iterator[Problem]:
        for rider in self.settings:
            ref = self.ref.inside(rider.code)
            yield from names.check("approved rider", rider.residual_of, ref.at("residual_of"))
            yield from located(ref, rider.claim_faults(self.filing))

    def lacking(self, data: AreaData) -> Iterator[Problem]:
        return missing_balances(data, self.filing)

    def readied(self, data: AreaData) -> Filing:
        return with_waiting_apart(data, self.filing)

    def uses(self) -> Iterator[tuple[str, str]]:
        for rider in self.settings:
            yield "ledger", rider.account
            yield "account", rider.record_in
            yield "approved rider", rider.residual_of
            yield "profile", rider.shape
            yield "rider code", rider.code
            yield "claim", rider.source

    def labels(self) -> Iterator[tuple[str, str]]:
        return (("explanation", rider.code) for rider in self.settings)

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        amounts = RiderAmounts(w, sheet)
        for rider in self.settings:
            RiderCalculation(w, rider, sheet, amounts)
        check_claims(w, amounts.matches, sheet.replaced)
        check_balances(w)
        check_rescinded(w)

    def conflicts(self, result: Result, then: AreaData, now: AreaData) -> Iterator[str]:
        yield from rivals(self.filing, then, now)
        yield from moved_claims(self.filing, result, then, now)

    def approve(self, result: Result, effects: Effects) -> None:
        approve_riders(self.filing, result, effects)

    def claims_in(self, books: AreaData, filed: Callable[[], Result | None]) -> Iterator[Claim]:
        return claims_in_books(self.filing, books, filed)

    def disposes(self) -> Iterator[VintageTaken]:
        for rider in self.settings:
            is_left_out = rider.waits and self.filing.status != "draft"
            if rider.disposes and not is_left_out and (month := rider.interest_through):
                for year in rider.vintages:
                    yield VintageTaken(account=rider.account, vintage=year, month=month)

    def made_up(self, data: AreaData) -> tuple[Rider, ...]:
        filing = self.filing
        if any(rider.source == "foregone_revenue" for rider in self.settings):
            return self.settings
        if not (classes := classes_to_make_up(data, filing)):
            raise refusal(None, "The filing changes no delivery rate, so it forgoes no revenue.")
        taken = {*(c.code for c in data.charges), *(each.code for each in self.settings)}
        codes = (f"true_up_{filing.effective.year}{f'_{n}' * (n > 1)}" for n in count(1))
        rider = Rider(
            code=next(code for code in codes if code not in taken),
            label=f"{filing.effective.year} rate adjustment rider",
            source="foregone_revenue",
            classes=tuple(classes),
            shape=next((bill.profile for bill in filing.bills if bill.profile), ""),
            recover_by="month",
        )
        return (*self.settings, rider)

    def reminders(self, data: AreaData) -> Iterator[Reminder]:
        """A rider that takes an older vintage does not wait, so the usual one is asked for."""
        year = self.filing.effective.year - 2
        for code in dict.fromkeys(each.account for each in self.settings if each.account):
            if max(first_months(data, code), default=year) < year:
                text = f"The {data.account(code).name} has no entries for {year}."
                yield Reminder(
                    f"entries/{code}/{year}", text, entry_to_add(code, Month(year, 12), year)
                )

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> tuple[Rider, ...]:
        """An account's rider takes every open vintage that is due by then, or waits for one."""
        filing, riders = self.filing, []
        # A filing that is still pending will take its own.
        is_pending = filing.status in ("draft", "filed")
        claimed = {(each.account, each.vintage) for each in self.disposes() if is_pending}
        for rider in self.settings if turn.months == 12 else ():
            code = next_year(rider.code)
            rolled = replace(
                rider,
                code=f"{code}_next" if code == rider.code else code,
                label=next_year(rider.label),
                classes=_next_classes(rider, turn),
                starts=None,
                disallowed=None,
                volumes={},
                period_volumes={},
            )
            why = "it was for this filing alone"
            if rider.interest_through:
                through, last = rider.interest_through + 12, max(rider.vintages) + 1
                is_sharing = filing.earnings and filing.earnings.account == rider.account
                due = tuple(
                    each.year
                    for each in open_vintages(data, data.account(rider.account), through)
                    if each.year <= last
                    and (rider.account, each.year) not in claimed
                    and not (is_sharing and each.owed > 0)
                )
                is_unentered = last not in first_months(data, rider.account)
                waits = is_unentered and not (due or is_sharing or (rider.account, last) in claimed)
                due = (last,) if waits else due
                claimed |= {(rider.account, year) for year in due}
                rolled = replace(rolled, vintages=due, interest_through=through, waits=waits)
                why = f"its account has no {last} vintage to take"
            if not rolled.classes:
                why = "its classes are closed"
            if rolled.classes and (rolled.vintages or rider.source == "shared_tax"):
                riders.append(rolled)
                notes += (
                    f"{rolled.label} was for every class, so it now covers "
                    f"{data.rate_class(each).short_name}."
                    for each in rolled.classes
                    if each not in rider.classes
                )
            else:
                notes.append(f"{rider.label} is not carried: {why}.")
        return tuple(riders)

    def turned(self, turn: Turn, data: AreaData, notes: list[str]) -> tuple[Rider, ...]:
        """A rate case puts the whole of the tax into rates again, so none is shared."""
        kept = tuple(each for each in self.settings if each.source != "shared_tax")
        return type(self)(replace(self.filing, riders=kept)).following(turn, data, notes)


def _next_classes(rider: Rider, turn: Turn) -> tuple[str, ...]:
    """Without those that have closed. A rider that was for every class takes in the new ones."""
    others = {*turn.classes} - {*turn.new_classes}
    joins = turn.new_classes if others and others <= {*rider.classes} else ()
    return tuple(each for each in turn.classes if each in rider.classes or each in joins)


def _problems(rider: Rider, names: Names, ref: Ref) -> Iterator[Problem]:
    yield from located(ref, rider.faults())
    if not rider.classes:
        yield Problem(ref.at("classes"), f"{rider.label} needs at least one class.")
    for code in rider.classes:
        yield from names.check("class", code, ref.at("classes"))
    yield from names.check("account", rider.account, ref.at("account"))
    yield from names.check("profile", rider.shape, ref.at("shape"))
    yield from names.check("account", rider.record_in, ref.at("record_in"))
    for field in ("volumes", "period_volumes"):
        for code, volume in getattr(rider, field).items():
            yield from located(ref, between(field, volume, 0))
            if code not in rider.classes:
                yield Problem(ref.at(field), f"{rider.label} does not apply to class {code}.")
    if rider.period_volumes and rider.recover_by != "volume":
        message = f"{rider.label} is not recovered by volume, so it has no period volumes."
        yield Problem(ref.at("period_volumes"), message)
