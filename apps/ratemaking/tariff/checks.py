"""Checks over the proposed tariff.

A check that belongs to one method, such as `off-target`, is made where that method is.
"""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.graph.display import unit_sign
from apps.ratemaking.graph.figures import constant
from apps.ratemaking.graph.units import comparable
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order, RateClass
from apps.ratemaking.result import Finding
from apps.ratemaking.tariff.adjustments import adjustment_faults
from apps.ratemaking.tariff.faults import band_fault, ladder_faults, season_fault
from apps.ratemaking.tariff.fold import Tariff, block_ladders, priced_like, tariff_on
from apps.ratemaking.tariff.gas_price import check_gas_is_billed_once
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.workings import Workings

UNIT_SLIP_RATIO = 5
_UNCONVERTED_RATIO = 50  # half of that between cents and dollars


def check_tariff(w: Workings, order: Order, current: Tariff, books: Sequence[Tariff]) -> None:
    """`books` begins with the proposed tariff. Later ones matter where the filing's rows start."""
    proposed = books[0]
    effective = {each.docket: each.effective for each in (*w.data.orders, order)}
    before = {charge.identity: charge for charge in current.charges}
    for charge in dict.fromkeys([*proposed.charges, *order.charges, *proposed.lapsed]):
        start = charge.start or effective[charge.order]
        if charge.until and charge.until < start:
            message = f"{describe(w, charge)} ends on {charge.until}, before it starts on {start}."
            w.error("ends-before-start", message, charge.ref.at("until"))
    for charge in dict.fromkeys([*proposed.charges, *order.charges]):
        if fault := band_fault(charge):
            w.error("outside-band", f"{describe(w, charge)}. {fault}", _where(w, charge, "rate"))
        if charge.group != "rider":
            _check_lapse(w, charge, order)
            _check_unit(w, charge, before.get(charge.identity))
    _check_credits(w, order, current)

    starts = {order.start_of(charge) for charge in order.charges}
    for rate_class in w.data.classes:
        seasons = proposed.seasons[rate_class.code]
        changed = rate_class.code in w.filing.seasons
        ref = w.filing.ref("seasons", rate_class.code) if changed else rate_class.ref.at("seasons")
        if fault := season_fault(seasons):
            w.error("seasons", f"{rate_class.short_name}: {fault}", ref)
        for tariff in books:
            if tariff is proposed or tariff.on in starts:
                _check_class(w, rate_class, tariff)


def _where(w: Workings, charge: Charge, field: str) -> Ref:
    return w.computed_by.get(charge) or charge.ref.at(field)


def _check_lapse(w: Workings, charge: Charge, order: Order) -> None:
    """Staff may mean to end a charge, but not to leave gas that falls in no block."""
    if not charge.until:
        return
    after = tariff_on(w.data.classes, [*w.data.orders, order], charge.until + ONE_DAY)
    left = after.of_class(charge.rate_class)
    if any(each.code == charge.code and charge.season in ("", each.season) for each in left):
        return
    message = f"{describe(w, charge)} ends on {charge.until}, and nothing takes its place."
    options = w.data.rate_class(charge.rate_class).options | charge.conditions
    ladders = block_ladders(
        each
        for each in left
        if each.group == charge.group and each.applies(options=options, season=charge.season)
    )
    if charge.block and any(any(ladder_faults(ladder)) for ladder in ladders):
        message += " The blocks that remain would not bill all the gas."
        w.error("charge-lapses", message, _where(w, charge, "until"))
    else:
        w.warn("charge-lapses", message, _where(w, charge, "until"))


def _are_apart(one: Decimal, other: Decimal, ratio: int) -> bool:
    return max(abs(one), abs(other)) >= ratio * min(abs(one), abs(other))


def _check_unit(w: Workings, charge: Charge, old: Charge | None) -> None:
    """A large change may be meant. The old number under a new unit cannot be."""
    if not (old and old.rate and charge.rate and comparable(old.unit, charge.unit)):
        return
    was = w.gas.converted(constant(old.rate), old.unit, charge.unit).number
    if charge.code == "gpra" or not _are_apart(was, charge.rate, UNIT_SLIP_RATIO):
        return
    message = (
        f"{describe(w, charge)} goes from {old.rate} {unit_sign(old.unit)} to "
        f"{charge.rate} {unit_sign(charge.unit)}."
    )
    is_unconverted = _are_apart(was, charge.rate, _UNCONVERTED_RATIO) and not _are_apart(
        old.rate, charge.rate, 2
    )
    if is_unconverted and charge.order == w.filing.docket:
        message += " The unit has changed, and the number has not been converted."
        w.error("unit-slip", message, _where(w, charge, "rate"))
    else:
        w.warn("unit-slip", f"{message} Check its unit.", _where(w, charge, "rate"))


def _check_credits(w: Workings, order: Order, current: Tariff) -> None:
    """A delivery rate below zero is wrong, unless it is a credit that is already approved."""
    negative = [c for c in order.charges if c.group == "delivery" and (c.rate or 0) < 0]
    if not negative:
        return
    approved = *current.charges, *tariff_on(w.data.classes, w.data.orders, order.effective).charges
    allowed = {(c.rate_class, c.code) for c in approved if (c.rate or 0) < 0}
    for charge in negative:
        if charge.basis != "percent" and (charge.rate_class, charge.code) not in allowed:
            remedy = (
                "Change the class’s rules or its target."
                if charge.origin == "computed"
                else "Correct its sign."
            )
            message = (
                f"{describe(w, charge)} would be {charge.rate} {unit_sign(charge.unit)}, and a "
                f"delivery rate cannot be below zero. {remedy} A new credit goes in the rider "
                "group."
            )
            w.error("below-zero", message, _where(w, charge, "rate"))


def _check_class(w: Workings, rate_class: RateClass, tariff: Tariff) -> None:
    charges = tariff.of_class(rate_class.code)
    seasons = [season.code for season in tariff.seasons[rate_class.code]]
    for charge in charges:
        if charge.season and charge.season not in seasons:
            message = f"{describe(w, charge)} is for a season that the class no longer has."
            w.error("seasons", message, _where(w, charge, "season"))

    for charge in charges:
        if charge.priced_as and not priced_like(charge, tariff.charges):
            message = (
                f"{describe(w, charge)} is priced as {charge.priced_as}, which does not exist."
            )
            w.error("unmatched", message, _where(w, charge, "priced_as"))

    for charge, text in adjustment_faults(charges, w.data.charges):
        w.error("of", f"{describe(w, charge)} {text}", _where(w, charge, "of"))

    check_gas_is_billed_once(w, tariff, charges)

    blocks = [charge for charge in charges if charge.block]
    choices = {charge.when: charge.conditions for charge in blocks}
    for season in seasons or [""]:
        for conditions in choices.values():
            options = rate_class.options | conditions
            for ladder in block_ladders(
                c for c in blocks if c.applies(options=options, season=season)
            ):
                _check_ladder(w, ladder)


def _check_ladder(w: Workings, ladder: Sequence[Charge]) -> None:
    for charge, field, text in ladder_faults(ladder):
        w.error("blocks", f"{describe(w, charge)} {text}", _where(w, charge, field))
    for lower, upper in pairwise(ladder):
        if lower.rate is None or upper.rate is None:
            continue
        if w.gas.converted(constant(upper.rate), upper.unit, lower.unit).number > lower.rate:
            message = f"{describe(w, upper)} costs more than the block before it."
            w.note("rising-block", message, _where(w, upper, "rate"))


def order_errors(data: AreaData, order: Order) -> list[Finding]:
    """What would be wrong with the blocks and seasons of the classes that an order touches."""
    w, tariff = Workings(data), tariff_on(data.classes, data.orders, order.effective)
    for code in {*order.seasons, *(charge.rate_class for charge in order.charges)}:
        if fault := season_fault(tariff.seasons[code]):
            w.error("seasons", f"{w.class_name(code)}: {fault}", order.ref)
        _check_class(w, data.rate_class(code), tariff)
    return w.result().errors
