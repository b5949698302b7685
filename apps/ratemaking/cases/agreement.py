"""Billing determinants that say the same thing twice, and must say it alike.

These are findings and not refusals, so that an area which holds such rows still opens.
"""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from apps.ratemaking.billing.contract import EXTRAORDINARY
from apps.ratemaking.graph.display import brief, listed, words
from apps.ratemaking.records.tariff import ORDINARY, Charge, Season
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.splits import (
    SERVICES,
    agree,
    blocks_in,
    service_in_blocks,
    volume_parts,
)
from apps.ratemaking.tariff.unpriced import source_of
from apps.ratemaking.workings import Workings

_YEAR = [date(2001, 1, 1) + timedelta(days) for days in range(365)]


def check_agreement(w: Workings, set_name: str, rows: Sequence[Usage], proposed: Tariff) -> None:
    """`rows` are one class's, in one set."""
    code = rows[0].rate_class
    charges = [charge for charge in w.data.charges if charge.rate_class == code]
    for usage in rows:
        _check_volume(w, set_name, usage, charges)
        _check_blocks(w, set_name, usage, charges)
        _check_months(w, set_name, usage, rows, proposed)


def _numbers(usage: Usage, names: Sequence[str]) -> list[Decimal]:
    return [usage.get(name).number for name in names]


def _check_sum(w: Workings, set_name: str, usage: Usage, whole: str, parts: Sequence[str]) -> None:
    if not parts or whole not in usage.quantities:
        return
    given, numbers = usage.get(whole).number, _numbers(usage, parts)
    if not agree(given, numbers):
        message = (
            f"{usage.name} in {set_name} has a {words(whole)} of {brief(given)} {w.gas.sign}, but "
            f"its {listed(map(words, parts))} {'come' if parts[1:] else 'comes'} to "
            f"{brief(Decimal(sum(numbers)))} {w.gas.sign}. Correct one of them, or leave the "
            f"{words(whole)} empty."
        )
        w.error("disagree", message, source_of(w, [usage], whole))


def _check_blocks(w: Workings, set_name: str, usage: Usage, charges: Sequence[Charge]) -> None:
    """Blocks of one service or of demand. They may fall short if only some customers have them."""
    for whole, prefix in ((service_in_blocks(charges), "block_"), ("demand", "demand_block_")):
        blocks = blocks_in(usage.quantities, prefix)
        is_optional = any(c.block and c.when and c.basis == whole for c in charges)
        if not is_optional or usage.get(whole).number < sum(_numbers(usage, blocks)):
            _check_sum(w, set_name, usage, whole, blocks)


def _check_volume(w: Workings, set_name: str, usage: Usage, charges: Sequence[Charge]) -> None:
    """A volume may include overruns and transition gas, as one from a usage extract does."""
    volume, parts = usage.get("volume").number, volume_parts(usage.quantities, charges)
    readings = [parts]
    blocks = blocks_in(usage.quantities)
    if blocks and not service_in_blocks(charges) and sum(_numbers(usage, SERVICES)) <= volume:
        readings.append(blocks)  # which then hold the firm and interruptible gas too
    for names in readings:
        if agree(volume, _numbers(usage, names)):
            return
        if agree(volume, _numbers(usage, [*names, *EXTRAORDINARY])):
            return
    if volume < sum(_numbers(usage, parts)) or not _may_be_partly_split(usage, charges):
        _check_sum(w, set_name, usage, "volume", parts)


def _may_be_partly_split(usage: Usage, charges: Sequence[Charge]) -> bool:
    """Whether the tariff bills gas that is in none of the row's parts.

    It does where only some customers have blocks, or where one rate is on all the volume.
    """
    on_gas = [c for c in charges if c.group == "delivery" and c.basis in ORDINARY and not c.within]
    if any(charge.when and (charge.block or charge.basis in SERVICES) for charge in on_gas):
        return True
    if blocks_in(usage.quantities) or all(name in usage.quantities for name in SERVICES):
        return False
    lacking = [name for name in SERVICES if name not in usage.quantities]
    return any(c.basis == "volume" and not c.block for c in on_gas) and not any(
        charge.basis in lacking for charge in on_gas
    )


def _months_touched(season: Season) -> int:
    return len({day.month for day in _YEAR if season.contains(day)})


def _check_months(
    w: Workings, set_name: str, usage: Usage, rows: Sequence[Usage], proposed: Tariff
) -> None:
    """Customers who take gas in one season can still pay a year-round charge in every month."""
    seasons = proposed.seasons[usage.rate_class]
    season = next((each for each in seasons if each.code == usage.season), None)
    months = usage.get("months").number
    if season is None or months <= _months_touched(season):
        return
    year = sum(
        row.get("months").number
        for row in rows
        if row.segment == usage.segment and (row is usage or row.get("customers").number)
    )
    has_own_charge = any(
        charge.season and charge.basis in ("month", "day")
        for charge in proposed.of_class(usage.rate_class)
    )
    if year > 12 or has_own_charge:
        message = (
            f"{usage.name} in {set_name} is billed for {brief(months)} months, but the season runs "
            f"only from {season.dates}. Correct the months, or leave them empty."
        )
        w.error("disagree", message, source_of(w, [usage], "months"))
