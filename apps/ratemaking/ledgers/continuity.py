"""Rolling an account forward month by month, with carrying charges."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.problems import Ref, refusal
from apps.ratemaking.records.accounts import Account, LedgerEntry
from apps.ratemaking.workings import Workings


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


def prescribed_rate(w: Workings, month: Month) -> Value:
    """A prescribed rate runs from its month until the next."""
    earlier = [rate for rate in w.data.interest if rate.start <= month]
    if not earlier:
        raise refusal(
            w.data.interest[0].ref.at("start") if w.data.interest else Ref("interest"),
            f"There is no prescribed interest rate for {month.name}. Add one from that month.",
        )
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
        self._ledger: dict[tuple[Month, str], list[LedgerEntry]] = {}
        for entry in ledger:
            self._ledger.setdefault((entry.month, entry.part), []).append(entry)
        self.months: list[Closing] = []

    def posted(self, month: Month, part: str) -> list[Value]:
        """The ledger's entries to principal or interest in a month."""
        seen: Counter[str] = Counter()
        values = []
        for entry in self._ledger.get((month, part), ()):
            key = f"ledger/{entry.account}/{entry.arose}/{month}/{part}"
            seen[key] += 1
            label = f"{self._name}, {month.name}: {entry.memo or 'ledger entry'} ({part})"
            ref = entry.ref.at("amount")
            values.append(self._w.given(f"{key}/{seen[key]}", entry.amount, label, "$", ref))
        return values

    def close(self, month: Month, derived: Sequence[Value] = ()) -> Closing:
        """Charge simple interest on the opening principal, then post the month's entries."""

        def name(part: str, value: Value, label: str) -> Value:
            key = f"{self._key}/{month}/{part}"
            return self._w.name(key, value, f"{self._name}, {month.name}: {label}")

        opening = self.months[-1] if self.months else None
        percent = accrued = None
        if opening and self._account.interest:
            percent = prescribed_rate(self._w, month)
            accrued = (opening.principal * percent / 1200).round(2)
        charge = name("carrying_charge", total([accrued]), "carrying charge")
        to_principal, to_interest = self.posted(month, "principal"), self.posted(month, "interest")
        entries = name("entries", total([*derived, *to_principal]), "entries")
        adjustments = None
        if to_interest:
            adjustments = name("interest_entries", total(to_interest), "entries to interest")

        principal = name(
            "principal", total([opening.principal if opening else None, entries]), "principal"
        )
        interest = name(
            "interest",
            total([opening.interest if opening else None, charge, adjustments]),
            "interest",
        )
        balance = name("balance", principal + interest, "balance")
        movements = tuple(derived), tuple(to_principal), tuple(to_interest)
        accruals, balances = (percent, charge, adjustments), (principal, interest, balance)
        self.months.append(Closing(month, entries, *movements, *accruals, *balances))
        return self.months[-1]


def principal_posted(w: Workings, account: Account, years: Container[int] | None = None) -> Value:
    """The sum of an account's ledger entries to principal, in some vintages or in all."""
    ledger = [entry for entry in w.data.ledger if entry.account == account.code]
    values = []
    for year in sorted({entry.arose for entry in ledger}):
        if years is None or year in years:
            own = [entry for entry in ledger if entry.arose == year]
            vintage = Continuity(w, account, "", f"{account.name} {year}", own)
            for month in sorted({entry.month for entry in own}):
                values += vintage.posted(month, "principal")
    return total(values)
