"""What an earlier rider will leave uncollected, where some of its months are not entered yet."""

from collections.abc import Mapping, Sequence
from datetime import date

from apps.ratemaking.dates import ONE_DAY, Month, some_months
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.ledgers.recovery import Tracked
from apps.ratemaking.ledgers.terms import months_in, spans_billed, stray_quantities, terms_of
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.accounts import Recovery
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings


def still_to_collect(
    w: Workings, earlier: Tracked, name: str, ref: Ref, stops: date = date.max
) -> dict[str, Value]:
    """Each class's residual, once the months that are not entered have collected their forecast.

    That is their share, by time, of the amount that the rider was approved for. Once any class has
    a quantity for a month, a class with none counts as not billed in it.
    """
    rows = [each for each in w.data.billed if each.name == name]
    for stray, message in stray_quantities(w.data, rows):
        w.error("billed-outside", f"{message} Correct its month.", stray.ref.at("month"))
    entered, left, forecast = {each.month for each in rows}, {}, set[Month]()
    for recovery in (each for each in w.data.recoveries if each.name == name):
        code, spans = recovery.rate_class, spans_billed(w.data, recovery)
        months = months_in((first, min(last, stops - ONE_DAY)) for first, last in spans)
        missing = {month: part for month, part in months.items() if month not in entered}
        *_, (start, until) = terms_of(w.data, *recovery.ref.key)
        left[code] = earlier.by_class[code].residual
        if missing and until:
            key, label = f"recovery/{name}/{code}", f"{earlier.title}, {w.class_name(code)}"
            share = _as_approved(w, recovery) * sum(missing.values())
            expected = (share / sum(months_in([(start, until)]).values())).round(2)
            left[code] -= w.name(f"{key}/forecast", expected, f"{label}: months not entered")
            left[code] = w.name(f"{key}/left", left[code], f"{label}: expected residual")
            forecast |= set(missing)
    if forecast:
        _show_forecast(w, earlier, name, left, sorted(forecast))
        message = (
            f"{earlier.title} has no billed quantities for {some_months(sorted(forecast))}, so "
            "they count as forecast. What they turn out to be will leave a new residual."
        )
        w.warn("residual-early", message, ref)
    if partly := [m for m in earlier.unbilled if m in entered and m.first_day < stops]:
        message = (
            f"{earlier.title} lacks some classes’ quantities for {some_months(partly)}, so those "
            "classes count as not billed then. Enter them, with 0 where that is right."
        )
        w.warn("residual-early", message, ref)
    return left


def _as_approved(w: Workings, recovery: Recovery) -> Value:
    """What its rate was set to collect, even if its order has been rescinded since."""
    key = f"recovery/{recovery.name}/{recovery.rate_class}"
    entries = (each for each in w.data.recovery_entries if each.ref.key[:3] == recovery.ref.key)
    changes = [
        w.get(f"input/{key}/entry/{number}")
        for number, entry in enumerate(entries, 1)
        if entry.kind == "approved" and entry.by == recovery.name
    ]
    first = total([w.get(f"input/{key}")])
    return now if (now := total([first, *changes])).number else first


def _show_forecast(
    w: Workings, earlier: Tracked, name: str, left: Mapping[str, Value], months: Sequence[Month]
) -> None:
    columns = "On the quantities entered", "Forecast for the rest", "Expected residual"
    rows = [
        row(
            w.class_name(code), each.residual, w.get(f"recovery/{name}/{code}/forecast"), left[code]
        )
        for code, each in earlier.by_class.items()
    ]
    w.show(
        "accounts",
        f"What {earlier.title} is expected to leave ($)",
        ("Class", *columns),
        rows,
        [f"No quantities are entered for {some_months(months)}."],
        across=[Across(columns[2], columns[:1], columns[1:2])],
    )
