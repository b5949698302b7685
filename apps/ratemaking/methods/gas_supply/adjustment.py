"""Solving for the two rates that bring the gas supply accounts to zero."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import ZERO, Value, constant, total
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.ratemaking.ledgers.continuity import prescribed_rate
from apps.ratemaking.ledgers.gas_accounts import GasAccount, Gpra, Pgcva
from apps.ratemaking.ledgers.gas_months import gas_months
from apps.ratemaking.ledgers.gas_rates import past_gpra_rate, past_price, supply_rate, unless_closed
from apps.ratemaking.methods.gas_supply.schedules import show_gpra, show_pgcva, show_purchases
from apps.ratemaking.problems import CaseError, refusal
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.tariff.fold import Tariff, in_print_order
from apps.ratemaking.tariff.gas_price import gas_prices, no_gas_price
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.workings import Workings


def adjust_gas_supply(w: Workings, current: Tariff, coming: Tariff, prices: Prices) -> list[Price]:
    """Solve the reference price, then the GPRA rate, and return the order's rows."""
    effective, given = (
        Month.of(w.filing.effective),
        w.inputs(w.filing.gas_supply, w.filing.ref("gas_supply")),
    )
    pgcva = Pgcva(w, effective)
    inventory = given("opening_inventory", "Opening inventory", w.gas.unit)
    gpra = Gpra(w, effective, inventory, given("unaccounted_for_gas", "Unaccounted-for gas", "%"))
    # Until the new rates are implemented, the accounts roll at those that are billed.
    forward = [month for month in pgcva.forward if month.first_day >= w.filing.implemented_on]
    if not forward:
        message = "The new rates would not be billed in any of the twelve forward months."
        raise refusal(w.filing.ref().at("implemented"), message)
    gas = gas_months(w, min(pgcva.opened, gpra.opened) + 1, forward[-1])
    past = [month for month in gas if month < forward[0]]
    references = {month: past_price(w, month, prices) for month in past}
    recoveries = {month: past_gpra_rate(w, month, prices) for month in past}

    # A rate that the filing states wins, so the accounts must roll at it.
    stated = replace(coming, charges=tuple(c for c in coming.charges if c.order == w.filing.docket))

    pgcva_months = [pgcva.close(gas[m], references[m]) for m in past if m > pgcva.opened]
    costs, volumes = {m: -gas[m].cost for m in forward}, {m: gas[m].volume for m in forward}
    solved = _solve(w, pgcva, costs, volumes)
    solved = supply_rate(w, stated, w.data.area.gas_price_codes, prices) or solved
    reference = w.name("supply/reference_price", solved, "PGCVA reference price", w.gas.price)
    references |= {m: unless_closed(w, m, "price", lambda: reference) for m in forward}
    pgcva_months += [pgcva.close(gas[month], references[month]) for month in forward]

    gpra_months = [gpra.close(gas[m], references, recoveries[m]) for m in past if m > gpra.opened]
    # One reference price holds for all the forward months, so only a lag can be revalued in them.
    lag = gpra.lag(reference)
    solved = _solve(w, gpra, {forward[0]: lag} if lag else {}, {m: gas[m].sales for m in forward})
    solved = supply_rate(w, stated, ("gpra",), prices) or solved
    recovery = w.name("supply/gpra", solved, "GPRA recovery rate", w.gas.price)
    gpra_months += [gpra.close(gas[month], references, recovery) for month in forward]

    _supply_charge(w, current, coming, prices, {"reference_price": reference, "gpra": recovery})
    if gpra.opened + 1 == forward[0]:
        _check_opening_inventory(w, gpra)
    show_purchases(w, list(gas.values()))
    show_pgcva(w, pgcva, pgcva_months)
    show_gpra(w, gpra, gpra_months)
    return _order_rows(w, current, coming, reference, recovery)


def _check_opening_inventory(w: Workings, gpra: Gpra) -> None:
    """The month of the balance brought forward has no derived entries, so no revaluation."""
    change = w.figures["supply/change/reference_price"].number
    if w.figures["supply/current/reference_price"].number and (
        gain := change * gpra.opening_inventory.number
    ):
        message = (
            f"The GPRA opens at the end of {gpra.opened.name}, so the new price’s "
            f"{'gain' if gain > 0 else 'loss'} of {dollars(abs(gain))} on the opening inventory "
            "is not posted. Unless the balance brought forward includes it, open the account a "
            "month earlier."
        )
        w.warn("not-revalued", message, w.filing.ref("gas_supply").at("opening_inventory"))


def _solve(
    w: Workings, account: GasAccount, fixed: Mapping[Month, Value], per_unit: Mapping[Month, Value]
) -> Value:
    """The x at which crediting customers with fixed + x × per_unit leaves a balance of zero.

    Interest is simple, so a dollar of principal is worth 1 + the rates of the months that
    remain, and the closing balance is linear in x.
    """
    code, forward = account.account.code, list(per_unit)
    worth = {forward[-1]: constant(1)}
    for month in reversed(forward):
        grown = worth[month]
        if account.account.interest:
            grown += prescribed_rate(w, month) / 1200
        earlier = month + -1
        label = f"{code.upper()}: closing worth of a dollar posted in {earlier.name}"
        worth[earlier] = w.name(f"{code}/{earlier}/worth", grown, label, "factor")

    opening, posted = account.continuity.months[-1], account.continuity.posted
    parts = [opening.principal * worth[opening.month], opening.interest]
    for month in forward:
        derived = [account.credited(fixed[month])] if month in fixed else []
        if entries := [*derived, *posted(month, "principal")]:
            parts.append(total(entries) * worth[month])
        parts += posted(month, "interest")
    at_zero = w.name(
        f"{code}/closing_at_zero",
        total(parts),
        f"{code.upper()}: closing balance at a rate of 0",
    )
    slope = w.name(
        f"{code}/closing_per_unit",
        total(per_unit[month] * worth[month] for month in forward),
        f"{code.upper()}: forward volume, weighted for interest",
        w.gas.unit,
    )
    if not slope.number:
        message = f"The twelve forward months have no volume to clear the {code.upper()} over."
        w.error("no-quantity", message, w.filing.ref("gas_supply"))
        return ZERO
    to_recover = -at_zero if account.account.positive == "credit" else at_zero
    return (to_recover / slope).round(PUBLISHED_PLACES[w.gas.price])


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
    rows: list[Row] = []
    for code, label in labels.items():
        if code == "total":
            old, new = total(before), total(after)
        else:
            codes = w.data.area.gas_price_codes if code == "reference_price" else (code,)
            old = supply_rate(w, current, codes, prices) or ZERO
            new = solved.get(code) or supply_rate(w, coming, codes, prices) or ZERO
        before.append(w.name(f"supply/current/{code}", old, f"{label}, current", w.gas.price))
        after.append(solved.get(code) or w.name(f"supply/{code}", new, label, w.gas.price))
        key = "supply/change" if code == "total" else f"supply/change/{code}"
        change = w.name(key, after[-1] - before[-1], f"{label}, change", w.gas.price)
        cells = label, before[-1], after[-1], change
        rows.append(row(*cells, style="total", of=rows) if code == "total" else row(*cells))
    columns = "Current", "Proposed", "Change"
    w.show(
        "supply",
        f"Gas supply charge ($/{w.gas.one})",
        ("", *columns),
        rows,
        summed=columns,
        across=[Across("Change", ["Proposed"], ["Current"])],
    )


def _order_rows(
    w: Workings, current: Tariff, coming: Tariff, reference: Value, recovery: Value
) -> list[Price]:
    def price(template: Charge, rate: Value) -> Price:
        published = w.name(
            f"charge/{template.path}/solved",
            w.gas.from_dollars(rate, template.unit).round(PUBLISHED_PLACES[template.unit]),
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

    def served(tariff: Tariff) -> set[str]:
        return {charge.rate_class for charge in tariff.charges if charge.group != "supply"}

    # A class that opens on the effective date takes the new rates, and one that closes gets none.
    opening = (c for c in coming.charges if not current.of_class(c.rate_class))
    in_force = {charge.identity: charge for charge in (*current.charges, *opening)}
    ending, rows = {*(served(current) - served(coming)), *w.filing.closes}, list[Price]()
    for charge in in_print_order(w.data.classes, _to_reset(w, in_force.values(), coming)):
        if charge.rate_class not in ending:
            first_gpra = replace(charge, code="gpra", label="GPRA recovery rate")
            rows.append(price(charge, reference))
            # A class that has two prices of gas gets an error for it, and still one GPRA rate.
            if all(each.charge.identity != first_gpra.identity for each in rows):
                rows.append(price(in_force.get(first_gpra.identity, first_gpra), recovery))
    if not rows:
        raise CaseError([no_gas_price(w.data.area, current)])
    return rows


def _to_reset(w: Workings, in_force: Iterable[Charge], coming: Tariff) -> Iterator[Charge]:
    """Each class's price of gas: the one that it has, unless another code is taking its place."""
    now, then = gas_prices(w.data.area, in_force), gas_prices(w.data.area, coming.charges)
    for code in dict.fromkeys(each.rate_class for each in now):
        own, new = ([c for c in side if c.rate_class == code] for side in (now, then))
        going_on = [each for each in own if each.code in {c.code for c in new}]
        yield from going_on or new or own
