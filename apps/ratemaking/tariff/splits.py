"""How a row of billing determinants splits its gas and its demand into parts."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal

from apps.ratemaking.graph.figures import Value
from apps.ratemaking.records.tariff import Charge

SERVICES = "firm_volume", "interruptible_volume"
# A forecast kept in thousands is this far out once its parts are added up.
_ROUNDING_SHARE = Decimal("0.0001")


def agree(whole: Decimal, parts: Collection[Decimal]) -> bool:
    """Whether parts add up to a whole, allowing that each number was rounded by itself."""
    allowance = max(Decimal(len(parts) + 1) / 2, abs(whole) * _ROUNDING_SHARE)
    return abs(whole - sum(parts)) <= allowance


def blocks_in(quantities: Iterable[str], prefix: str = "block_") -> list[str]:
    return [name for name in quantities if name.startswith(prefix)]


def service_in_blocks(charges: Iterable[Charge]) -> str:
    """`firm_volume` or `interruptible_volume`, if a class's blocks are of that gas alone."""
    bases = {charge.basis for charge in charges if charge.block and charge.basis != "demand"}
    return next((each for each in SERVICES if bases == {each}), "")


def volume_parts(quantities: Mapping[str, Value], charges: Iterable[Charge]) -> list[str]:
    """The quantities that add up to a row's volume, with no gas counted twice.

    Blocks can describe the same gas as the firm and interruptible volumes do.
    """
    blocks = blocks_in(quantities)
    services = [name for name in quantities if name in SERVICES]
    if blocks and services:
        if service := service_in_blocks(charges):
            services = [name for name in services if name != service]
        elif agree(
            sum((quantities[name].number for name in services), Decimal(0)),
            [quantities[name].number for name in blocks],
        ):
            services = []
    return [name for name in quantities if name in (*blocks, *services)]
