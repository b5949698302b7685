"""The proposed rates, beside the current ones and beside those applied for."""

from collections.abc import Mapping, Sequence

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
_GAP = f"{NOT_ON_RECORD}: the charge is not new, but the model lacks its current rate."
_AVERAGE = ", class average"
_WHY_AVERAGE = (
    "A class average is of negotiated rates, and serves only to work out revenue and typical "
    "bills. The rate schedule has the range within which each contract’s rate is agreed."
)


def publish_rates(w: Workings, current: Tariff, proposed: Tariff, prices: Prices) -> None:
    """Name every rate of the proposed tariff, and show it against the current one."""
    before = {charge.identity: charge for charge in current.charges}
    after = {charge.identity: charge for charge in proposed.charges}
    everything = in_print_order(w.data.classes, (before | after).values())
    rows: dict[Charge, list[Row]] = {}
    for rate_class in w.data.classes:
        charges = [charge for charge in everything if charge.rate_class == rate_class.code]
        for charge in charges:
            old, new = before.get(charge.identity), after.get(charge.identity)
            name = charge_name(w.data.area, charge, charges, was=old)
            was, now = (prices[each] if each else None for each in (old, new))
            rows[charge] = _rows(w, name, charge, was, now)

    def is_own(charge: Charge) -> bool:
        """Set or withdrawn by this filing. Its riders have tables of their own."""
        if any(charge.code == rider.code for rider in w.filing.riders):
            return False
        if charge.identity not in after:
            return not charge.until
        is_carried = w.filing.only_carries(charge, before.get(charge.identity))
        return charge.order == w.filing.docket and not is_carried

    if before:
        _show_changes(w, {charge: own for charge, own in rows.items() if is_own(charge)})
    _show_classes(w, rows, is_first=not before)


def _show_changes(w: Workings, rows: Mapping[Charge, Sequence[Row]]) -> None:
    changes: dict[object, tuple[list[Charge], Row]] = {}  # each once, for all classes that have it
    for charge, own in rows.items():
        for each in own:
            cells = tuple(w.figures[c.figure].number if c.figure else c for c in each.cells[:4])
            if cells[2] != cells[3]:
                changes.setdefault(cells, ([], each))[0].append(charge)
    shown = [
        row(classes_named(w.data, [c.rate_class for c in charges]), *each.cells[:-1])
        for charges, each in changes.values()
    ]
    notes = []
    if any(cell.text == NOT_ON_RECORD for each in shown for cell in each.cells):
        notes.append(_GAP)
    if any(each.cells[1].text.endswith(_AVERAGE) for each in shown):
        notes.append(_WHY_AVERAGE)
    if shown:
        title = "Rates that this application changes"
        w.show("rates", title, ("Class", *_COLUMNS), shown, notes, topic="rates", across=_CHANGE)


def _show_classes(w: Workings, rows: Mapping[Charge, Sequence[Row]], *, is_first: bool) -> None:
    for rate_class in w.data.classes:
        if charges := [charge for charge in rows if charge.rate_class == rate_class.code]:
            w.show(
                "rates",
                rate_class.title,
                (*_COLUMNS, "Source"),
                [each for charge in charges for each in rows[charge]],
                _notes(charges),
                optional=_COLUMNS[2:3] + _COLUMNS[4:] if is_first else (),
                across=_CHANGE,
            )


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


def _unit(charge: Charge) -> str:
    return unit_sign(charge.unit) + " of demand" * (charge.basis == "demand")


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
        cells = _unit(charge), was or gap, now, quiet(change)
        is_average = part == "rate" and (charge.floor, charge.ceiling) != (None, None)
        what = _AVERAGE if is_average else what
        rows.append(row(name + what, *cells, percent_cell(percent, was, now), set_by))
    name += f", {in_sentence(charge.note)}" * bool(charge.note)
    return rows or [row(name, _unit(charge), None, None, None, None, set_by)]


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
            cells = name, _unit(charge), was, now, change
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
