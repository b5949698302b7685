"""A comparison of typical bills: its customers, the rates that they had before, and its checks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from apps.ratemaking.dates import long_date, next_year
from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods.bill_comparisons.bills import Comparer, TypicalBill, is_named
from apps.ratemaking.methods.bill_comparisons.customers import (
    AverageCustomer,
    Typical,
    Who,
    profile_customers,
)
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.methods.bill_comparisons.rival_sets import check_set
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.tariff import GROUPS, Charge
from apps.ratemaking.tariff.billed import with_new_classes
from apps.ratemaking.tariff.fold import Tariff, as_latest, tariff_on
from apps.ratemaking.tariff.naming import order_name
from apps.ratemaking.tariff.proposal import last_billed, superseded
from apps.ratemaking.workings import Workings

BILL_IMPACT_PERCENT = 10


@dataclass(frozen=True, slots=True)
class Comparison:
    settings: BillComparison
    before: Tariff
    compared_with: str
    excluded: tuple[str, ...]
    bills: Sequence[TypicalBill]


def compare_bills(
    w: Workings,
    settings: BillComparison,
    sheet: Worksheet,
    proposed: Tariff,
    only: Who | None = None,
) -> Comparison:
    """With `only`, it is another comparison's customer again, so nothing is checked twice."""
    before, compared_with = _before(w, settings, sheet.current, proposed)
    is_past = bool(only) and w.filing.is_for_past_year
    if is_past and not settings.before_date:
        before, compared_with = _as_billed(w, before)
    before = with_new_classes(w.data, before, w.filing.billed_as)
    before = _with_unrecorded(w, before, proposed, is_past=is_past)
    comparer = Comparer(w, settings, {"before": before, "after": proposed}, sheet.prices)

    customers: list[Typical] = profile_customers(w, settings, proposed)
    for usage in sheet.usages.get(settings.determinants, ()):
        if only and (usage.rate_class, usage.segment) != (only.rate_class, only.segment):
            continue
        if usage.get("customers").number:
            customers.append(AverageCustomer(w, settings, usage))
        elif usage.get("volume").number:
            message = f"{usage.name} has volume but no customers, so it has no typical bill."
            w.warn("unpriced", message, usage.ref)

    years: dict[Who, list[Typical]] = {}
    for customer in (each for each in customers if each.who.rate_class not in proposed.closed):
        years.setdefault(customer.who.year, []).append(customer)
    bills = []
    for who, parts in years.items():
        if only and who != only.year:
            continue
        seasons = [comparer.bill(part) for part in parts]
        bills += seasons if parts[0].who == who else [*seasons, comparer.year(who, seasons)]

    everything = list({c.identity: c for c in (*before.charges, *proposed.charges)}.values())
    if not only:
        check_set(w, settings, sheet.usages)
        _check_names(w, settings, everything)
        _check_impacts(w, settings, bills)
    labels: dict[str, str] = {charge.code: charge.label for charge in everything}
    labels |= {group: f"{name} charges" for group, name in GROUPS.items()} | {
        "rider": "Rate riders"
    }
    excluded = tuple(
        labels[name] for name in settings.exclude if any(is_named(c, [name]) for c in everything)
    )
    return Comparison(settings, before, compared_with, excluded, bills)


def _as_billed(w: Workings, before: Tariff) -> tuple[Tariff, str]:
    """A rider that ended before a past year began was on none of that year's bills."""
    first = w.filing.effective
    charges = tuple(c for c in before.charges if not c.until or c.until >= first)
    return replace(before, charges=charges), f"the rates that were billed from {long_date(first)}"


def _with_unrecorded(w: Workings, before: Tariff, after: Tariff, *, is_past: bool) -> Tariff:
    """A charge with no earlier rate on record is not new, so it stands on both sides.

    Nor, in a year that has been billed, is one that another order set.
    """
    had, served = {c.identity for c in before.charges}, {c.rate_class for c in before.charges}
    lacking = [
        charge
        for charge in after.charges
        if charge.identity not in had
        and charge.rate_class in served
        and (w.filing.lacks_record_of(charge) or (is_past and charge.order != w.filing.docket))
    ]
    return replace(before, charges=(*before.charges, *lacking)) if lacking else before


def _check_impacts(w: Workings, settings: BillComparison, bills: Iterable[TypicalBill]) -> None:
    for bill in bills:
        if (percent := bill.total.percent) and percent.number >= BILL_IMPACT_PERCENT:
            w.warn(
                "bill-impact",
                f"The typical bill for {bill.who.name(w)} rises by {percent.number:.1f}% "
                f"in the comparison {settings.name}.",
                w.filing.ref("bills", settings.name),
            )


def _before(
    w: Workings, settings: BillComparison, current: Tariff, proposed: Tariff
) -> tuple[Tariff, str]:
    classes, orders = w.data.classes, w.data.orders
    if day := settings.before_date:
        return tariff_on(classes, orders, day), f"the rates on {long_date(day)}"
    if order := w.data.order(settings.before_order):
        others = [each for each in orders if each is not order]
        tariff = tariff_on(classes, [*others, as_latest(order)], order.effective)
        return tariff, f"the rates in {order_name(w.data, order.docket)}"
    own = tuple(charge for charge in proposed.charges if charge.order == w.filing.docket)
    order = w.filing.as_order(charges=own, decided=None)
    if earlier := [each.docket for each in superseded(w.data, order)]:
        return last_billed(w.data, order, current), f"the rates billed under {listed(earlier)}"
    return current, f"the rates on {long_date(current.on)}"


def _check_names(w: Workings, settings: BillComparison, charges: Sequence[Charge]) -> None:
    """A misspelt name would leave a subtotal short. One from another year may be just left over."""
    riders = [rider.code for rider in (*w.filing.riders, *w.filing.waiting)]
    known = dict.fromkeys([*GROUPS, *(charge.code for charge in charges), *riders])
    recorded = {charge.code for charge in w.data.charges}
    named = {"exclude": settings.exclude, "subtotals": sum(settings.subtotals.values(), ())}
    for setting, names in named.items():
        ref = w.filing.ref("bills", settings.name).at(setting)
        for name in (each for each in names if each not in known):
            if name in recorded or not {next_year(name), f"{name}_next"}.isdisjoint(riders):
                message = (
                    f"Bill comparison {settings.name} names {name}, which is in neither of its "
                    "tariffs. Take it out, or name the charge that has taken its place."
                )
                w.warn("unmatched", message, ref)
            else:
                message = f"Bill comparison {settings.name}: {unknown('charge', name, known)}"
                w.error("unmatched", message, ref)
