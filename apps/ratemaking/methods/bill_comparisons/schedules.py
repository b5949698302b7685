"""A bill comparison laid out: a summary, and each customer's bill line by line."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from apps.ratemaking.dates import MONTH_NAMES, Month
from apps.ratemaking.graph.display import in_sentence, listed, unit_sign
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.ratemaking.methods.bill_comparisons.bills import (
    SIDES,
    ChargeLine,
    Line,
    TypicalBill,
    is_named,
)
from apps.ratemaking.methods.bill_comparisons.comparison import Comparison
from apps.ratemaking.methods.bill_comparisons.customers import Who
from apps.ratemaking.records.tariff import GROUPS
from apps.ratemaking.result import Cell, Row, RowStyle
from apps.ratemaking.schedules import Across, percent_cell, row
from apps.ratemaking.tariff.determinants import DEMAND_NOTE, profile_name, set_name
from apps.ratemaking.workings import Workings

_CHANGE, _PERCENT = "Change ($)", "Change (%)"


class _Part(NamedTuple):
    """The parts of a bill have each of its charges once."""

    label: str
    subtotal: str  # empty for the charges that are in none


def show_comparison(w: Workings, comparison: Comparison) -> None:
    _Layout(w, comparison).show()


class _Layout:
    def __init__(self, w: Workings, comparison: Comparison) -> None:
        self._w, self._comparison, self._settings = w, comparison, comparison.settings
        self._is_first = all(bill.is_new for bill in comparison.bills)
        self._sides = (
            ("Before", "After") if not self._settings.before_order else ("Applied for", "Proposed")
        )
        self._amounts = [f"{side} ($)" for side in self._sides]
        if self._is_first:
            self._amounts[1] = "Bill ($)"
        # A customer with one season has the same bill for the year.
        years = [bill.who for bill in comparison.bills if not bill.who.season]
        self._seasons = {
            year: [b for b in comparison.bills if b.who.season and b.who.year == year]
            for year in years
        }
        self._bills = [
            bill
            for bill in comparison.bills
            if bill.who.season or len(self._seasons[bill.who]) != 1
        ]
        self._parts = self._parted()

    def _parted(self) -> list[_Part]:
        """None, if the subtotals overlap."""
        subtotals = self._settings.subtotals
        charges = {line.charge for bill in self._bills for line in bill.charges}
        counts = {c: sum(is_named(c, names) for names in subtotals.values()) for c in charges}
        if not (subtotals and self._bills) or max(counts.values(), default=0) > 1:
            return []
        parts = [_Part(line.label, name) for name, line in self._bills[0].subtotals.items()]
        if groups := {GROUPS[charge.group] for charge, count in counts.items() if not count}:
            is_plain = len(groups) == 1 and groups.isdisjoint(part.label for part in parts)
            parts.append(_Part(groups.pop() if is_plain else "The rest", ""))
        return parts

    def _members(self, bill: TypicalBill, part: _Part) -> list[ChargeLine]:
        subtotals = self._settings.subtotals
        if part.subtotal:
            return [
                each for each in bill.charges if is_named(each.charge, subtotals[part.subtotal])
            ]
        return [
            e for e in bill.charges if not any(is_named(e.charge, n) for n in subtotals.values())
        ]

    def _title(self) -> str:
        settings, words = self._settings, ["Typical bills"]
        if months := settings.months:
            names = [MONTH_NAMES[month - 1] for month in months]
            are_running = months[2:] and all((b - a) % 12 == 1 for a, b in pairwise(months))
            words.append(f"for {f'{names[0]} to {names[-1]}' if are_running else listed(names)}")
        if settings.before_date or settings.before_order:
            words.append(f"against {self._comparison.compared_with}")
        elif settings.exclude:
            words.append("in part")
        return self._w.data.area.label("comparison", settings.name, " ".join(words))

    def _name(self, bill: TypicalBill) -> str:
        """A season is named only beside another."""
        seasons = self._seasons.get(bill.who.year, [])
        if not bill.who.season:
            return bill.who.name(self._w) + ", whole year" * bool(seasons)
        return (bill.who if seasons[1:] else bill.who.year).name(self._w)

    def _cells(self, bill: TypicalBill, line: Line) -> tuple[Value | Cell | None, ...]:
        if bill.is_new:
            return None, line.after, None, None
        percent = percent_cell(line.percent, line.before, line.after)
        return line.before, line.after, line.change, percent

    def _part_of(self, bill: TypicalBill, part: _Part) -> Value | None:
        """Its change; or its amount, if no bill has an earlier one."""
        side = "after" if self._is_first else "change"
        if bill.is_new != self._is_first:
            return None
        if part.subtotal:
            amount: Value = getattr(bill.subtotals[part.subtotal], side)
            return amount
        return self._w.name(
            f"bill/{self._settings.name}/{bill.who.key}/group.rest/{side}",
            total(getattr(each.line, side) for each in self._members(bill, part)),
            f"{bill.who.name(self._w)} bill: {part.label}, {side}",
        )

    def _notes(self) -> list[str]:
        w, settings, comparison = self._w, self._settings, self._comparison
        use = (
            profile_name(w, settings.profile)
            if settings.profile
            else f"the averages of {set_name(w, settings.determinants)}"
        )
        notes = [f"The bills are for {use}."]
        if not self._is_first:
            notes.append(f"They compare {comparison.compared_with} with the proposed rates.")
        if settings.rates == "unrounded":
            notes.append("Computed rates are used before their rounding for publication.")
        if comparison.excluded:
            notes.append(f"Left out: {listed(map(in_sentence, comparison.excluded))}.")
        if any(map(_is_demand_as_volume, self._bills)):
            notes.append(
                "Where no volume is shown, charges on volume are worked on contract demand."
            )
        return [
            *notes,
            "Lines are rounded only for display, so they may miss their total by a cent or two.",
        ]

    def show(self) -> None:
        w, (before, after) = self._w, self._amounts
        heading = "{} ($)" if self._is_first else "Change: {} ($)"
        parts = [heading.format(part.label) for part in self._parts]
        volume, demand = f"Volume ({w.gas.sign})", f"Contract demand ({w.gas.sign} a day)"
        rows: dict[Who, Row] = {}
        for bill in self._bills:
            was, now, *change = self._cells(bill, bill.total)
            own = [self._part_of(bill, part) for part in self._parts]
            rows[bill.who] = row(
                *(
                    self._name(bill),
                    None if _is_demand_as_volume(bill) else bill.volume,
                    bill.demand,
                ),
                *((*own, was, now) if self._is_first else (was, now, *own)),
                *change,
                of=[rows[each.who] for each in self._seasons.get(bill.who, ())],
            )
        amounts = [*parts, before, after] if self._is_first else [before, after, *parts]
        w.show(
            "bills",
            self._title(),
            ("Customer", volume, demand, *amounts, _CHANGE, _PERCENT),
            rows.values(),
            self._notes(),
            optional=[demand, before, _CHANGE, _PERCENT],
            summed=[*amounts, _CHANGE],
            across=[
                Across(_CHANGE, [after], [before]),
                *[Across(after if self._is_first else _CHANGE, parts)] * bool(parts),
            ],
        )
        for bill in self._bills:
            self._show_bill(bill)

    def _show_bill(self, bill: TypicalBill) -> None:
        def summed(label: str, line: Line, of: Sequence[Row], style: RowStyle) -> Row:
            return row(label, "", "", "", "", *self._cells(bill, line), style=style, of=of)

        lines = {each.charge.code: self._charge_row(bill, each) for each in bill.charges}
        rows, whole = [], []
        for part in self._parts:
            rows += (own := [lines[each.charge.code] for each in self._members(bill, part)])
            if part.subtotal and own[1:]:
                rows += (
                    own := [summed(part.label, bill.subtotals[part.subtotal], own, "subtotal")]
                )
            whole += own
        if not self._parts:
            rows, whole = list(lines.values()), list(lines.values())
        rows.append(summed("Total", bill.total, whole, "total"))
        for name, line in () if self._parts else bill.subtotals.items():
            own = [lines[each.charge.code] for each in self._members(bill, _Part("", name))]
            rows.append(summed(f"Of which: {line.label}", line, own, ""))

        (before, after), title = self._amounts, self._title()
        rates = [f"Rate {side.lower()}" for side in self._sides]
        rates[1] = "Rate" if bill.is_new else rates[1]
        unit = [] if any(each.priced for each in bill.charges) else ["Unit"]  # of no rate shown
        self._w.show(
            "bills",
            f"{self._name(bill)}: {in_sentence(title)}",
            ("Charge", "Unit", "Quantity", *rates, before, after, _CHANGE, _PERCENT),
            rows,
            [DEMAND_NOTE] * any(e.charge.basis == "demand" for e in bill.charges if e.priced),
            detail=True,
            optional=[*unit, "Quantity", *rates, before, _CHANGE, _PERCENT],
            summed=[before, after, _CHANGE],
            across=[Across(_CHANGE, [after], [before])],
        )

    def _charge_row(self, bill: TypicalBill, each: ChargeLine) -> Row:
        quantity: Value | None = None
        rates: list[Value | Cell | None] = []
        for side in SIDES:
            quantity, price = each.priced.get(side, (quantity, None))
            if not price or price.charge.unit != each.charge.unit:
                rates.append(None)
            elif price.unrounded and price.rate and self._settings.rates == "unrounded":
                places = max(
                    PUBLISHED_PLACES[each.charge.unit], -int(price.rate.number.as_tuple().exponent)
                )
                rates.append(Cell(figure=price.unrounded.key, places=places))
            else:
                rates.append(price.rate)
        cells = unit_sign(each.charge.unit), quantity, *rates, *self._cells(bill, each.line)
        until, label = each.charge.until, each.line.label
        has_ended = until and until < self._w.filing.effective
        return row(
            f"{label}, to {Month.of(until).short_name}" if until and has_ended else label, *cells
        )


def _is_demand_as_volume(bill: TypicalBill) -> bool:
    """A check warns of such determinants."""
    return bool(bill.demand and bill.demand.number * bill.months.number == bill.volume.number)
