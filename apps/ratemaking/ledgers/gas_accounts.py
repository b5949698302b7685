"""The two gas supply accounts, whose monthly entries are derived and never typed.

Every amount is in its account's own sign, as the ledger's entries are.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.ledgers.continuity import Closing, Continuity, missing_interest
from apps.ratemaking.ledgers.gas_months import GasMonth, missing_gas
from apps.ratemaking.ledgers.gas_rates import closed_term
from apps.ratemaking.problems import CaseError, Problem, Ref
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, entry_to_add
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class PgcvaMonth:
    gas: GasMonth
    reference: Value
    variance: Value
    closing: Closing


@dataclass(frozen=True, slots=True)
class GpraMonth:
    gas: GasMonth
    lost: Value
    inventory: Value
    price: Value
    next_price: Value
    revaluation: Value
    rate: Value
    recovery: Value
    closing: Closing


def _unopened(code: str, effective: Month) -> Problem:
    message = (
        f"The account {code} needs a balance brought forward in its ledger, dated before "
        f"{effective.name}. It may be zero."
    )
    # A month early, so that the inventory is revalued when the price changes.
    return Problem(Ref("ledger"), message, entry_to_add(code, effective + -2))


def missing_for_gas_accounts(data: AreaData, effective: Month) -> Iterator[Problem]:
    """All that keeps the two accounts from being rolled through an adjustment's year."""
    first, known = effective, {each.code for each in data.accounts}
    if absent := [code for code in GAS_ACCOUNTS if code not in known]:
        message = (
            f"The area has no account {' or '.join(absent)}. Say which charge is the price of gas "
            "(the area’s gas_price), and the gas supply accounts are made."
        )
        yield Problem(data.area.ref.at("gas_price"), message)
    for code in (each for each in GAS_ACCOUNTS if each in known):
        opened = min((e.month for e in data.ledger if e.account == code), default=effective)
        if opened >= effective:
            yield _unopened(code, effective)
        else:
            first = min(first, opened + 1)
    if any(each.interest for each in data.accounts if each.code in GAS_ACCOUNTS):
        yield from missing_interest(data, _first_earning(data, effective))
    yield from missing_gas(data, first, effective + 11)


def _first_earning(data: AreaData, effective: Month) -> Month:
    earning = {each.code for each in data.accounts if each.interest and each.code in GAS_ACCOUNTS}
    return min([effective, *(each.month + 1 for each in data.ledger if each.account in earning)])


class GasAccount:
    """Opened at its balance brought forward, which is its earliest ledger month."""

    def __init__(self, w: Workings, code: str, effective: Month) -> None:
        self._w = w
        ledger = [entry for entry in w.data.ledger if entry.account == code]
        self.opened = min((entry.month for entry in ledger), default=effective)
        if self.opened >= effective:
            raise CaseError([_unopened(code, effective)])
        self.account = w.data.account(code)
        self.continuity = Continuity(w, self.account, code, code.upper(), ledger)
        self.continuity.close(self.opened)
        self._closed = {each.month: each for each in w.data.closed if each.account == code}
        self.past = list((self.opened + 1).through(effective + -1))
        self.forward = list(effective.through(effective + 11))

    def credited(self, owed_to_customers: Value) -> Value:
        """An amount that is owed to customers, in the account's own sign."""
        return owed_to_customers if self.account.positive == "credit" else -owed_to_customers

    def _held(self, month: Month, field: str, value: Value, unit: str = "") -> Value:
        """A closed month keeps the terms that it was closed on, whatever has changed since."""
        closed = self._closed.get(month)
        if closed is None or getattr(closed, field) in (None, value.number):
            return value
        return closed_term(self._w, closed, field, unit)


class Pgcva(GasAccount):
    def __init__(self, w: Workings, effective: Month) -> None:
        super().__init__(w, "pgcva", effective)

    def close(self, gas: GasMonth, price: Value) -> PgcvaMonth:
        """Customers are owed reference price × volume − cost."""
        w, key, name = self._w, f"pgcva/{gas.month}", f"PGCVA, {gas.month.name}"
        price = self._held(gas.month, "price", price)
        price = w.name(f"{key}/reference_price", price, f"{name}: reference price", w.gas.price)
        entry = self.credited(price * gas.volume - gas.cost).round(2)
        variance = w.name(f"{key}/variance", entry, f"{name}: variance")
        return PgcvaMonth(gas, price, variance, self.continuity.close(gas.month, [variance]))


class Gpra(GasAccount):
    def __init__(self, w: Workings, effective: Month, inventory: Value, lost: Value) -> None:
        """`lost` is the percentage unaccounted for, in a month that has none of its own."""
        super().__init__(w, "gpra", effective)
        self.opening_inventory = self._held(self.opened, "inventory", inventory, w.gas.unit)
        self._inventory, self._lost = self.opening_inventory, lost
        self._valued_at: Value | None = None

    def lag(self, reference: Value) -> Value | None:
        """The gain on inventory that is due if last month was closed at another price."""
        if self._valued_at is None or self._valued_at.number == reference.number:
            return None
        return (reference - self._valued_at) * self._inventory

    def close(self, gas: GasMonth, references: Mapping[Month, Value], rate: Value) -> GpraMonth:
        """Revalue the closing inventory at next month's reference price, and recover on sales."""
        w, month = self._w, gas.month
        key, name = f"gpra/{month}", f"GPRA, {month.name}"
        price = self._held(month, "price", references[month])
        lag, lost = (
            self.lag(price),
            self._held(month, "unaccounted_for_gas", gas.lost or self._lost, "%"),
        )
        moved = self._inventory + gas.volume - gas.sales - lost * gas.throughput / 100
        inventory = w.name(f"{key}/inventory", moved, f"{name}: closing inventory", w.gas.unit)
        following = self._held(month, "next_price", references.get(month + 1, references[month]))
        self._inventory, self._valued_at = inventory, following
        change = self.credited(total([lag, (following - price) * inventory])).round(2)
        revaluation = w.name(f"{key}/revaluation", change, f"{name}: revaluation")
        rate = w.name(
            f"{key}/rate", self._held(month, "rate", rate), f"{name}: recovery rate", w.gas.price
        )
        recovered = self.credited(rate * gas.sales).round(2)
        recovery = w.name(f"{key}/recovery", recovered, f"{name}: recovery")
        closing = self.continuity.close(month, [revaluation, recovery])
        return GpraMonth(
            gas, lost, inventory, price, following, revaluation, rate, recovery, closing
        )
