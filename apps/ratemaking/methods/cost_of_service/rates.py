"""The rates that meet each class's target."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from apps.ratemaking.design.percentages import show_percentages
from apps.ratemaking.design.rates import Ruled, at_current_rates, at_rate, design_class, rule_amount
from apps.ratemaking.design.revenue import as_filed, prove_revenue
from apps.ratemaking.graph.display import dollars, unit_sign
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.cost_of_service.allocation import ClassCost
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService, DesignRule
from apps.ratemaking.methods.cost_of_service.targets import Targets
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.result import Cell
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.determinants import Usage, revenue_quantity
from apps.ratemaking.tariff.naming import charge_name
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.workings import Workings

_PASSED = "Charges that are passed through are in every column, at their current rates."
_STATED = "Revenue that does not come from these charges is taken off the targets."
_QUANTITY = "A quantity is for the year: each customer, or daily demand, counts once a month."


class RateDesign:
    def __init__(
        self, w: Workings, settings: CostOfService, sheet: Worksheet, usages: Sequence[Usage]
    ) -> None:
        self._w, self._sheet, self._usages = w, sheet, usages
        self._lines = at_current_rates(w, settings.rules, sheet.current, sheet.prices, usages)
        self.at_tariff = {
            code: w.name(
                f"cost/class/{code}/at_tariff",
                total(each.revenue for each in lines if each.rule.rule != "pass_through"),
                f"{w.class_name(code)}: revenue from its current rates",
            )
            for code, lines in self._lines.items()
        }
        self._check_ruled()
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

    def _check_ruled(self) -> None:
        """What a charge with no rule earns would be collected on top of the requirement."""
        w, scratch = self._w, Workings(self._w.data)
        ruled = {each.current.charge for lines in self._lines.values() for each in lines}
        for charge in self._sheet.current.charges:
            is_own = charge.group == "delivery" and not charge.within and not charge.is_adjustment
            if is_own and charge not in ruled and charge.rate_class not in w.filing.closes:
                quantity = revenue_quantity(scratch, charge, self._usages)
                earned = Prices(scratch)[charge].amount(scratch, quantity)
                if earned and earned.number:
                    message = (
                        f"{describe(w, charge)} earns {dollars(earned.number)} that is not "
                        "counted as revenue, "
                        "since it has no rule. Give it one, or pass it through."
                    )
                    w.warn(
                        "no-rule",
                        message,
                        w.filing.ref("cost_of_service", "classes", charge.rate_class),
                    )

    def _new_charges(self, code: str) -> list[Ruled]:
        """Those that the filing brings in. They earn nothing now, and count toward the target."""
        w, known = self._w, {each.identity for each in self._sheet.current.charges}
        return [
            at_rate(
                w,
                DesignRule(rate_class=code, code=each.code, rule="hold"),
                Price(each, None),
                self._usages,
            )
            for each in self._sheet.coming.of_class(code)
            if each in w.filing.charges
            and each.identity not in known
            and each.group == "delivery"
            and not each.within
        ]

    def meet(self, targets: Targets, costs: Mapping[str, ClassCost]) -> None:
        w, sheet, designs, own = self._w, self._sheet, [], []
        for code, target in targets.targets.items():
            ruled = self._lines.get(code, [])
            if not (lines := [*ruled, *self._new_charges(code)]):
                if sheet.current.charges and target.number:
                    message = (
                        f"{w.class_name(code)} has a target of {dollars(target.number)}, but no "
                        "charge with a rule to meet it."
                    )
                    w.warn("no-rule", message, w.filing.ref("cost_of_service", "classes", code))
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
                as_billed=partial(as_filed, w, prices=sheet.prices),
            )
            designs.append(design)
            own.append(replace(design, charges=design.charges[: len(ruled)]))
        if designs:
            passes = any(c.rule.rule == "pass_through" for each in designs for c in each.charges)
            notes = [_PASSED] * passes + [_STATED] * any(c.stated_revenue for c in costs.values())
            prove_revenue(w, designs, sheet.prices, *notes)
            show_percentages(w, own, sheet.current, sheet.prices, self._usages)
            sheet.adopt(w, own)

    def _new_rate(self, growth: Value | None, line: Ruled) -> Value | None:
        rule, rate = line.rule.rule, line.current.rate
        if rule == "set":
            return rule_amount(self._w, line, "rate set")
        if rate and rule == "step":
            return rate + rule_amount(self._w, line, "step")
        return rate * growth if rate and growth and rule == "escalate" else None
