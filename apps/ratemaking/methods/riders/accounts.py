"""A rider that takes an account's balance: exactly what leaves the account, and what does not."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars, listed
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.ledgers.continuity import Balances, missing_interest
from apps.ratemaking.ledgers.effects import riders_of
from apps.ratemaking.ledgers.outstanding import OpenVintage
from apps.ratemaking.ledgers.schedules import show_variances
from apps.ratemaking.ledgers.vintages import first_months, roll_account, standing, takings
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.earlier import take_over
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.riders.wording import topic_of
from apps.ratemaking.problems import CaseError, Problem, refusal
from apps.ratemaking.records.accounts import Account, LedgerEntry, Variance, entry_to_add, order_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import VintageTaken
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings


def taken_over(filing: Filing, account: Account, taken: Iterable[LedgerEntry]) -> dict[str, Rider]:
    """The final rider that takes over each interim disposal, by that one's name in the ledger."""
    found: dict[str, Rider] = {}
    taken = list(taken)
    moved = {each.rider for each in taken if each.kind == "moved"}  # that stays in its new account
    interim = (e for e in taken if order_of(e.rider) in filing.finalizes and e.rider not in moved)
    for entry in interim:
        for rider in filing.riders:
            if rider.disposes and rider.account == account.code and entry.arose in rider.vintages:
                found.setdefault(entry.rider, rider)
    return found


def _not_entered(
    filing: Filing, rider: Rider, account: Account, year: int, through: Month
) -> Problem:
    message = (
        f"{rider.label} takes the {year} vintage of the {account.name}, which has no entries by "
        f"the end of {through.name}."
    )
    entry = entry_to_add(account.code, min(Month(year, 12), through), year)
    return Problem(filing.ref("riders", rider.code).at("vintages"), message, entry)


def unentered(data: AreaData, rider: Rider) -> list[int]:
    """Those of a rider's vintages that have no entries by the month that it takes them in."""
    begins, through = first_months(data, rider.account), rider.interest_through
    if through is None:
        return []
    return [year for year in rider.vintages if year not in begins or begins[year] > through]


def with_waiting_apart(data: AreaData, filing: Filing) -> Filing:
    """A rider waits until its balance is entered, or for good if the filing went in without it."""
    if not any(each.waits for each in filing.riders):
        return filing
    is_draft = filing.status == "draft"
    waiting = [r for r in filing.riders if r.waits and (not is_draft or unentered(data, r))]
    ready = (replace(each, waits=False) for each in filing.riders if each not in waiting)
    return replace(filing, riders=tuple(ready), waiting=(*filing.waiting, *waiting))


def missing_balances(data: AreaData, filing: Filing) -> Iterator[Problem]:
    for rider in filing.riders:
        if not (through := rider.interest_through):
            continue
        account = data.account(rider.account)
        for year in unentered(data, rider):
            yield _not_entered(filing, rider, account, year, through)
        begins = first_months(data, account.code)
        first = min((begins[year] for year in rider.vintages if year in begins), default=through)
        if account.interest and first < through:
            yield from missing_interest(data, first + 1)


class RiderAccount:
    """One account, rolled once for all of a filing's riders that take from it."""

    def __init__(self, w: Workings, code: str, sheet: Worksheet) -> None:
        self._w, self._sheet, self._account = w, sheet, w.data.account(code)
        riders = [each for each in w.filing.riders if each.account == code]
        taken = standing(takings(w.data, self._account))
        self._taken_over = taken_over(w.filing, self._account, taken)
        self._taken = [each for each in taken if each.rider not in self._taken_over]
        self._shown: set[int] = set()
        self._rivals: dict[int, str] = {}
        through = max(each.interest_through for each in riders if each.interest_through)
        # A whole disposal is the end of its vintage.
        whole = {each.arose for each in self._taken if each.is_whole}
        ends = [each for each in self._account.disposals if each.vintage in whole]
        exact = [each for each in self._taken if not each.is_whole]
        self._vintages = roll_account(w, self._account, through, exact, ends)
        for end in ends:
            self._warn_of_later_entries(
                end.vintage, end.order, end.month, "Move it to a later vintage."
            )
        sheet.replaced += self._taken_over

        years = {year for each in riders for year in each.vintages}
        for year, months in self._vintages.items():
            left, is_due = months[-1].left, year < max(years) or year <= w.filing.effective.year - 2
            if (
                is_due
                and year not in years | whole
                and rounded(left.balance.number, 2)
                and not self._taken_after(year, through)
            ):
                vintage = OpenVintage(self._account, year, left.balance.number * self._account.sign)
                w.warn(
                    "left-open",
                    f"No rider takes {vintage}.",
                    w.filing.ref("riders", riders[0].code).at("vintages"),
                )

    def _taken_after(self, year: int, month: Month) -> bool:
        return any(each.arose == year and each.month > month for each in self._taken)

    def amount(self, rider: Rider) -> Amount:
        w, account, through = self._w, self._account, rider.interest_through
        assert through is not None
        balances = {year: self._balances(rider, year, through) for year in rider.vintages}
        origin = (
            f"the {listed(map(str, rider.vintages))} balance of the {account.name}, "
            f"with interest to the end of {through.name}"
        )
        self._show(rider, balances)
        refused = self._disallowed(rider, balances) if rider.disallowed else {}
        if refused:
            origin += (
                f", less {dollars(rider.disallowed or Decimal(0))} disallowed and its interest"
            )
            balances = {
                year: self._allowed(rider, year, each, refused[year])
                for year, each in balances.items()
            }
        for year, each in balances.items():
            if rider.disposes and self._rivals.setdefault(year, rider.code) == rider.code:
                key = each.balance.key.removesuffix("/balance")
                taken = VintageTaken(account=account.code, vintage=year, month=through)
                self._sheet.disposals.append(
                    replace(
                        taken,
                        part_key="" if key == taken.key else key,
                        disallowed_key=refused[year].balance.key.removesuffix("/balance")
                        if refused
                        else "",
                    )
                )
        owed = total(each.balance for each in balances.values())
        amount = Amount(owed if account.positive == "debit" else -owed, origin)
        for name in (name for name, heir in self._taken_over.items() if heir is rider):
            for earlier in riders_of(w.data, account.code, name):
                amount = take_over(w, self._sheet, rider, amount, earlier)
            if not riders_of(w.data, account.code, name):
                message = (
                    f"{rider.label} takes over from {order_of(name)}, which has no rider "
                    f"recoveries on record for the {account.name}. Enter them and what was billed."
                )
                w.error(
                    "disposed-twice", message, w.filing.ref("riders", rider.code).at("vintages")
                )
        return amount

    def _show(self, rider: Rider, balances: Mapping[int, Balances]) -> None:
        account, through = self._account, rider.interest_through
        assert through is not None
        for year in sorted(balances.keys() - self._shown):
            show_variances(self._w, account, year)
        self._shown |= set(balances)
        self._w.show(
            "riders",
            f"{account.name}: balance at the end of {through.name} ($)",
            ("Arising in", "Principal", "Interest", "Balance"),
            [row(str(year), *each) for year, each in balances.items()],
            [f"A positive balance is owed {'by' if account.sign > 0 else 'to'} customers."],
            topic=topic_of(rider),
            across=[Across("Balance", ["Principal", "Interest"])],
        )

    def _balances(self, rider: Rider, year: int, through: Month) -> Balances:
        w, account = self._w, self._account
        ref, what = (
            w.filing.ref("riders", rider.code).at("vintages"),
            f"the {year} vintage of the {account.name}",
        )
        months = [each for each in self._vintages.get(year, ()) if each.month <= through]
        if not months:
            raise CaseError([_not_entered(w.filing, rider, account, year, through)])
        left, earlier = months[-1].left, [e for e in self._taken if e.arose == year]
        rival = f"the rider {self._rivals[year]}" if year in self._rivals else ""
        if earlier and (earlier[0].is_whole or left.are_nil or self._taken_after(year, through)):
            rival = order_of(earlier[-1].rider) or "a write-off"
        if rival:
            message = f"{rider.label} takes {what}, which {rival} has already disposed of."
            w.error("disposed-twice", message, ref)
        elif rider.disposes:
            self._warn_of_later_entries(
                year, w.filing.docket, through, "It stays open for a later rider."
            )
        return left

    def _warn_of_later_entries(self, year: int, order: str, through: Month, advice: str) -> None:
        data, account = self._w.data, self._account
        activity: list[LedgerEntry | Variance] = [
            e for e in data.ledger if e.arose == year and not e.kind
        ]
        activity += [each for each in data.variances if each.month.year == year]
        for late in (
            each for each in activity if each.account == account.code and each.month > through
        ):
            message = (
                f"{account.name} {year} has an entry in {late.month.name}, but {order} takes its "
                f"balance as of {through.name}. {advice}"
            )
            self._w.warn("after-disposal", message, late.ref.at("month"))

    def _disallowed(self, rider: Rider, balances: Mapping[int, Balances]) -> dict[int, Balances]:
        """Each vintage gives up the same share of its principal and of its interest."""
        w, ref = self._w, self._w.filing.ref("riders", rider.code)
        stated = w.inputs(rider, ref, f"rider/{rider.code}/", f"{rider.label}: ")(
            "disallowed", "principal disallowed"
        )
        rest = refused = stated if self._account.positive == "debit" else -stated
        principal = total(each.principal for each in balances.values())
        owed = principal.number * self._account.sign
        if not owed or (owed * stated.number > 0 and abs(stated.number) > abs(owed)):
            message = (
                f"{rider.label} takes principal of {dollars(owed)}, so {dollars(stated.number)} "
                "cannot be disallowed."
            )
            raise refusal(ref.at("disallowed"), message)
        found = {}
        for year, each in balances.items():
            share = (
                rest
                if year == rider.vintages[-1]
                else (each.principal * refused / principal).round(2)
            )
            found[year] = self._named(
                rider, "disallowed", year, share, (each.interest * refused / principal).round(2)
            )
            rest -= found[year].principal
        return found

    def _allowed(self, rider: Rider, year: int, whole: Balances, refused: Balances) -> Balances:
        allowed = self._named(
            rider,
            "allowed",
            year,
            whole.principal - refused.principal,
            whole.interest - refused.interest,
        )
        held, less = row("In the account", *whole), row("Less disallowed", *refused)
        self._w.show(
            "riders",
            f"{rider.label}: what is allowed of the {year} vintage ($)",
            ("", "Principal", "Interest", "Balance"),
            [held, less, row("Allowed", *allowed, style="total", of=[held], less=[less])],
            ["Approval writes off what is disallowed."],
            topic=topic_of(rider),
            summed=["Principal", "Interest", "Balance"],
            across=[Across("Balance", ["Principal", "Interest"])],
        )
        return allowed

    def _named(
        self, rider: Rider, what: str, year: int, principal: Value, interest: Value
    ) -> Balances:
        def name(part: str, value: Value) -> Value:
            key = f"rider/{rider.code}/{what}/{year}/{part}"
            return self._w.name(key, value, f"{rider.label}: {year} {part} {what}")

        principal, interest = name("principal", principal), name("interest", interest)
        return Balances(principal, interest, name("balance", principal + interest))
