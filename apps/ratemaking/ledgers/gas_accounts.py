"""The two gas supply accounts, whose monthly entries are derived and never typed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.ledgers.continuity import Closing, Continuity
from apps.ratemaking.ledgers.gas_months import GasMonth
from apps.ratemaking.problems import Ref, refusal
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
    inventory: Value
    revaluation: Value
    rate: Value
    recovery: Value
    closing: Closing


class GasAccount:
    """Opened at its balance brought forward, which is its earliest ledger month."""

    def __init__(self, w: Workings, code: str, effective: Month) -> None:
        self._w = w
        ledger = [entry for entry in w.data.ledger if entry.account == code]
        self.opened = min((entry.month for entry in ledger), default=effective)
        if self.opened >= effective:
            message = (
                f"The account {code} needs a balance brought forward in its ledger, dated before "
                f"{effective.name}. It may be zero."
            )
            raise refusal(Ref("ledger"), message)
        self.account = replace(w.data.account(code), positive="credit")
        self.continuity = Continuity(w, self.account, code, code.upper(), ledger)
        self.continuity.close(self.opened)
        self.past = list((self.opened + 1).through(effective + -1))
        self.forward = list(effective.through(effective + 11))


class Pgcva(GasAccount):
    def __init__(self, w: Workings, effective: Month) -> None:
        super().__init__(w, "pgcva", effective)

    def close(self, gas: GasMonth, price: Value) -> PgcvaMonth:
        """The entry is reference price × volume − cost."""
        w, key, name = self._w, f"pgcva/{gas.month}", f"PGCVA, {gas.month.name}"
        price = w.name(f"{key}/reference_price", price, f"{name}: reference price", "$/m3")
        variance = w.name(
            f"{key}/variance", (price * gas.volume - gas.cost).round(2), f"{name}: variance"
        )
        return PgcvaMonth(gas, price, variance, self.continuity.close(gas.month, [variance]))


class Gpra(GasAccount):
    def __init__(self, w: Workings, effective: Month) -> None:
        super().__init__(w, "gpra", effective)
        given = w.inputs(w.filing.gas_supply, w.filing.ref("gas_supply"))
        self._inventory = given("opening_inventory", "Opening inventory", "m3")
        self._lost = given("unaccounted_for_gas", "Unaccounted-for gas", "%")

    def close(self, gas: GasMonth, references: Mapping[Month, Value], rate: Value) -> GpraMonth:
        """Revalue the closing inventory at next month's reference price, and recover on sales."""
        w, month = self._w, gas.month
        key, name = f"gpra/{month}", f"GPRA, {month.name}"
        moved = self._inventory + gas.volume - gas.sales - self._lost * gas.throughput / 100
        inventory = w.name(f"{key}/inventory", moved, f"{name}: closing inventory", "m3")
        self._inventory = inventory
        step = references.get(month + 1, references[month]) - references[month]
        revaluation = w.name(
            f"{key}/revaluation", (step * inventory).round(2), f"{name}: revaluation"
        )
        rate = w.name(f"{key}/rate", rate, f"{name}: recovery rate", "$/m3")
        recovery = w.name(f"{key}/recovery", (rate * gas.sales).round(2), f"{name}: recovery")
        closing = self.continuity.close(month, [revaluation, recovery])
        return GpraMonth(gas, inventory, revaluation, rate, recovery, closing)
