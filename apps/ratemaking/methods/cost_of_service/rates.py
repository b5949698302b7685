"""The rates that meet each class's target."""

from collections.abc import Mapping, Sequence
from functools import partial

from apps.ratemaking.design.percentages import show_percentages
from apps.ratemaking.design.rates import (
    Ruled,
    at_current_rates,
    at_rate,
    design_class,
    rule_amount,
    yearly_revenue,
)
from apps.ratemaking.design.revenue import prove_revenue
from apps.ratemaking.graph.display import dollars, unit_sign
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.cost_of_service.allocation import ClassCost
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService, DesignRule
from apps.ratemaking.methods.cost_of_service.targets import Targets
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.result import Cell
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.billed import with_new_classes
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.naming import charge_name
from apps.ratemaking.tariff.prices import Price, describe
from apps.ratemaking.workings import Workings

_PASSED = "Charges that are passed through are in every column, at their current rates."
_STATED = "Revenue that does not come from these charges is taken off the targets."
_QUANTITY = "A quantity is for the year: each customer, or daily demand, counts once a month."


class RateDesign:
    def __init__(
        self, w: Workings, settings: CostOfService, sheet: Worksheet, usages: Sequence[Usage]
    ) -> None:
        self._w, self._sheet, self._usages = w, sheet, usages
        self._rules, self._basis = settings.rules, sheet.design_basis(w.filing)
        ruled = at_current_rates(w, settings.rules, self._basis)
        paid = with_new_classes(w.data, sheet.current, w.filing.billed_as)
        self._lines = {
            code: lines
            for code in (each.code for each in w.data.classes if each.code not in w.filing.closes)
            if (lines := [*ruled.get(code, ()), *self._unruled(code, paid)])
        }
        self.at_tariff = {
            code: w.name(
                f"cost/class/{code}/at_tariff",
                total(each.revenue for each in lines if each.rule.rule != "pass_through"),
                f"{w.class_name(code)}: revenue from its current rates",
            )
            for code, lines in self._lines.items()
        }
        if self._lines:
            self._show_current()

    def _show_current(self) -> None:
        w, rows, column = self._w, [], "Revenue ($)"
        for code, lines in self._lines.items():
            charges = [each.current.charge for each in lines]
            own = [
                row(
                    charge_name(w.data.area, charge, charges),
                    unit_sign(charge.unit),
                    each.quantity,
                    each.current.rate,
                    each.revenue,
                )
                for charge, each in zip(charges, lines, strict=True)
                if each.rule.rule != "pass_through" and not charge.is_adjustment
            ]
            in_cents = Cell(figure=self.at_tariff[code].key, places=2)
            whole = row("Total", "", "", "", in_cents, style="subtotal", of=own)
            rows += [
                row(w.data.rate_class(code).title, *[""] * 4, style="heading"),
                *own,
                *[whole] * bool(own),
            ]
        columns = "Charge", "Unit", "Quantity", "Current rate", column
        w.show(
            "current", "The forecast at current rates", columns, rows, [_QUANTITY], summed=[column]
        )

    def _unruled(self, code: str, paid: Tariff) -> list[Ruled]:
        """The delivery charges that a class pays now and that have no rule. They are revenue too.

        Two kinds may not be, and are left to staff: a levy that is printed within another charge,
        and, where the study states revenue of its own, the charges of a class with no rules at all.
        """
        w, source = self._w, self._w.filing.billed_as.get(code, code)
        rules = {rule.code: rule.rule for rule in self._rules if rule.rate_class == code}
        passed = {r.code for r in self._rules if (r.rate_class, r.rule) == (source, "pass_through")}
        charges = [
            each
            for each in paid.of_class(code)
            if each.group == "delivery"
            and not each.is_adjustment
            and each.code not in {*rules, *passed}
        ]
        is_counted = bool(rules) or all(line.kind != "revenue" for line in w.data.costs)
        ref = w.filing.ref("cost_of_service", "classes", code)
        for charge in charges if source == code else ():
            if earned := yearly_revenue(w, charge, self._usages):
                what = f"{describe(w, charge)} has no rule, so"
                if charge.within or not is_counted:
                    message = (
                        f"{what} the {dollars(earned)} that it earns is not counted as revenue."
                    )
                    w.warn("no-rule", f"{message} Give it one, or pass it through.", ref)
                elif any(each.identity == charge.identity for each in self._sheet.coming.charges):
                    message = f"{what} it is held, and counted as {dollars(earned)} of revenue."
                    w.note("no-rule", message, ref)
        if not (is_counted and any(usage.rate_class == code for usage in self._usages)):
            return []
        return [self._counted(self._sheet.prices[c]) for c in charges if not c.within]

    def _counted(self, price: Price) -> Ruled:
        rule = DesignRule(rate_class=price.charge.rate_class, code=price.charge.code, rule="hold")
        return at_rate(self._w, rule, price, self._basis, has_rule=False)

    def _new_charges(self, code: str) -> list[Ruled]:
        """Those that come in, by this filing or another order. They count toward the target."""
        counted = (line.current.charge for line in self._lines.get(code, ()))
        known = {each.identity for each in (*self._sheet.current.charges, *counted)}
        return [
            self._counted(Price(each, None))
            for each in self._sheet.coming.of_class(code)
            if each.identity not in known and each.group == "delivery" and not each.within
        ]

    def meet(self, targets: Targets, costs: Mapping[str, ClassCost]) -> None:
        w, sheet, designs = self._w, self._sheet, []
        for code, target in targets.targets.items():
            if not (lines := [*self._lines.get(code, ()), *self._new_charges(code)]):
                if sheet.current.charges and target.number:
                    message = (
                        f"{w.class_name(code)} has a target of {dollars(target.number)}, but no "
                        "charge with a rule to meet it."
                    )
                    find = w.warn if costs[code].stated_revenue else w.error
                    find("no-rule", message, w.filing.ref("cost_of_service", "classes", code))
                continue
            current, growth, stated = targets.currents.get(code), None, costs[code].stated_revenue
            if current and current.number and any(each.rule.rule == "escalate" for each in lines):
                label = f"{w.class_name(code)}: target over current revenue"
                growth = w.name(f"cost/class/{code}/growth", target / current, label, "factor")
            design = design_class(
                w,
                lines,
                target - stated if stated else target,
                partial(self._new_rate, growth),
                f"cost/class/{code}/balance",
                balances_stated=True,
            )
            designs.append(design)
        if designs:
            passes = any(c.rule.rule == "pass_through" for each in designs for c in each.charges)
            notes = [_PASSED] * passes + [_STATED] * any(c.stated_revenue for c in costs.values())
            prove_revenue(w, designs, *notes)
            show_percentages(w, designs, self._basis)
            sheet.adopt(w, designs)

    def _new_rate(self, growth: Value | None, line: Ruled) -> Value | None:
        rule, rate = line.rule.rule, line.current.rate
        if rule == "set":
            return rule_amount(self._w, line, "rate set")
        if rate and rule == "step":
            return rate + rule_amount(self._w, line, "step")
        return rate * growth if rate and growth and rule == "escalate" else None
