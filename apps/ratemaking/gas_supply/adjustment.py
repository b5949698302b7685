"""Rolling the two gas supply accounts, and solving for the rates that bring them to zero."""

from collections.abc import Mapping
from dataclasses import replace

from apps.ratemaking.continuity import Continuity, prescribed_rate
from apps.ratemaking.dates import Month
from apps.ratemaking.figures import ZERO, Value, constant, total
from apps.ratemaking.gas_supply.market import GasMonth, gas_months, past_rates, supply_rate
from apps.ratemaking.gas_supply.schedules import (
    GpraMonth,
    PgcvaMonth,
    show_gpra,
    show_pgcva,
    show_purchases,
)
from apps.ratemaking.prices import Price, Prices, describe
from apps.ratemaking.problems import refusal
from apps.ratemaking.proposal import propose
from apps.ratemaking.records.accounts import GAS_ACCOUNTS
from apps.ratemaking.records.filing import GasSupply
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff import Tariff
from apps.ratemaking.units import PUBLISHED_PLACES, from_dollars
from apps.ratemaking.workings import Workings, row

SOLVED_PLACES = 6


class _GasAccount:
    """An account opened at its balance brought forward, which is its earliest ledger month."""

    def __init__(self, w: Workings, code: str) -> None:
        self._w, self._code = w, code
        self.effective = Month.of(w.filing.effective)
        ledger = [entry for entry in w.data.ledger if entry.account == code]
        opened = min((entry.month for entry in ledger), default=self.effective)
        if opened >= self.effective:
            message = (
                f"The account {code} needs a balance brought forward in its ledger, dated before "
                f"{self.effective.name}. It may be zero."
            )
            raise refusal(w.filing.ref("gas_supply"), message)
        self.account = replace(w.data.account(code), positive="credit")
        self.continuity = Continuity(w, self.account, code, code.upper(), ledger)
        self.continuity.close(opened)
        self.past = list((opened + 1).through(self.effective + -1))
        self.forward = list(self.effective.through(self.effective + 11))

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


def adjust_gas_supply(
    w: Workings, settings: GasSupply, current: Tariff, prices: Prices
) -> list[Price]:
    """Solve the reference price, then the GPRA rate, and return the order's rows."""
    pgcva, gpra = (_GasAccount(w, code) for code in GAS_ACCOUNTS)
    first = min(account.continuity.months[0].month for account in (pgcva, gpra)) + 1
    gas = gas_months(w, first, pgcva.forward[-1])
    past = {month: past_rates(w, month, prices) for month in gas if month < pgcva.effective}

    references = {month: rates[0] for month, rates in past.items()}
    reference, pgcva_months = _roll_pgcva(w, pgcva, gas, references)
    references |= dict.fromkeys(pgcva.forward, reference)
    recoveries = {month: rates[1] for month, rates in past.items()}
    recovery, gpra_months = _roll_gpra(w, settings, gpra, gas, references, recoveries)

    _supply_charge(w, current, prices, {"reference_price": reference, "gpra": recovery})
    show_pgcva(w, pgcva.account, pgcva_months)
    show_gpra(w, gpra.account, gpra_months)
    show_purchases(w, list(gas.values()))
    return _order_rows(w, current, reference, recovery)


def _roll_pgcva(
    w: Workings, pgcva: _GasAccount, gas: Mapping[Month, GasMonth], past: Mapping[Month, Value]
) -> tuple[Value, list[PgcvaMonth]]:
    def close(month: Month, price: Value) -> PgcvaMonth:
        key, name = f"pgcva/{month}", f"PGCVA, {month.name}"
        price = w.name(f"{key}/reference_price", price, f"{name}: reference price", "$/m3")
        variance = (price * gas[month].volume - gas[month].cost).round(2)
        variance = w.name(f"{key}/variance", variance, f"{name}: variance")
        return PgcvaMonth(gas[month], price, variance, pgcva.continuity.close(month, [variance]))

    months = [close(month, past[month]) for month in pgcva.past]
    solved = pgcva.solve(
        {month: -gas[month].cost for month in pgcva.forward},
        {month: gas[month].volume for month in pgcva.forward},
    )
    price = w.name("supply/reference_price", solved, "PGCVA reference price", "$/m3")
    return price, months + [close(month, price) for month in pgcva.forward]


def _roll_gpra(
    w: Workings,
    settings: GasSupply,
    gpra: _GasAccount,
    gas: Mapping[Month, GasMonth],
    references: Mapping[Month, Value],
    past: Mapping[Month, Value],
) -> tuple[Value, list[GpraMonth]]:
    def given(field: str, label: str, unit: str) -> Value:
        ref = w.filing.ref("gas_supply").at(field)
        return w.given(field, getattr(settings, field), label, unit, ref)

    inventory = given("opening_inventory", "Opening inventory", "m3")
    lost = given("unaccounted_for_gas", "Unaccounted-for gas", "%")

    def close(month: Month, rate: Value) -> GpraMonth:
        nonlocal inventory
        each, key, name = gas[month], f"gpra/{month}", f"GPRA, {month.name}"
        moved = inventory + each.volume - each.sales - lost * each.throughput / 100
        inventory = w.name(f"{key}/inventory", moved, f"{name}: closing inventory", "m3")
        step = references.get(month + 1, references[month]) - references[month]
        revaluation = w.name(
            f"{key}/revaluation", (step * inventory).round(2), f"{name}: revaluation"
        )
        rate = w.name(f"{key}/rate", rate, f"{name}: recovery rate", "$/m3")
        recovery = w.name(f"{key}/recovery", (rate * each.sales).round(2), f"{name}: recovery")
        closing = gpra.continuity.close(month, [revaluation, recovery])
        return GpraMonth(each, inventory, revaluation, rate, recovery, closing)

    months = [close(month, past[month]) for month in gpra.past]
    # One reference price holds for all the forward months, so none of them has a revaluation.
    solved = gpra.solve({}, {month: gas[month].sales for month in gpra.forward})
    rate = w.name("supply/gpra", solved, "GPRA recovery rate", "$/m3")
    return rate, months + [close(month, rate) for month in gpra.forward]


def _supply_charge(
    w: Workings, current: Tariff, prices: Prices, solved: Mapping[str, Value]
) -> None:
    """Gas supply charge = reference price + GPRA rate + system gas fee."""
    labels = {
        "reference_price": "PGCVA reference price",
        "gpra": "GPRA recovery rate",
        "system_gas": "System gas fee",
        "total": "Gas supply charge",
    }
    coming = propose(w, ()).tariff(w, w.filing.effective)
    before: list[Value] = []
    after: list[Value] = []
    rows = []
    for code, label in labels.items():
        if code == "total":
            old, new = total(before), total(after)
        else:
            old = supply_rate(w, current, code, prices) or ZERO
            new = solved.get(code) or supply_rate(w, coming, code, prices) or ZERO
        before.append(w.name(f"supply/current/{code}", old, f"{label}, current", "$/m3"))
        after.append(solved.get(code) or w.name(f"supply/{code}", new, label, "$/m3"))
        key = "supply/change" if code == "total" else f"supply/change/{code}"
        change = w.name(key, after[-1] - before[-1], f"{label}, change", "$/m3")
        rows.append(
            row(label, before[-1], after[-1], change, style="total" if code == "total" else "")
        )
    w.show("supply", "Gas supply charge ($/m³)", ("", "Current", "Proposed", "Change"), rows)


def _order_rows(w: Workings, current: Tariff, reference: Value, recovery: Value) -> list[Price]:
    def price(template: Charge, rate: Value) -> Price:
        published = w.name(
            f"charge/{template.path}/solved",
            from_dollars(rate, template.unit).round(PUBLISHED_PLACES[template.unit]),
            f"{describe(w, template)}, new rate",
            template.unit,
        )
        charge = replace(
            template,
            order=w.filing.docket,
            origin="computed",
            rate=published.number,
            start=None,
            until=None,
            cites="",
            note="",
        )
        return Price(charge, published)

    in_force = {charge.identity: charge for charge in current.charges}
    rows = []
    for charge in current.charges:
        if charge.code == "reference_price":
            first_gpra = replace(charge, code="gpra", label="GPRA recovery rate")
            rows += [
                price(charge, reference),
                price(in_force.get(first_gpra.identity, first_gpra), recovery),
            ]
    if not rows:
        message = f"No class has a reference_price on {current.on}, so there is none to adjust."
        raise refusal(w.filing.ref("gas_supply"), message)
    return rows
