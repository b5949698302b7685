"""Checks of a whole filing: its determinants, and the figures that it is to tie out against."""

from collections.abc import Iterable, Mapping, Sequence

from apps.ratemaking.graph.display import brief, plain, words
from apps.ratemaking.graph.figures import rounded, total
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.determinants import Usage, quantity_name
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.workings import Workings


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
            f"{name} has {brief(system)} {w.gas.sign} of system gas, more than the "
            f"{brief(volume)} {w.gas.sign} delivered to it."
        )
        if system - volume == demand:
            message += " The excess is exactly its contract demand."
        w.warn("system-volume", message, _source(w, rows, "system_volume"))
    if demand and volume == demand:
        message = (
            f"{name} has a volume of {brief(volume)} {w.gas.sign}, exactly its contract demand. "
            "Charges on volume, such as carbon, would be billed on demand."
        )
        w.warn("volume-equals-demand", message, _source(w, rows, "volume"))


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
            w.warn("unpriced", message, _source(w, [usage], quantity))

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


def tie_out(w: Workings) -> None:
    for printed in w.filing.printed:
        figure = w.figures.get(printed.figure)
        where = f" in {printed.where}" if printed.where else ""
        ref = printed.ref_in(w.filing.docket)
        if figure is None:
            message = f"{printed.figure} is printed{where}, but the filing has no such figure."
            w.warn("tie-out", message, ref.at("figure"))
        elif abs(figure.number - printed.printed) > printed.allowance:
            places = max(2, -int(printed.printed.as_tuple().exponent))
            message = (
                f"{figure.label} ({printed.figure}) is printed as {plain(printed.printed)}{where}, "
                f"but computes to {plain(rounded(figure.number, places))}."
            )
            w.warn("tie-out", message, ref.at("printed"))
