"""Restated rates year by year, beside those that were approved."""

from collections.abc import Sequence
from datetime import date

from apps.ratemaking.dates import months_after
from apps.ratemaking.design.rates import ClassDesign, Ruled
from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.ratemaking.methods.price_cap.inputs import CapRule
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Cell
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.determinants import Usage, class_total
from apps.ratemaking.tariff.fold import approved, tariff_on
from apps.ratemaking.tariff.naming import NOT_ON_RECORD, charge_name
from apps.ratemaking.tariff.prices import Prices, describe
from apps.ratemaking.workings import Workings


def show_restated(
    w: Workings, caps: Sequence[ClassDesign], prices: Prices, usages: Sequence[Usage]
) -> None:
    for cap in caps:
        if lines := [each for each in cap.charges if each.rule.rule == "restate"]:
            _show(w, cap, lines, prices)
            over = w.get(f"revenue/over_target/{cap.rate_class}")
            if over and (customers := class_total(w, usages, cap.rate_class, "customers")).number:
                label = f"{w.class_name(cap.rate_class)}: over target, for each customer"
                w.name(
                    f"revenue/over_target/{cap.rate_class}/per_customer", over / customers, label
                )


def _show(w: Workings, cap: ClassDesign, lines: Sequence[Ruled], prices: Prices) -> None:
    rule = lines[0].rule
    assert isinstance(rule, CapRule)
    code, years = cap.rate_class, range(1, len(rule.past_caps) + 1)
    days = [months_after(w.filing.effective, -12 * back) for back in range(len(years) + 1, -1, -1)]
    charges, growth = [each.current.charge for each in cap.charges], w.get("price_cap/factor")
    blank, restated, as_approved = [""] * (len(days) + 1), [], []
    for line in lines:
        charge, current = line.current.charge, line.current.rate
        assert current
        assert growth
        places = PUBLISHED_PLACES[charge.unit]
        first = w.get(f"input/restate/{code}/{line.rule.target}")
        names = charge_name(w.data.area, charge, charges), unit_sign(charge.unit), first
        steps = (Cell(figure=f"restated/{charge.path}/{n}/unrounded", places=places) for n in years)
        restated.append(row(*names, *steps, line.new.rate))
        escalated = w.name(
            f"restated/{charge.path}/escalated",
            (current * growth).round(places),
            f"{describe(w, charge)}, if the current rate were escalated",
            charge.unit,
        )
        past = [*(_approved(w, charge, day, prices) for day in days[1:-2]), current]
        as_approved.append(row(*names, *past[len(past) - len(years) :], escalated))
    percents = (w.get(f"input/past_cap/{code}/{number}") for number in years)
    w.show(
        "revenue",
        f"{w.class_name(code)}: restated rates, beside those approved",
        ("Charge", "Unit", *(str(day.year) for day in days)),
        [
            row("Price cap", "", "", *percents, w.get("price_cap/percent")),
            row("Restated, and proposed", *blank, style="heading"),
            *restated,
            row("As approved, and if escalated again", *blank, style="heading"),
            *as_approved,
        ],
        ["Each restated rate is worked from the unrounded one of the year before."],
        topic="restated",
    )


def _approved(w: Workings, charge: Charge, day: date, prices: Prices) -> Value | str:
    """The rate in force then, unless the record may lack the order that set it."""
    then = tariff_on(w.data.classes, w.data.orders, day).charges
    found = next((each for each in then if each.identity == charge.identity), None)
    recent = [
        each
        for order in approved(w.data.orders)
        if months_after(day, -12) < order.effective <= day
        for each in order.charges
        if each.rate_class == charge.rate_class
    ]
    is_known = found in (charge, *recent) or any(each.origin == "computed" for each in recent)
    rate = found and is_known and found.unit == charge.unit and prices[found].rate
    return rate or NOT_ON_RECORD
