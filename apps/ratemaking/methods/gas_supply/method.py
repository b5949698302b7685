"""The gas supply adjustment's part in a filing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from apps.ratemaking.dates import ONE_DAY, Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.ledgers.gas_accounts import missing_for_gas_accounts
from apps.ratemaking.ledgers.gas_months import adjustments, with_losses
from apps.ratemaking.ledgers.gas_rates import closed_at_other_rates
from apps.ratemaking.methods.gas_supply.adjustment import adjust_gas_supply
from apps.ratemaking.methods.gas_supply.inputs import GasSupply
from apps.ratemaking.methods.gas_supply.schedules import typical_profiles
from apps.ratemaking.methods.gas_supply.wording import GasSupplyWording
from apps.ratemaking.methods.protocol import Footing, Method, Reminder, Turn, Worksheet
from apps.ratemaking.problems import Problem, Ref
from apps.ratemaking.records.accounts import GAS_ACCOUNTS
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.gas_price import gas_prices, no_gas_price, possible_gas_prices
from apps.ratemaking.tariff.proposal import propose
from apps.ratemaking.workings import Workings


class GasSupplyMethod(Method[GasSupply]):
    name, record, wording = "gas_supply", GasSupply, GasSupplyWording
    every, inherits = 3, True

    def problems(self, names: Names) -> Iterator[Problem]:
        yield from located(self.ref, self.settings.faults())
        yield from names.check("profile", self.settings.past_profile, self.ref.at("past_profile"))

    def unfinished(self, names: Names) -> Iterator[Problem]:
        yield from names.check("forecast", self.settings.forecast, self.ref.at("forecast"))
        if self.filing.effective.day != 1:
            message = "A gas supply adjustment takes effect on the first of a month."
            yield Problem(self.filing.ref().at("effective"), message)

    def lacking(self, data: AreaData) -> Iterator[Problem]:
        unpriced = list(self._unpriced(data))
        yield from unpriced
        # Naming the price of gas makes the accounts, so one task asks for both.
        asked = {each.ref for each in unpriced}
        missing = missing_for_gas_accounts(data, Month.of(self.filing.effective))
        yield from (each for each in missing if each.ref not in asked)

    def _unpriced(self, data: AreaData) -> Iterator[Problem]:
        """An area that sells no gas yet may get its first price on the effective date."""
        day = self.filing.effective
        current = tariff_on(data.classes, data.orders, day - ONE_DAY)
        if gas_prices(data.area, current.charges):
            return
        coming = *tariff_on(data.classes, data.orders, day).charges, *self.filing.charges
        if possible_gas_prices(current.charges) or not gas_prices(data.area, coming):
            yield no_gas_price(data.area, current)

    def uses(self) -> Iterator[tuple[str, str]]:
        yield from (("ledger", code) for code in GAS_ACCOUNTS)
        yield from (("forecast", name) for name in ("", self.settings.forecast))
        yield from (("profile", name) for name in typical_profiles(self.filing))

    def inherit(self, data: AreaData, others: Sequence[Filing]) -> AreaData:
        effective, own = self.filing.effective, self.settings.unaccounted_for_gas
        earlier = adjustments(each for each in others if each.effective < effective)
        return replace(data, throughput=with_losses(data, earlier, own, Month.of(effective)))

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        rates = adjust_gas_supply(w, sheet.current, sheet.coming, sheet.prices)
        sheet.rates += rates
        w.computed_by |= {price.charge: self.ref for price in rates}
        proposed = replace(w.data, orders=propose(w, [each.charge for each in rates]).orders)
        for message in islice(closed_at_other_rates(proposed, [self.filing.docket]), 1):
            w.error("closed-month", message, self.filing.ref().at("implemented"))

    def footing(self, data: AreaData) -> Footing:
        """The accounts were rolled at each past month's rates."""
        opened, last = (
            min(entry.month for entry in data.ledger),
            self.filing.implemented_on - ONE_DAY,
        )
        return Footing(days=[month.first_day for month in (opened + 1).through(Month.of(last))])

    def reminders(self, data: AreaData) -> Iterator[Reminder]:
        """An adjustment is drafted when the month three before it has just been invoiced."""
        known = Month.of(self.filing.effective) + -3
        due = sorted(
            {p.month for p in data.purchases if p.status == "forecast" and p.month <= known}
        )
        if due:
            months = listed(each.name for each in due)
            text = f"Purchases for {months} are still forecasts. Enter the actuals."
            yield Reminder(f"actuals/{due[-1]}", text, Ref("purchases"))

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> GasSupply:
        notes.append("Enter three more months of purchases and throughput, and update the actuals.")
        return replace(self.settings, forecast="")
