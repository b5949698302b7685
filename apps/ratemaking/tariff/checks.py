"""Checks over the proposed tariff, the determinants and the printed figures.

A check that belongs to one method, such as `off-target`, is made where that method is.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import brief, plain, unit_sign, words
from apps.ratemaking.graph.figures import constant, rounded, total
from apps.ratemaking.graph.units import comparable, converted
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge, Order, RateClass, Season
from apps.ratemaking.result import Finding
from apps.ratemaking.tariff.determinants import Usage, quantity_name
from apps.ratemaking.tariff.fold import Tariff, block_ladders, priced_like, tariff_on
from apps.ratemaking.tariff.prices import describe
from apps.ratemaking.workings import Workings

UNIT_SLIP_RATIO = 5
_LEAP_YEAR = [date(2000, 1, 1) + timedelta(days) for days in range(366)]


def check_tariff(w: Workings, order: Order, current: Tariff, books: Sequence[Tariff]) -> None:
    """`books` begins with the proposed tariff. Later ones matter where the filing's rows start."""
    proposed = books[0]
    effective = {each.docket: each.effective for each in (*w.data.orders, order)}
    before = {charge.identity: charge for charge in current.charges}
    for charge in dict.fromkeys([*proposed.charges, *order.charges, *proposed.lapsed]):
        start = charge.start or effective[charge.order]
        if charge.until and charge.until < start:
            message = f"{describe(w, charge)} ends on {charge.until}, before it starts on {start}."
            w.find("ends-before-start", message, charge.ref.at("until"))
    for charge in dict.fromkeys([*proposed.charges, *order.charges]):
        _check_charge(w, charge, before.get(charge.identity))

    starts = {order.start_of(charge) for charge in order.charges}
    for rate_class in w.data.classes:
        seasons = proposed.seasons[rate_class.code]
        changed = rate_class.code in w.filing.seasons
        ref = w.filing.ref("seasons", rate_class.code) if changed else rate_class.ref.at("seasons")
        if fault := season_fault(seasons):
            w.find("seasons", f"{rate_class.short_name}: {fault}", ref)
        for tariff in books:
            if tariff is proposed or tariff.on in starts:
                _check_class(w, rate_class, tariff)


def _where(w: Workings, charge: Charge, field: str) -> Ref:
    """A rate that this filing computed is put right in its rule, not in a row."""
    if charge.origin == "stated" or not w.data.filing(charge.order):
        return charge.ref.at(field)
    if any(rider.code == charge.code for rider in w.filing.riders):
        return w.filing.ref("riders", charge.code)
    if w.filing.gas_supply and charge.group == "supply":
        return w.filing.ref("gas_supply")
    return w.filing.ref("price_cap", "classes", charge.rate_class)


def band_fault(charge: Charge) -> str:
    rate, floor, ceiling = charge.rate, charge.floor, charge.ceiling
    if floor is not None and ceiling is not None and floor > ceiling:
        return f"The floor of {floor} is above the ceiling of {ceiling}."
    if rate is not None and floor is not None and rate < floor:
        return f"The rate of {rate} is below its floor of {floor}."
    if rate is not None and ceiling is not None and rate > ceiling:
        return f"The rate of {rate} is above its ceiling of {ceiling}."
    return ""


def _check_charge(w: Workings, charge: Charge, old: Charge | None) -> None:
    if fault := band_fault(charge):
        w.find("outside-band", f"{describe(w, charge)}. {fault}", _where(w, charge, "rate"))
    if charge.group == "rider":
        return
    if charge.until:
        message = f"{describe(w, charge)} ends on {charge.until}, and nothing takes its place."
        w.find("charge-lapses", message, _where(w, charge, "until"))
    if (
        old
        and old.rate
        and charge.rate
        and charge.code != "gpra"
        and comparable(old.unit, charge.unit)
    ):
        was, now = (
            abs(converted(constant(old.rate), old.unit, charge.unit).number),
            abs(charge.rate),
        )
        if now >= was * UNIT_SLIP_RATIO or now * UNIT_SLIP_RATIO <= was:
            message = (
                f"{describe(w, charge)} goes from {old.rate} {unit_sign(old.unit)} to "
                f"{charge.rate} {unit_sign(charge.unit)}. Check its unit."
            )
            w.find("unit-slip", message, _where(w, charge, "rate"))


@lru_cache(maxsize=256)
def season_fault(seasons: tuple[Season, ...]) -> str:
    for day in _LEAP_YEAR if seasons else ():
        holding = [words(season.code) for season in seasons if season.contains(day)]
        name = f"{MONTH_NAMES[day.month - 1]} {day.day}"
        if not holding:
            return f"no season covers {name}."
        if len(holding) > 1:
            return f"the seasons {holding[0]} and {holding[1]} overlap on {name}."
    return ""


def _check_class(w: Workings, rate_class: RateClass, tariff: Tariff) -> None:
    charges = tariff.of_class(rate_class.code)
    seasons = [season.code for season in tariff.seasons[rate_class.code]]
    for charge in charges:
        if charge.season and charge.season not in seasons:
            message = f"{describe(w, charge)} is for a season that the class no longer has."
            w.find("seasons", message, _where(w, charge, "season"))

    for charge in charges:
        if charge.priced_as and not priced_like(charge, tariff.charges):
            message = (
                f"{describe(w, charge)} is priced as {charge.priced_as}, which does not exist."
            )
            w.find("unmatched", message, _where(w, charge, "priced_as"))

    blocks = [charge for charge in charges if charge.block]
    choices = dict.fromkeys(charge.when for charge in blocks)
    for season in seasons or [""]:
        for key, _, value in (when.partition("=") for when in choices):
            options = rate_class.options | {key: value}
            for ladder in block_ladders(
                c for c in blocks if c.applies(options=options, season=season)
            ):
                _check_ladder(w, ladder)


def ladder_faults(ladder: Sequence[Charge]) -> Iterator[tuple[Charge, str, str]]:
    """The charge, its field, and what is wrong with it."""
    for number, charge in enumerate(ladder, 1):
        if charge.block != number:
            yield charge, "block", f"stands where block {number} should."
            return
    if ladder[-1].up_to is not None:
        yield ladder[-1], "up_to", "is the last block, so it must have no limit."
    for lower, upper in pairwise(ladder):
        if lower.up_to is None:
            yield lower, "up_to", "has no limit, yet another block follows it."
        elif upper.up_to is not None and upper.up_to <= lower.up_to:
            yield upper, "up_to", f"must have a limit above {brief(lower.up_to)} m³."


def _check_ladder(w: Workings, ladder: Sequence[Charge]) -> None:
    for charge, field, text in ladder_faults(ladder):
        w.find("blocks", f"{describe(w, charge)} {text}", _where(w, charge, field))
    for lower, upper in pairwise(ladder):
        if lower.rate is None or upper.rate is None:
            continue
        if converted(constant(upper.rate), upper.unit, lower.unit).number > lower.rate:
            message = f"{describe(w, upper)} costs more than the block before it."
            w.find("rising-block", message, _where(w, upper, "rate"))


def order_errors(data: AreaData, order: Order) -> list[Finding]:
    """What would be wrong with the blocks and seasons of the classes that an order touches."""
    w, tariff = Workings(data), tariff_on(data.classes, data.orders, order.effective)
    for code in {*order.seasons, *(charge.rate_class for charge in order.charges)}:
        if fault := season_fault(tariff.seasons[code]):
            w.find("seasons", f"{w.class_name(code)}: {fault}", order.ref)
        _check_class(w, data.rate_class(code), tariff)
    return w.result().errors


def check_determinants(w: Workings, sets: Mapping[str, Sequence[Usage]], proposed: Tariff) -> None:
    for set_name, usages in sets.items():
        for code in dict.fromkeys(usage.rate_class for usage in usages):
            rows = [usage for usage in usages if usage.rate_class == code]
            _check_volumes(w, f"{w.class_name(code)} in {set_name}", rows)
            for usage in rows:
                _check_priced(w, set_name, usage, proposed.of_class(code))


def _source(w: Workings, usages: Iterable[Usage], quantity: str) -> Ref:
    given = [usage for usage in usages if quantity in usage.quantities]
    return w.figures[given[0].get(quantity).key].source or given[0].ref


def _check_volumes(w: Workings, name: str, rows: Sequence[Usage]) -> None:
    volume, system, demand = (
        total(usage.get(quantity) for usage in rows).number
        for quantity in ("volume", "system_volume", "demand")
    )
    if system > volume:
        message = (
            f"{name} has {brief(system)} m³ of system gas, more than the {brief(volume)} m³ "
            "delivered to it."
        )
        if system - volume == demand:
            message += " The excess is exactly its contract demand."
        w.find("system-volume", message, _source(w, rows, "system_volume"))
    if demand and volume == demand:
        message = (
            f"{name} has a volume of {brief(volume)} m³, exactly its contract demand. Charges on "
            "volume, such as carbon, would be billed on demand."
        )
        w.find("volume-equals-demand", message, _source(w, rows, "volume"))


def _check_priced(w: Workings, set_name: str, usage: Usage, charges: Sequence[Charge]) -> None:
    """Gas that meets no rate would count as free in the revenue proof and in typical bills."""
    options = w.data.rate_class(usage.rate_class).options
    delivery = [c for c in charges if c.group == "delivery"]
    applying = [c for c in delivery if c.applies(options=options, season=usage.season)]
    blocks = [name for name in usage.quantities if name.startswith("block_")]
    priced = {quantity_name(charge) for charge in applying if charge.rate is not None}

    def unpriced(quantity: str, cause: str) -> None:
        if usage.get(quantity).number:
            message = f"{usage.name} in {set_name} {cause}, so that gas earns nothing."
            w.find("unpriced", message, _source(w, [usage], quantity))

    if not usage.season and any(charge.season for charge in delivery):
        unpriced("volume", "has no season, but the class's charges do")
    elif any(charge.block for charge in applying):
        if not blocks:
            unpriced("volume", "is not split into the class's blocks")
        for name in blocks:
            if name not in priced:
                unpriced(name, f"has volume in {words(name)}, which the tariff lacks")
    for charge in applying:
        if charge.rate is None:
            unpriced(
                quantity_name(charge), f"is billed {charge.label}, which has no rate of its own"
            )


def tie_out(w: Workings) -> None:
    for printed in w.filing.printed:
        figure = w.figures.get(printed.figure)
        where = f" in {printed.where}" if printed.where else ""
        ref = printed.ref_in(w.filing.docket)
        if figure is None:
            message = f"{printed.figure} is printed{where}, but the filing has no such figure."
            w.find("tie-out", message, ref.at("figure"))
        elif abs(figure.number - printed.printed) > printed.allowance:
            places = max(2, -int(printed.printed.as_tuple().exponent))
            message = (
                f"{figure.label} ({printed.figure}) is printed as {plain(printed.printed)}{where}, "
                f"but computes to {plain(rounded(figure.number, places))}."
            )
            w.find("tie-out", message, ref.at("printed"))
