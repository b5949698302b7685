"""What percentages, such as a franchise fee, come to in a year. They are outside the targets."""

from collections.abc import Sequence

from apps.ratemaking.design.rates import ClassDesign, DesignBasis
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.adjustments import adjustment_faults, in_working_order, is_of
from apps.ratemaking.tariff.determinants import Usage, quantity_of
from apps.ratemaking.tariff.prices import Price, describe
from apps.ratemaking.workings import Workings


def show_percentages(w: Workings, designs: Sequence[ClassDesign], basis: DesignBasis) -> None:
    rows = [each for design in designs for each in _rows(w, design, basis)]
    if rows:
        columns = "Class", "Charge", "Current base ($)", "Current revenue ($)"
        note = (
            "These are outside the targets. The base is a year of the charges that each is of, "
            "for the class's usual customer; riders and rates with no rule are as they are now."
        )
        proposed = "Proposed base ($)", "Proposed revenue ($)"
        w.show(
            "revenue",
            "Percentages of the bill",
            (*columns, *proposed),
            rows,
            [note],
            topic="applying",
        )


def _rows(w: Workings, design: ClassDesign, basis: DesignBasis) -> list[Row]:
    charges, known = basis.current.of_class(design.rate_class), basis.prices
    if all(c.basis != "percent" for c in charges) or any(
        adjustment_faults(charges, w.data.charges)
    ):
        return []
    moved = {line.current.charge: line.billed for line in design.charges}
    current = {charge: known[charge] for charge in charges}
    stated = {c.identity: known[c] for c in basis.coming.charges if c.order == w.filing.docket}
    sides = {
        "current": current,
        "proposed": {c: moved.get(c) or stated.get(c.identity, p) for c, p in current.items()},
    }
    cells: dict[Charge, list[Value]] = {}
    own = [usage for usage in basis.usages if usage.rate_class == design.rate_class]
    for side, prices in sides.items():
        bases = [_bases(w, prices, usage) for usage in own]
        for charge in dict.fromkeys(charge for each in bases for charge in each):
            key, label = f"percentage/{charge.path}/{side}", f"{describe(w, charge)}, {side}"
            base = w.name(f"{key}/base", total(b.get(charge) for b in bases), f"{label} base")
            revenue = w.name(key, total([prices[charge].amount(w, base)]), f"{label} revenue")
            cells.setdefault(charge, []).extend([base, revenue])
    return [row(w.class_name(c.rate_class), c.full_label, *each) for c, each in cells.items()]


def _bases(w: Workings, prices: dict[Charge, Price], usage: Usage) -> dict[Charge, Value]:
    amounts = {
        charge: price.amount(w, quantity)
        for charge, price in prices.items()
        if (quantity := quantity_of(w, charge, usage))
    }
    options, bases = w.data.rate_class(usage.rate_class).options, {}
    for charge in in_working_order(prices):
        if charge.basis == "percent" and charge.applies(options=options, season=usage.season):
            bases[charge] = total(each for c, each in amounts.items() if is_of(charge, c))
            amounts[charge] = prices[charge].amount(w, bases[charge])
    return bases
