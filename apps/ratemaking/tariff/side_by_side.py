"""The proposed rates, beside the current ones and beside those applied for."""

from collections.abc import Sequence

from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.graph.units import comparable
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Row
from apps.ratemaking.tariff.fold import Tariff, in_print_order
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.workings import Workings, quiet, row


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
            was = w.gas.converted(was, old.charge.unit, charge.unit) if same_kind else None
        if was:
            was = w.name(f"current_rate/{path}", was, f"{label}, current", charge.unit)
        if was and now:
            change = w.name(f"rate_change/{path}", now - was, f"{label}, change", charge.unit)
            percent = w.percent(f"rate_percent/{path}", change, was, f"{label}, change in percent")
        cells = unit_sign(charge.unit), was, now, quiet(change), quiet(percent), set_by
        rows.append(row(charge.full_label + what, *cells))
    return rows or [row(charge.full_label, unit_sign(charge.unit), None, None, None, None, set_by)]


def compare_rates(
    w: Workings, docket: str, applied: Tariff, proposed: Tariff, prices: Prices
) -> None:
    """The rates that differ from those of a proposed order."""
    before = {charge.identity: charge for charge in applied.charges}
    after = {charge.identity: charge for charge in proposed.charges}
    rows = []
    for charge in in_print_order(w.data.classes, (before | after).values()):
        old, new = before.get(charge.identity), after.get(charge.identity)
        was, now = (prices[each].rate if each else None for each in (old, new))
        if was and old and old.unit != charge.unit and comparable(old.unit, charge.unit):
            label = f"{describe(w, charge)}, per {docket}"
            was = w.gas.converted(was, old.unit, charge.unit)
            was = w.name(f"applied/{docket}/{charge.path}", was, label, charge.unit)
        change = None
        if was and now:
            label = f"{describe(w, charge)}, change from {docket}"
            change = w.name(f"applied_change/{docket}/{charge.path}", now - was, label, charge.unit)
        if change.number if change else was or now:
            name = w.class_name(charge.rate_class)
            rows.append(row(name, charge.full_label, unit_sign(charge.unit), was, now, change))
    w.show(
        "rates",
        f"Rates that differ from those in {docket}",
        ("Class", "Charge", "Unit", "Applied for", "Proposed", "Change"),
        rows,
        [] if rows else ["There are none."],
    )
