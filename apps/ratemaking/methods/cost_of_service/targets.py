"""Each class's revenue against its cost, and its target."""

from collections.abc import Mapping
from decimal import Decimal

from apps.ratemaking.graph.display import brief, dollars
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.methods.cost_of_service.allocation import ClassCost
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings

_HAIR = Decimal("0.005")  # of a point: less does not print


class Targets:
    def __init__(
        self,
        w: Workings,
        settings: CostOfService,
        costs: Mapping[str, ClassCost],
        at_tariff: Mapping[str, Value],
        base: Value,
        current: Value | None,
    ) -> None:
        self._w, self._settings, self._costs, self._base = w, settings, costs, base
        self._ref, self._current = w.filing.ref("cost_of_service"), current
        self.currents = {
            code: self._name(
                code,
                "current",
                total([at_tariff.get(code), cost.stated_revenue]),
                "revenue at current rates",
            )
            for code, cost in costs.items()
            if current
        }
        self.targets = self._set()
        if self.targets:
            self._show_revenue()
            self._show_ratios()

    def _name(self, code: str, key: str, value: Value, label: str, unit: str = "$") -> Value:
        return self._w.name(
            f"cost/class/{code}/{key}", value, f"{self._w.class_name(code)}: {label}", unit
        )

    def _set(self) -> dict[str, Value]:
        w, targets = self._w, {}
        for code, number in self._settings.ratios.items():
            ref = self._ref.inside("classes", code).at("ratio")
            if (cost := self._costs.get(code)) is None:
                message = (
                    f"{w.class_name(code)} has a ratio, but no costs for it to apply to. Give the "
                    "class its share of the factors, or take the ratio out."
                )
                w.error("targets", message, ref)
                continue
            ratio = w.given(
                f"cost/ratio/{code}", number, f"{w.class_name(code)}: ratio to reach", "%", ref
            )
            targets[code] = self._name(
                code, "target", cost.service * ratio / 100 - cost.other_revenue, "target"
            )
        others = {code: each for code, each in self.currents.items() if code not in targets}
        if total(others.values()).number:
            left = self._base - total(targets.values()) if targets else self._base
            label = "Factor on the revenue of classes with no ratio"
            scale = w.name("cost/scale", left / total(others.values()), label, "factor")
            targets |= {
                code: self._name(code, "target", each * scale, "target")
                for code, each in others.items()
            }
        gap = total(targets.values()).number - self._base.number
        if targets and abs(gap) >= Decimal("0.5"):
            message = (
                f"The classes’ targets come to {dollars(abs(gap))} "
                f"{'more' if gap > 0 else 'less'} than the base "
                "revenue requirement. Change a ratio, or leave a class that has revenue without "
                "one."
            )
            w.error("targets", message, self._ref.inside("classes"))
        for code in (
            each for each, target in targets.items() if target.number < 0 <= self._base.number
        ):
            message = (
                f"{w.class_name(code)}’s target is below zero: {dollars(targets[code].number)}."
            )
            w.error("targets", message, self._ref.inside("classes", code))
        return {code: targets[code] for code in self._costs if code in targets}

    def _show_revenue(self) -> None:
        w, rows, average = self._w, [], self._w.get("cost/increase")
        for code, target in self.targets.items():
            change = percent = None
            if current := self.currents.get(code):
                change = self._name(code, "change", target - current, "change in revenue")
                percent = w.percent(
                    f"cost/class/{code}/increase",
                    change,
                    current,
                    f"{w.class_name(code)}: change in rates",
                )
            rows.append(
                row(w.class_name(code), self._costs[code].base, current, target, change, percent)
            )
            if percent and average and percent.number > max(2 * average.number, Decimal(0)) + _HAIR:
                message = (
                    f"{w.class_name(code)}’s revenue rises by {brief(percent.number)}%, over "
                    f"twice the average change of {brief(average.number)}%."
                )
                w.warn("class-increase", message, self._ref.inside("classes", code))
        whole = w.name("cost/target", total(self.targets.values()), "All classes’ targets")
        is_all, current = self.targets.keys() == self._costs.keys(), self._current
        change = (
            w.name("cost/target/change", whole - current, "Change in all classes’ revenue")
            if current and is_all
            else None
        )
        rows += [
            row("Total", self._base, current, whole, change, average, style="total", of=rows)
        ] * is_all
        columns = (
            "Base requirement ($)",
            "Current revenue ($)",
            "Target ($)",
            "Change ($)",
            "Change (%)",
        )
        w.show(
            "allocation",
            "Revenue targets",
            ("Class", *columns),
            rows,
            optional=columns,
            topic="ratios",
            summed=columns[:4],
            role="targets",
            across=[Across(columns[3], [columns[2]], [columns[1]])],
        )

    def _show_ratios(self) -> None:
        w, rows = self._w, []
        band = [
            w.given(
                f"cost/band/{end}",
                number,
                f"{end.capitalize()}est ratio in the band",
                "%",
                self._ref.at("band"),
            )
            for end, number in zip(("low", "high"), self._settings.band, strict=False)
        ]
        for code, target in self.targets.items():
            cost, was = self._costs[code], None
            if not cost.service.number:
                continue
            if self._current:
                scaled = self._name(
                    code,
                    "status_quo",
                    self.currents[code] * self._base / self._current,
                    "revenue if all classes moved alike",
                )
                was = self._name(
                    code,
                    "ratio/status_quo",
                    (scaled + cost.other_revenue) * 100 / cost.service,
                    "status quo ratio",
                    "%",
                )
            ratio = self._name(
                code,
                "ratio/proposed",
                (target + cost.other_revenue) * 100 / cost.service,
                "proposed ratio",
                "%",
            )
            self._check(code, was, ratio.number)
            rows.append(row(w.class_name(code), was, ratio, *band, *[None] * (2 - len(band))))
        columns = "Status quo", "Proposed", "Band, from", "Band, to"
        note = (
            "A ratio is a class’s revenue, with its other revenue, as a percentage of its service "
            "revenue requirement. The status quo moves every class by the same percentage."
        )
        if rows:
            w.show(
                "allocation",
                "Revenue-to-cost ratios",
                ("Class", *columns),
                rows,
                [note],
                optional=columns,
                topic="ratios",
                role="ratios",
            )

    def _check(self, code: str, was: Value | None, ratio: Decimal) -> None:
        w, band = self._w, self._settings.band
        name, ref = w.class_name(code), self._ref.inside("classes", code)
        if band and not band[0] - _HAIR <= ratio <= band[1] + _HAIR:
            message = (
                f"{name}’s proposed ratio of {brief(ratio)}% is outside the band of "
                f"{brief(band[0])}% to {brief(band[1])}%."
            )
            w.warn("ratio-band", message, ref)
        if was and abs(ratio - 100) > abs(was.number - 100) + _HAIR:
            w.warn(
                "ratio-away",
                f"{name}’s ratio moves away from 100%, from {brief(was.number)}% to "
                f"{brief(ratio)}%.",
                ref,
            )
