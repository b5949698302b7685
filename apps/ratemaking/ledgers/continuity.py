"""Rolling an account forward month by month, with carrying charges."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import ZERO, Value, rounded, total
from apps.ratemaking.problems import CaseError, Problem, Ref
from apps.ratemaking.records.accounts import Account, LedgerEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.workings import Workings


class Balances(NamedTuple):
    principal: Value
    interest: Value
    balance: Value

    @property
    def are_nil(self) -> bool:
        return not any(rounded(each.number, 2) for each in self)


@dataclass(frozen=True, slots=True)
class Closing:
    """One month of an account: its movements, then its closing balances."""

    month: Month
    entries: Value
    derived: tuple[Value, ...]  # the month's entries that come from other tables,
    to_principal: tuple[Value, ...]  # and those from the ledger
    to_interest: tuple[Value, ...]
    percent: Value | None
    carrying_charge: Value
    interest_entries: Value | None
    principal: Value
    interest: Value
    balance: Value
    # What orders and write-offs then took out, and the balances that the next month opens with.
    taken: tuple[tuple[LedgerEntry, Value], ...]
    left: Balances


def missing_interest(data: AreaData, month: Month) -> Iterator[Problem]:
    if not any(rate.start <= month for rate in data.interest):
        yield Problem(
            data.interest[0].ref.at("start") if data.interest else Ref("interest"),
            f"There is no prescribed interest rate for {month.name}. Add one from that month.",
        )


def prescribed_rate(w: Workings, month: Month) -> Value:
    """A prescribed rate runs from its month until the next."""
    earlier = [rate for rate in w.data.interest if rate.start <= month]
    if not earlier:
        raise CaseError(missing_interest(w.data, month))
    rate = earlier[-1]
    if is_forecast(w, month):
        message = (
            f"Interest after {rate.start.quarter_end.name} is a forecast at {rate.percent}%, "
            "the last prescribed rate."
        )
        w.note("forecast-interest", message, rate.ref.at("percent"))
    label = f"Prescribed interest from {rate.start.name}"
    return w.given(f"interest/{rate.start}", rate.percent, label, "%", rate.ref.at("percent"))


def is_forecast(w: Workings, month: Month) -> bool:
    return bool(w.data.interest) and month > w.data.interest[-1].start.quarter_end


def customers_owe(account: Account, balance: Decimal) -> bool:
    return (balance > 0) == (account.positive == "debit")


def who_owes(account: Account, month: Month, balance: Decimal) -> str:
    when = f"At the end of {month.name}"
    if not balance:
        return f"{when}, nothing is owed either way."
    is_theirs = customers_owe(account, balance)
    debt = "customers owe the utility" if is_theirs else "the utility owes customers"
    return f"{when}, {debt} {dollars(abs(balance))}."


class Continuity:
    """One balance, with its principal and interest kept apart."""

    def __init__(
        self, w: Workings, account: Account, key: str, name: str, ledger: Iterable[LedgerEntry]
    ) -> None:
        self._w, self._account, self._key, self._name = w, account, key, name
        self._ledger: dict[Month, list[tuple[LedgerEntry, int]]] = {}
        seen: Counter[object] = Counter()
        for entry in ledger:
            seen[alike := (entry.arose, entry.month, entry.part, bool(entry.kind))] += 1
            self._ledger.setdefault(entry.month, []).append((entry, seen[alike]))
        self._earning: dict[Month, Value] = {}  # the principal that each month's charge is on
        self.months: list[Closing] = []

    def _given(self, entry: LedgerEntry, number: int) -> Value:
        key = f"{entry.account}/{entry.arose}/{entry.month}/{entry.part}/{number}"
        label = f"{self._name}, {entry.month.name}: {entry.memo or 'ledger entry'} ({entry.part})"
        key, ref = f"{'taken' if entry.kind else 'ledger'}/{key}", entry.ref.at("amount")
        if entry.is_whole and not entry.reverses:
            ref = self._account.ref.at("disposed")
        return self._w.given(key, entry.amount, label, "$", ref)

    def posted(
        self, month: Month, part: str, counts: Callable[[LedgerEntry], bool] = lambda entry: True
    ) -> list[Value]:
        """What the ledger defers to principal or interest in a month."""
        entries = (each for each in self._ledger.get(month, ()) if counts(each[0]))
        return [self._given(e, number) for e, number in entries if e.part == part and not e.kind]

    def taken(self, month: Month) -> list[tuple[LedgerEntry, Value]]:
        return [(e, self._given(e, number)) for e, number in self._ledger.get(month, ()) if e.kind]

    def _restated(self, month: Month) -> list[Value]:
        """An entry that counts from a closed month earns, or gives back, the charges since."""
        changes = []
        for entry, number in self._ledger.get(month, ()) if self._account.interest else ():
            for since in (
                (entry.counts_from + 1).through(month) if entry.part == "principal" else ()
            ):
                percent, was = prescribed_rate(self._w, since), self._earning.get(since, ZERO)
                now = self._earning[since] = was + self._given(entry, number)
                changes.append((now * percent / 1200).round(2) - (was * percent / 1200).round(2))
        return changes

    def close(self, month: Month, derived: Sequence[Value] = ()) -> Closing:
        """Charge simple interest on the opening principal, then post the month's entries."""

        def name(part: str, value: Value, label: str) -> Value:
            key = f"{self._key}/{month}/{part}"
            return self._w.name(key, value, f"{self._name}, {month.name}: {label}")

        opening = self.months[-1].left if self.months else None
        percent = accrued = None
        if opening and self._account.interest:
            percent, self._earning[month] = prescribed_rate(self._w, month), opening.principal
            accrued = (opening.principal * percent / 1200).round(2)
        charge = name("carrying_charge", total([accrued]), "carrying charge")
        to_principal, to_interest = self.posted(month, "principal"), self.posted(month, "interest")
        if restated := self._restated(month):
            to_interest.append(
                name("restated", total(restated), "earlier carrying charges restated")
            )
        entries = name("entries", total([*derived, *to_principal]), "entries")
        adjustments = None
        if to_interest:
            adjustments = name("interest_entries", total(to_interest), "entries to interest")

        principal = name("principal", total([opening and opening.principal, entries]), "principal")
        interest = total([opening and opening.interest, charge, adjustments])
        interest = name("interest", interest, "interest")
        left = balances = Balances(
            principal, interest, name("balance", principal + interest, "balance")
        )
        if taken := tuple(self.taken(month)):
            principal, interest = (
                name(
                    f"left/{part}",
                    total([had, *(v for e, v in taken if e.part == part)]),
                    f"{part} left",
                )
                for part, had in (("principal", principal), ("interest", interest))
            )
            left = Balances(
                principal, interest, name("left/balance", principal + interest, "balance left")
            )
        movements = tuple(derived), tuple(to_principal), tuple(to_interest)
        accruals = percent, charge, adjustments
        self.months.append(Closing(month, entries, *movements, *accruals, *balances, taken, left))
        return self.months[-1]
