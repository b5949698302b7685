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


def check_priced(w: Workings, set_name: str, usage: Usage, charges: Sequence[Charge]) -> None:
    """Gas that meets no rate would count as free in the revenue proof and in typical bills."""
    options = w.data.rate_class(usage.rate_class).options
    delivery = [c for c in charges if c.group == "delivery"]
    applying = [c for c in delivery if c.applies(options=options, season=usage.season)]
    blocks = [name for name in usage.quantities if name.startswith("block_")]
    priced = {quantity_name(charge) for charge in applying if charge.rate is not None}

    def unpriced(quantity: str, cause: str) -> None:
        if usage.get(quantity).number:
            message = f"{usage.name} in {set_name} {cause}, so that gas earns nothing."
            w.warn("unpriced", message, source_of(w, [usage], quantity))

    if not usage.season and any(charge.season for charge in delivery):
        unpriced("volume", "has no season, but the class's charges do")
    elif any(charge.block and charge.basis != "demand" for charge in applying):
        if not blocks:
            unpriced("volume", "is not split into the class's blocks")
        for name in blocks:
            if name not in priced:
                unpriced(name, f"has volume in {words(name)}, which the tariff lacks")
    demands = [name for name in usage.quantities if name.startswith("demand_block_")]
    if not demands and any(charge.block and charge.basis == "demand" for charge in applying):
        unpriced("demand", "has demand that is not split into the class's blocks")
    for name in (each for each in demands if each not in priced):
        unpriced(name, f"has {words(name)}, which the tariff lacks")
    for charge in applying:
        if charge.rate is None:
            unpriced(
                quantity_name(charge), f"is billed {charge.label}, which has no rate of its own"
            )
