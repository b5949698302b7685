"""The proposed tariff: the filing folded in as the latest order."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import Tariff, approved, as_latest, in_print_order, tariff_on
from apps.ratemaking.tariff.going_on import proposed_order
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Proposal:
    order: Order
    orders: tuple[Order, ...]  # every order the filing sees, and its own
    stand_ins: Mapping[Charge, Charge]

    def tariff(self, w: Workings, on: date) -> Tariff:
        """The tariff on a date, with the filing's riders that have yet to start.

        A rider waits for implementation, but the schedules and the comparisons must show it.
        """
        tariff = tariff_on(w.data.classes, self.orders, on)
        in_force = {
            c.identity for c in (*tariff.charges, *tariff.lapsed) if c.order == self.order.docket
        }
        own_codes = {rider.code for rider in w.filing.riders}
        waiting: dict[tuple[str, str, str], Charge] = {}
        for charge in sorted(self.order.charges, key=self.order.start_of):
            start = self.order.start_of(charge)
            is_due = charge.code in own_codes or start <= w.filing.implemented_on
            if (
                charge.group == "rider"
                and start > on
                and is_due
                and charge.identity not in in_force
            ):
                waiting.setdefault(charge.identity, charge)
        charges = [self.stand_ins.get(c, c) for c in tariff.charges if c.identity not in waiting]
        return replace(
            tariff, charges=in_print_order(w.data.classes, [*charges, *waiting.values()])
        )


def propose(
    w: Workings, computed: Iterable[Charge], stand_ins: Mapping[Charge, Charge] | None = None
) -> Proposal:
    """The charges that the filing computes, then those it states, which win."""
    filing = w.filing

    def overridden(charge: Charge) -> bool:
        return any(
            stated.identity == charge.identity
            and (stated.start or filing.effective) <= (charge.start or filing.effective)
            for stated in filing.charges
        )

    charges = (*(charge for charge in computed if not overridden(charge)), *filing.charges)
    order = as_latest(proposed_order(w.data, filing, charges))
    return Proposal(order, (*w.data.orders, order), stand_ins or {})


def without_stopped_riders(filing: Filing, proposed: Tariff) -> Tariff:
    """An interim rider is in the order only to be stopped, so no bill at the new rates has it."""
    own = {rider.code for rider in filing.riders}

    def is_stopped(charge: Charge) -> bool:
        is_own = (charge.order, charge.origin, charge.group) == (filing.docket, "computed", "rider")
        return is_own and bool(charge.until) and charge.code not in own

    return replace(proposed, charges=tuple(c for c in proposed.charges if not is_stopped(c)))


def superseded(data: AreaData, order: Order) -> list[Order]:
    """The orders that were billed from an order's effective date, until it took their place."""
    own = {charge.identity for charge in order.charges if charge.group != "rider"}
    return [
        each
        for each in approved(data.orders)
        if each.effective == order.effective
        and each.docket != order.docket
        and (
            each.docket in order.finalizes
            or (
                each.implemented_on < order.implemented_on
                and any(c.identity in own for c in each.charges)
            )
        )
    ]


def last_billed(data: AreaData, order: Order, current: Tariff) -> Tariff:
    """What customers pay before an order: the current tariff, with any rates that it supersedes."""
    if not (dockets := {each.docket for each in superseded(data, order)}):
        return current
    interim = tariff_on(data.classes, data.orders, order.effective)
    last = order.implemented_on - ONE_DAY
    riders = (c for c in tariff_on(data.classes, data.orders, last).charges if c.group == "rider")
    charges = {
        c.identity: c
        for c in current.charges
        if not c.until or c.until >= min(last, order.effective)
    }
    charges |= {c.identity: c for c in (*interim.charges, *riders) if c.order in dockets}
    return replace(interim, charges=in_print_order(data.classes, charges.values()))
