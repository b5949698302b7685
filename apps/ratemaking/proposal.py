"""The proposed tariff: the filing folded in as the latest order."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff import Tariff, as_latest, in_print_order, tariff_on
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Proposal:
    order: Order
    orders: tuple[Order, ...]  # every order the filing sees, and its own

    def tariff(self, w: Workings, on: date) -> Tariff:
        """The tariff on a date, with the filing's riders that have yet to start.

        A rider waits for implementation, but the schedules and the comparisons must show it.
        """
        tariff = tariff_on(w.data.classes, self.orders, on)
        waiting = {
            charge.identity: charge
            for charge in self.order.charges
            if charge.origin == "computed" and self.order.start_of(charge) > on
        }
        charges = [charge for charge in tariff.charges if charge.identity not in waiting]
        return replace(
            tariff, charges=in_print_order(w.data.classes, [*charges, *waiting.values()])
        )


def propose(w: Workings, computed: Iterable[Charge]) -> Proposal:
    """The charges that the filing computes, then those it states, which win."""
    filing = w.filing

    def overridden(charge: Charge) -> bool:
        return any(
            stated.identity == charge.identity
            and (stated.start or filing.effective) <= (charge.start or filing.effective)
            for stated in filing.charges
        )

    charges = (*(charge for charge in computed if not overridden(charge)), *filing.charges)
    order = as_latest(filing.as_order(charges=charges, decided=None))
    return Proposal(order, (*w.data.orders, order))
