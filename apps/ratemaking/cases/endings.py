"""Checks of what a filing takes off the bills, and of what it leaves on them."""

from apps.ratemaking.graph.display import listed, unit_sign
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.going_on import going_on, set_by_others, stale_gas_rates
from apps.ratemaking.tariff.naming import classes_named
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.workings import Workings


def check_endings(w: Workings, order: Order, current: Tariff) -> None:
    filing, before = w.filing, set_by_others(w.data, order)
    either = *current.charges, *before  # an interim order may have ended it already
    for name in (each for each in filing.ends if not any(c.is_among([each]) for c in either)):
        known = (f"{c.rate_class}/{c.code}" if "/" in name else c.code for c in either)
        message = f"The filing ends a charge that is not in force. {unknown('charge', name, known)}"
        w.error("unmatched", message, filing.ref().at("ends"))
    stated = filing.as_order(charges=filing.charges, decided=None)
    for charge, solved in stale_gas_rates(w.data, filing, stated, before).items():
        message = (
            f"{describe(w, charge)} is stated at {charge.rate} {unit_sign(charge.unit)}, but the "
            f"gas supply adjustment {solved.order} set {solved.rate} {unit_sign(solved.unit)}, "
            "and that stands. Remove the row."
        )
        w.warn("goes-on", message, charge.ref.at("rate"))
    if filing.complete:
        _tell_what_goes_on(w, order, before)


def _tell_what_goes_on(w: Workings, order: Order, before: tuple[Charge, ...]) -> None:
    """A new charge beside an old one of its group may have been meant to take its place."""
    known = {charge.identity for charge in before}
    brought_in = {(c.rate_class, c.group) for c in w.filing.charges if c.identity not in known}
    ruled = {(rule.rate_class, rule.code) for rule in w.filing.charge_rules}
    by_code: dict[str, list[Charge]] = {}
    for charge in going_on(order, before):
        if (charge.rate_class, charge.code) not in ruled:
            by_code.setdefault(charge.code, []).append(charge)
    for code, charges in by_code.items():
        classes = classes_named(w.data, list(dict.fromkeys(c.rate_class for c in charges)))
        message = (
            f"{charges[0].label} goes on for {classes}, as "
            f"{listed(dict.fromkeys(c.order for c in charges))} set it. To take it off the bills, "
            f"name {code} among the charges that end."
        )
        is_in_doubt = any((c.rate_class, c.group) in brought_in for c in charges)
        (w.warn if is_in_doubt else w.note)("goes-on", message, w.filing.ref().at("ends"))
