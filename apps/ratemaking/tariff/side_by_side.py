"""The proposed rates, beside the current ones and beside those applied for."""

from collections.abc import Sequence

from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import in_sentence, sentence_case, unit_sign
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.graph.units import comparable
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import Across, percent_cell, quiet, row
from apps.ratemaking.tariff.fold import Tariff, in_print_order
from apps.ratemaking.tariff.naming import NOT_ON_RECORD, charge_name, classes_named, order_name
from apps.ratemaking.tariff.prices import Price, Prices, describe
from apps.ratemaking.workings import Workings

_COLUMNS = "Charge", "Unit", "Current", "Proposed", "Change", "Change (%)"
_CHANGE = [Across("Change", ["Proposed"], ["Current"])]


def publish_rates(w: Workings, current: Tariff, proposed: Tariff, prices: Prices) -> None:
    """Name every rate of the proposed tariff, and show it against the current one."""
    before = {charge.identity: charge for charge in current.charges}
    after = {charge.identity: charge for charge in proposed.charges}
    everything, first = in_print_order(w.data.classes, (before | after).values()), len(w.schedules)
    changes: dict[object, tuple[list[str], Row]] = {}  # each once, for all the classes that have it
    for rate_class in w.data.classes:
        charges = [charge for charge in everything if charge.rate_class == rate_class.code]
        rows = []
        for charge in charges:
            old, new = before.get(charge.identity), after.get(charge.identity)
            name = charge_name(w.data.area, charge, charges, was=old)
            was, now = (prices[each] if each else None for each in (old, new))
            rows += (own := _rows(w, name, charge, was, now))
            is_own = new.order == w.filing.docket if new else not charge.until
            for each in (
                own if is_own and charge.code not in {r.code for r in w.filing.riders} else ()
            ):
                cells = tuple(w.figures[c.figure].number if c.figure else c for c in each.cells[:4])
                if cells[2] != cells[3]:
                    changes.setdefault(cells, ([], each))[0].append(rate_class.code)
        if rows:
            columns = *_COLUMNS, "Source"
            optional = () if before else _COLUMNS[2:3] + _COLUMNS[4:]
            title, notes = rate_class.title, _notes(charges)
            w.show("rates", title, columns, rows, notes, optional=optional, across=_CHANGE)
    if changes and before:
        rows = [
            row(classes_named(w.data, codes), *each.cells[:-1]) for codes, each in changes.values()
        ]
        title = "Rates that this application changes"
        gaps = any(cell.text == NOT_ON_RECORD for each in rows for cell in each.cells)
        notes = [
            f"{NOT_ON_RECORD}: the charge is not new, but its rate is not in the records used."
        ]
        w.show(
            "rates", title, ("Class", *_COLUMNS), rows, notes * gaps, topic="rates", across=_CHANGE
        )
        w.schedules.insert(first, w.schedules.pop())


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


def _rows(
    w: Workings, name: str, charge: Charge, old: Price | None, new: Price | None
) -> list[Row]:
    rows = []
    ends = f"Ends {long_date(charge.until)}" if charge.until else "Withdrawn"
    set_by = sentence_case(order_name(w.data, charge.cites or charge.order)) if new else ends
    gap = NOT_ON_RECORD if not old and w.filing.lacks_record_of(charge) else None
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
        cells = unit_sign(charge.unit), was or gap, now, quiet(change)
        is_average = part == "rate" and (charge.floor, charge.ceiling) != (None, None)
        what = ", class average" if is_average else what
        rows.append(row(name + what, *cells, percent_cell(percent, was, now), set_by))
    name += f", {in_sentence(charge.note)}" * bool(charge.note)
    return rows or [row(name, unit_sign(charge.unit), None, None, None, None, set_by)]


def compare_rates(
    w: Workings, docket: str, applied: Tariff, proposed: Tariff, prices: Prices
) -> None:
    """The rates that differ from those of a proposed order."""
    before = {charge.identity: charge for charge in applied.charges}
    after = {charge.identity: charge for charge in proposed.charges}
    found: dict[object, tuple[list[str], tuple[str | Value | None, ...]]] = {}
    for charge in in_print_order(w.data.classes, (before | after).values()):
        old, new = before.get(charge.identity), after.get(charge.identity)
        was, now = (prices[each].rate if each else None for each in (old, new))
        if was and old and old.unit != charge.unit and comparable(old.unit, charge.unit):
            label = f"{describe(w, charge)}, as applied for"
            was = w.gas.converted(was, old.unit, charge.unit)
            was = w.name(f"applied/{docket}/{charge.path}", was, label, charge.unit)
        change = None
        if was and now:
            label = f"{describe(w, charge)}, change from what was applied for"
            change = w.name(f"applied_change/{docket}/{charge.path}", now - was, label, charge.unit)
        if change.number if change else (was or now) and not w.filing.lacks_record_of(charge):
            name = charge_name(w.data.area, charge, proposed.charges, was=old)
            cells = name, unit_sign(charge.unit), was, now, change
            alike = name, *(each and each.number for each in (was, now))
            found.setdefault(alike, ([], cells))[0].append(charge.rate_class)
    w.show(
        "rates",
        f"Rates that differ from those in {order_name(w.data, docket)}",
        ("Class", "Charge", "Unit", "Applied for", "Proposed", "Change"),
        [row(classes_named(w.data, codes), *cells) for codes, cells in found.values()],
        [] if found else ["There are none."],
        topic="rates",
        across=[Across("Change", ["Proposed"], ["Applied for"])],
    )
