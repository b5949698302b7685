"""The two gas supply accounts, whose monthly entries are derived and never typed."""

from collections.abc import Mapping
from dataclasses import replace

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import ZERO, Value, constant, total
from apps.ratemaking.ledgers.continuity import Continuity, prescribed_rate
from apps.ratemaking.ledgers.gas_months import GasMonth
from apps.ratemaking.methods.gas_supply.inputs import GasSupply
from apps.ratemaking.methods.gas_supply.schedules import GpraMonth, PgcvaMonth
from apps.ratemaking.problems import Ref, refusal
from apps.ratemaking.workings import Workings

SOLVED_PLACES = 6


class GasAccount:
    """Opened at its balance brought forward, which is its earliest ledger month."""

    def __init__(self, w: Workings, code: str, effective: Month) -> None:
        self._w, self._code = w, code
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

    def solve(self, fixed: Mapping[Month, Value], per_unit: Mapping[Month, Value]) -> Value:
        """The x at which entries of fixed + x × per_unit leave a closing balance of zero.

        Interest is simple, so a dollar of principal is worth 1 + the rates of the months that
        remain, and the closing balance is linear in x.
        """
        w, code = self._w, self._code
        worth = {self.forward[-1]: constant(1)}
        for month in reversed(self.forward):
            grown = worth[month]
            if self.account.interest:
                grown += prescribed_rate(w, month) / 1200
            earlier = month + -1
            label = f"{code.upper()}: closing worth of a dollar posted in {earlier.name}"
            worth[earlier] = w.name(f"{code}/{earlier}/worth", grown, label, "factor")

        opening, posted = self.continuity.months[-1], self.continuity.posted
        parts = [opening.principal * worth[opening.month], opening.interest]
        for month in self.forward:
            if entries := [*filter(None, [fixed.get(month)]), *posted(month, "principal")]:
                parts.append(total(entries) * worth[month])
            parts += posted(month, "interest")
        at_zero = w.name(
            f"{code}/closing_at_zero",
            total(parts),
            f"{code.upper()}: closing balance at a rate of 0",
        )
        slope = w.name(
            f"{code}/closing_per_unit",
            total(per_unit[month] * worth[month] for month in self.forward),
            f"{code.upper()}: forward volume, weighted for interest",
            "m3",
        )
        if not slope.number:
            message = f"The twelve forward months have no volume to clear the {code.upper()} over."
            w.find("no-quantity", message, w.filing.ref("gas_supply"))
            return ZERO
        return (-at_zero / slope).round(SOLVED_PLACES)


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
    def __init__(self, w: Workings, effective: Month, settings: GasSupply) -> None:
        super().__init__(w, "gpra", effective)

        def given(field: str, label: str, unit: str) -> Value:
            ref = w.filing.ref("gas_supply").at(field)
            return w.given(field, getattr(settings, field), label, unit, ref)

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
