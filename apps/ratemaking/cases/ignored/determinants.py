"""Billing determinants that no charge bills."""

from collections.abc import Iterator, Sequence

from apps.ratemaking.cases.ignored.calculation import Calculation, Check, Ignored
from apps.ratemaking.graph.display import brief, listed, words
from apps.ratemaking.records.quantities import QUANTITIES
from apps.ratemaking.records.tariff import BASES, NOT_GAS, ORDINARY, Charge
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.splits import SERVICES, blocks_in
from apps.ratemaking.tariff.unpriced import source_of

# Those that count only through a charge on them. The rest also give the volume or the customers.
_BILLED_APART = "event", *(each for each in BASES if each not in (*NOT_GAS, *ORDINARY))


def _rows(done: Calculation) -> Iterator[tuple[str, Usage, list[Charge]]]:
    """Each row with its name, and its class's current and proposed charges."""
    for set_name, usages in done.sheet.usages.items():
        for usage in usages:
            code = usage.rate_class
            charges = [*done.sheet.current.of_class(code), *done.proposed.of_class(code)]
            yield f"{usage.name} in {set_name}", usage, charges


def _past_seasons(done: Calculation) -> Iterator[Ignored]:
    for name, usage, charges in _rows(done):
        tariffs = done.sheet.current, done.proposed
        seasons = {each.code for tariff in tariffs for each in tariff.seasons[usage.rate_class]}
        if charges and usage.season and usage.season not in seasons:
            message = (
                f"{name} is for a season that the class does not have in this filing, so it "
                "counts as a whole year and meets no seasonal rate."
            )
            yield Ignored(usage.ref.at("season"), message, moves_money=True)


def _unbilled_gas(done: Calculation) -> Iterator[Ignored]:
    """A class whose gas is billed as firm or interruptible earns nothing on any other."""
    w = done.w
    for name, usage, charges in _rows(done):
        bases = {c.basis for c in charges if c.group == "delivery" and c.basis in ORDINARY}
        if not bases or "volume" in bases:
            continue
        given = [each for each in SERVICES if each in usage.quantities]
        if not given and not blocks_in(usage.quantities) and not any(c.block for c in charges):
            given = ["volume"]
        for quantity in (each for each in given if each not in bases):
            if number := usage.get(quantity).number:
                message = (
                    f"{name} has {brief(number)} {w.gas.sign} of {words(quantity)} that earns "
                    f"nothing, since delivery is charged on {listed(map(words, sorted(bases)))}. "
                    "Enter it as the quantity that is billed."
                )
                yield Ignored(source_of(w, [usage], quantity), message, moves_money=True)


def _uses_demand(done: Calculation, usage: Usage, charges: Sequence[Charge]) -> bool:
    filing = done.w.filing
    riders = (rider for rider in filing.riders if usage.rate_class in rider.classes)
    return (
        filing.cost_of_service is not None  # for its unit costs
        or any(charge.up_to_days for charge in charges)
        or any("demand" in (rider.allocate_by, rider.recover_by) for rider in riders)
    )


def _unbilled_quantities(done: Calculation) -> Iterator[Ignored]:
    """A class that pays only a fixed charge has its quantities for the record."""
    for name, usage, charges in _rows(done):
        if all(charge.basis in NOT_GAS for charge in charges if charge.group == "delivery"):
            continue
        used = {charge.basis for charge in charges}
        if _uses_demand(done, usage, charges):
            used.add("demand")
        for quantity in _BILLED_APART:
            if quantity not in used and usage.get(quantity).number:
                message = (
                    f"{name} gives “{QUANTITIES[quantity][0]}”, on which the class has no charge, "
                    "so it earns nothing."
                )
                yield Ignored(source_of(done.w, [usage], quantity), message)


CHECKS: tuple[Check, ...] = _past_seasons, _unbilled_gas, _unbilled_quantities
