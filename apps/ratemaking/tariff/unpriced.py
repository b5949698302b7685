"""Quantities in the billing determinants that a tariff has no rate for."""

from collections.abc import Iterable, Sequence

from apps.ratemaking.graph.display import words
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.determinants import Usage, quantity_name
from apps.ratemaking.workings import Workings


def source_of(w: Workings, usages: Iterable[Usage], quantity: str) -> Ref:
    given = [usage for usage in usages if quantity in usage.quantities]
    return w.figures[given[0].get(quantity).key].source or given[0].ref


def check_priced(
    w: Workings, set_name: str, usage: Usage, charges: Sequence[Charge], under: str = ""
) -> None:
    """Gas that meets no rate would count as free in revenue and in typical bills.

    `under` says which rates these are, if they are not the proposed ones.
    """
    options = w.data.rate_class(usage.rate_class).options
    delivery = [c for c in charges if c.group == "delivery"]
    applying = [c for c in delivery if c.applies(options=options, season=usage.season)]
    blocks = [name for name in usage.quantities if name.startswith("block_")]
    on_blocks = {quantity_name(charge) for charge in applying if charge.block}

    def unpriced(quantity: str, cause: str, *, is_negotiated: bool = False) -> None:
        if usage.get(quantity).number:
            message = f"{usage.name} in {set_name} {cause}, so that gas earns nothing{under}."
            find = w.warn if is_negotiated else w.error
            find("unpriced", message, source_of(w, [usage], quantity))

    if not usage.season and any(charge.season for charge in delivery):
        unpriced("volume", "has no season, but the class's charges do")
    elif any(charge.block and charge.basis != "demand" for charge in applying):
        if not blocks:
            unpriced("volume", "is not split into the class's blocks")
        for name in (each for each in blocks if each not in on_blocks):
            unpriced(name, f"has volume in {words(name)}, which the tariff lacks")
    if any(charge.block and charge.basis == "demand" for charge in applying):
        demands = [name for name in usage.quantities if name.startswith("demand_block_")]
        if not demands:
            unpriced("demand", "has demand that is not split into the class's blocks")
        for name in (each for each in demands if each not in on_blocks):
            unpriced(name, f"has {words(name)}, which the tariff lacks")
    for charge in (each for each in applying if each.rate is None):
        cause = f"is billed {charge.label}, which has no rate of its own"
        unpriced(quantity_name(charge), cause, is_negotiated=True)
