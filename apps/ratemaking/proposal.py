"""The proposed tariff: the filing folded in as the latest order."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from apps.ratemaking.display import unit_sign
from apps.ratemaking.figures import Value
from apps.ratemaking.prices import Price, Prices, describe
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.result import Row
from apps.ratemaking.tariff import Tariff, as_latest, in_print_order, tariff_on
from apps.ratemaking.units import comparable, converted
from apps.ratemaking.workings import Workings, row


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


def publish_rates(w: Workings, current: Tariff, proposed: Tariff, prices: Prices) -> None:
    """Name every rate of the proposed tariff, and show it against the current one."""
    before = {charge.identity: charge for charge in current.charges}
    after = {charge.identity: charge for charge in proposed.charges}
    everything = in_print_order(w.data.classes, (before | after).values())
    for rate_class in w.data.classes:
        charges = [charge for charge in everything if charge.rate_class == rate_class.code]
        rows = []
        for charge in charges:
            old, new = before.get(charge.identity), after.get(charge.identity)
            rows += _rows(w, charge, prices[old] if old else None, prices[new] if new else None)
        if rows:
            columns = "Charge", "Unit", "Current", "Proposed", "Change", "Change (%)", "Set by"
            w.show("rates", rate_class.title, columns, rows, _notes(charges))


def _notes(charges: Sequence[Charge]) -> list[str]:
    labels = {charge.code: charge.label for charge in charges}
    return list(
        dict.fromkeys(
            f"{charge.label} is shown apart here; the rate schedule includes it in {labels[host]}."
            for charge in charges
            for host in charge.within[:1]
            if host in labels
        )
    )


def _rows(w: Workings, charge: Charge, old: Price | None, new: Price | None) -> list[Row]:
    rows = []
    set_by = charge.order if new else f"Ends {charge.until}" if charge.until else "Withdrawn"
    for part in ("rate", "floor", "ceiling"):
        was: Value | None = getattr(old, part, None)
        now: Value | None = getattr(new, part, None)
        if not was and not now:
            continue
        path = charge.path if part == "rate" else f"{charge.path}/{part}"
        what = "" if part == "rate" else f", {part}"
        label = describe(w, charge) + what
        change = percent = None
        if now:
            now = w.name(f"rate/{path}", now, f"{label}, proposed", charge.unit)
        if was and old and old.charge.unit != charge.unit:
            same_kind = comparable(old.charge.unit, charge.unit)
            was = converted(was, old.charge.unit, charge.unit) if same_kind else None
        if was:
            was = w.name(f"current_rate/{path}", was, f"{label}, current", charge.unit)
        if was and now and was.number != now.number:
            change = w.name(f"rate_change/{path}", now - was, f"{label}, change", charge.unit)
            percent = w.percent(f"rate_percent/{path}", change, was, f"{label}, change in percent")
        cells = unit_sign(charge.unit), was, now, change, percent, set_by
        rows.append(row(charge.full_label + what, *cells))
    return rows or [row(charge.full_label, unit_sign(charge.unit), None, None, None, None, set_by)]
