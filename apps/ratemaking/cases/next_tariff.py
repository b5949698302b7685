"""The tariff that the next filing starts from, and what that means for the last one's rules."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.display import listed, words
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.fold import as_latest, tariff_on
from apps.ratemaking.tariff.going_on import proposed_order

_VERBS = {"escalate": "escalates", "hold": "is held", "balance": "balances"}


class NextTariff:
    """The charges in force on the day before `effective`, beside those that `last` worked from.

    `seen` has the dockets of the orders that `last` knew of.
    """

    def __init__(
        self, data: AreaData, last: Filing, effective: date, seen: Collection[str]
    ) -> None:
        self._data, self._last = data, last
        known = (each for each in data.orders if each.docket in seen and each.docket != last.docket)
        self._before = tariff_on(data.classes, known, last.effective - ONE_DAY).charges
        self._charges = _once_approved(data, last, effective - ONE_DAY)
        now, then = ({c.rate_class for c in each} for each in (self._charges, self._before))
        self.classes = tuple(each.code for each in data.classes if each.code in now)
        self.new_classes = tuple(each for each in self.classes if each not in then)

    def rules(self, notes: list[str]) -> tuple[ChargeRule, ...]:
        """The last filing's rules whose charges still exist, and one for each new charge."""
        kept: list[ChargeRule] = []
        dropped: list[ChargeRule] = []
        for rule in self._last.charge_rules:
            (kept if self._can_follow(rule) else dropped).append(rule)
        added = list(self._added(kept, dropped))
        replaced = {(each.rate_class, each.code) for each in added}
        notes += self._said_of_dropped(
            [r for r in dropped if (r.rate_class, r.code) not in replaced]
        )
        notes += self._said_of_added(added)
        return (*kept, *added)

    def _can_follow(self, rule: ChargeRule) -> bool:
        return any(
            (charge.rate_class, charge.code) == (rule.rate_class, rule.code)
            and rule.season in ("", charge.season)
            and (charge.basis != "percent" or rule.rule in ("hold", "pass_through"))
            for charge in self._charges
        )

    def _added(self, kept: list[ChargeRule], dropped: list[ChargeRule]) -> Iterator[ChargeRule]:
        """What staff left outside a price cap stays outside. What a case left out was held."""
        last, ruled = self._last, {(each.rate_class, each.code): each.rule for each in kept}
        unruled = _lasting_delivery(self._before).keys() - {(r.rate_class, r.code) for r in dropped}
        is_case = last.kind == "cost_of_service"
        if is_case:
            unruled -= _lasting_delivery(last.charges).keys()
        charges = _lasting_delivery(self._charges)
        for key, charge in charges.items():
            if key in ruled or (key in unruled and not is_case):
                continue
            blocks = {
                ruled[other]
                for other, each in charges.items()
                if other in ruled
                and each.block
                and (other[0], each.basis) == (key[0], charge.basis)
            }
            if key in unruled or charge.is_adjustment:
                rule = "hold"
            else:
                rule = "balance" if charge.block and blocks == {"balance"} else "escalate"
            yield ChargeRule(rate_class=charge.rate_class, code=charge.code, rule=rule)

    def _said_of_added(self, rules: list[ChargeRule]) -> Iterator[str]:
        for code in dict.fromkeys(rule.rate_class for rule in rules):
            name = self._data.rate_class(code).short_name
            moves = listed(
                f"its {self._name(rule)} {_VERBS[rule.rule]}"
                for rule in rules
                if rule.rate_class == code
            )
            if code in self.new_classes:
                yield f"{name} is a new class: {moves}. It needs billing determinants."
            else:
                yield f"{name} gets a rule where it had none: {moves}."

    def _said_of_dropped(self, rules: list[ChargeRule]) -> Iterator[str]:
        for code in dict.fromkeys(rule.rate_class for rule in rules):
            name = self._data.rate_class(code).short_name
            if code not in self.classes:
                yield f"{name} is closed, so its rules are dropped."
                continue
            for rule in (each for each in rules if each.rate_class == code):
                season = f" in {words(rule.season).lower()}" if rule.season else ""
                yield f"{name}’s {self._name(rule)}{season} has ended, so its rule is dropped."

    def _name(self, rule: ChargeRule) -> str:
        labels = (
            each.block_label
            for each in (*self._charges, *self._before)
            if (each.rate_class, each.code) == (rule.rate_class, rule.code) and each.label
        )
        return f"“{next(labels, words(rule.code))}”"


def _lasting_delivery(charges: Collection[Charge]) -> dict[tuple[str, str], Charge]:
    """By class and code. A rule would keep a charge that is to lapse from doing so."""
    return {
        (each.rate_class, each.code): each
        for each in charges
        if each.group == "delivery" and not (each.within or each.until)
    }


def _once_approved(data: AreaData, last: Filing, on: date) -> tuple[Charge, ...]:
    """The charges on a date, with an undecided filing taken as approved. Their rates may be old."""
    if last.status not in ("draft", "filed"):
        return tariff_on(data.classes, data.orders, on).charges
    ruled = {(each.rate_class, each.code) for each in last.charge_rules}
    stated = {c.identity for c in last.charges if (c.start or last.effective) <= last.effective}
    renewed = (
        replace(each, order=last.docket, start=None, until=None)
        for each in tariff_on(data.classes, data.orders, last.effective - ONE_DAY).charges
        if (each.rate_class, each.code) in ruled and each.identity not in stated
    )
    order = as_latest(proposed_order(data, last, (*renewed, *last.charges)))
    return tariff_on(data.classes, (*data.orders, order), on).charges
