"""Solving for the two rates that bring the gas supply accounts to zero."""

from collections.abc import Mapping
from dataclasses import replace

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import ZERO, Value, constant, total
from apps.ratemaking.graph.units import PUBLISHED_PLACES, from_dollars
from apps.ratemaking.ledgers.continuity import prescribed_rate
from apps.ratemaking.ledgers.gas_accounts import GasAccount, Gpra, Pgcva
from apps.ratemaking.ledgers.gas_months import gas_months, past_rates, supply_rate
from apps.ratemaking.methods.gas_supply.schedules import show_gpra, show_pgcva, show_purchases
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.tariff.proposal import propose
from apps.ratemaking.workings import Workings, row

SOLVED_PLACES = 6


def adjust_gas_supply(w: Workings, current: Tariff, prices: Prices) -> list[Price]:
    """Solve the reference price, then the GPRA rate, and return the order's rows."""
    effective = Month.of(w.filing.effective)
    pgcva, gpra = Pgcva(w, effective), Gpra(w, effective)
    forward = pgcva.forward
    gas = gas_months(w, min(pgcva.opened, gpra.opened) + 1, forward[-1])
    past = {month: past_rates(w, month, prices) for month in gas if month < effective}
    references = {month: rates[0] for month, rates in past.items()}

    # A rate that the filing states wins, so the accounts must roll at it.
    coming = propose(w, ()).tariff(w, w.filing.effective)
    stated = replace(coming, charges=tuple(c for c in coming.charges if c.order == w.filing.docket))

    pgcva_months = [pgcva.close(gas[month], references[month]) for month in pgcva.past]
    solved = _solve(
        w, pgcva, {m: -gas[m].cost for m in forward}, {m: gas[m].volume for m in forward}
    )
    solved = supply_rate(w, stated, "reference_price", prices) or solved
    reference = w.name("supply/reference_price", solved, "PGCVA reference price", "$/m3")
    pgcva_months += [pgcva.close(gas[month], reference) for month in forward]

    references |= dict.fromkeys(forward, reference)
    gpra_months = [gpra.close(gas[month], references, past[month][1]) for month in gpra.past]
    # One reference price holds for all the forward months, so none of them has a revaluation.
    solved = _solve(w, gpra, {}, {month: gas[month].sales for month in forward})
    solved = supply_rate(w, stated, "gpra", prices) or solved
    recovery = w.name("supply/gpra", solved, "GPRA recovery rate", "$/m3")
    gpra_months += [gpra.close(gas[month], references, recovery) for month in forward]

    _supply_charge(w, current, coming, prices, {"reference_price": reference, "gpra": recovery})
    show_pgcva(w, pgcva.account, pgcva_months)
    show_gpra(w, gpra.account, gpra_months)
    show_purchases(w, list(gas.values()))
    return _order_rows(w, current, reference, recovery)


def _solve(
    w: Workings, account: GasAccount, fixed: Mapping[Month, Value], per_unit: Mapping[Month, Value]
) -> Value:
    """The x at which entries of fixed + x × per_unit leave a closing balance of zero.

    Interest is simple, so a dollar of principal is worth 1 + the rates of the months that
    remain, and the closing balance is linear in x.
    """
    code = account.account.code
    worth = {account.forward[-1]: constant(1)}
    for month in reversed(account.forward):
        grown = worth[month]
        if account.account.interest:
            grown += prescribed_rate(w, month) / 1200
        earlier = month + -1
        label = f"{code.upper()}: closing worth of a dollar posted in {earlier.name}"
        worth[earlier] = w.name(f"{code}/{earlier}/worth", grown, label, "factor")

    opening, posted = account.continuity.months[-1], account.continuity.posted
    parts = [opening.principal * worth[opening.month], opening.interest]
    for month in account.forward:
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
        total(per_unit[month] * worth[month] for month in account.forward),
        f"{code.upper()}: forward volume, weighted for interest",
        "m3",
    )
    if not slope.number:
        message = f"The twelve forward months have no volume to clear the {code.upper()} over."
        w.error("no-quantity", message, w.filing.ref("gas_supply"))
        return ZERO
    return (-at_zero / slope).round(SOLVED_PLACES)


def _supply_charge(
    w: Workings, current: Tariff, coming: Tariff, prices: Prices, solved: Mapping[str, Value]
) -> None:
    """Gas supply charge = reference price + GPRA rate + system gas fee."""
    labels = {
        "reference_price": "PGCVA reference price",
        "gpra": "GPRA recovery rate",
        "system_gas": "System gas fee",
        "total": "Gas supply charge",
    }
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
