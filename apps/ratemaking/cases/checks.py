"""Checks of a whole filing: its determinants, and the figures that it is to tie out against."""

from collections.abc import Mapping, Sequence

from apps.ratemaking.billing.contract import EXTRAORDINARY
from apps.ratemaking.cases.agreement import check_agreement
from apps.ratemaking.graph.display import brief, plain
from apps.ratemaking.graph.figures import rounded, total
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.splits import agree
from apps.ratemaking.tariff.unpriced import check_priced, source_of
from apps.ratemaking.workings import Workings


def check_determinants(w: Workings, sets: Mapping[str, Sequence[Usage]], proposed: Tariff) -> None:
    for set_name, usages in sets.items():
        for code in dict.fromkeys(usage.rate_class for usage in usages):
            rows = [usage for usage in usages if usage.rate_class == code]
            check_agreement(w, set_name, rows, proposed)
            _check_volumes(w, f"{w.class_name(code)} in {set_name}", rows)
            for usage in rows:
                check_priced(w, set_name, usage, proposed.of_class(code))


def _check_volumes(w: Workings, name: str, rows: Sequence[Usage]) -> None:
    volume, system, demand = (
        total(usage.get(quantity) for usage in rows).number
        for quantity in ("volume", "system_volume", "demand")
    )
    beyond = total(usage.get(quantity) for usage in rows for quantity in EXTRAORDINARY).number
    delivered = [*(usage.get("volume").number for usage in rows), beyond]
    if system > volume + beyond and not agree(system, delivered):
        message = (
            f"{name} has {brief(system)} {w.gas.sign} of system gas, more than the "
            f"{brief(volume)} {w.gas.sign} delivered to it."
        )
        ref = source_of(w, rows, "system_volume")
        # A utility may have billed its charges for system gas on contract demand as well.
        if system - volume == demand:
            w.warn("system-volume", f"{message} The excess is exactly its contract demand.", ref)
        else:
            w.error("system-volume", f"{message} Correct one of them.", ref)
    if demand and volume == demand:
        message = (
            f"{name} has a volume of {brief(volume)} {w.gas.sign}, exactly its contract demand. "
            "Charges on volume, such as carbon, would be billed on demand."
        )
        w.warn("volume-equals-demand", message, source_of(w, rows, "volume"))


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
