"""What each charge is billed on, from a set of billing determinants."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import sentence_case, words
from apps.ratemaking.graph.figures import ZERO, Value, total
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.quantities import QUANTITIES, Determinant, ProfileMonth
from apps.ratemaking.records.tariff import SYSTEM_SUPPLY, Charge, Season
from apps.ratemaking.workings import Workings

Seasons = Mapping[str, tuple[Season, ...]]


@dataclass(frozen=True, slots=True)
class Usage:
    """A year's quantities for one class, segment and season."""

    rate_class: str
    segment: str
    season: str
    name: str
    ref: Ref
    quantities: Mapping[str, Value]

    def get(self, quantity: str) -> Value:
        return self.quantities.get(quantity, ZERO)


def quantity_name(charge: Charge) -> str:
    if charge.basis == "month":
        return "customer_months"
    return f"block_{charge.block}" if charge.block else charge.basis


def customer_key(rate_class: str, segment: str = "", season: str = "") -> str:
    return ".".join(filter(None, (rate_class, segment, season)))


def customer_name(w: Workings, rate_class: str, segment: str = "", season: str = "") -> str:
    name = " ".join(filter(None, (w.class_name(rate_class), words(segment))))
    return f"{name}, {words(season)}" if season else name


def usage_of(w: Workings, set_name: str, seasons: Seasons) -> list[Usage]:
    rank = {rate_class.code: index for index, rate_class in enumerate(w.data.classes)}
    rows: dict[tuple[str, str, str], list[Determinant]] = {}
    for each in w.data.determinants:
        if each.set_name == set_name:
            rows.setdefault((each.rate_class, each.segment, each.season), []).append(each)
    usages = [_usage(w, determinants, seasons) for determinants in rows.values()]
    return sorted(usages, key=lambda usage: rank[usage.rate_class])


def _usage(w: Workings, determinants: list[Determinant], seasons: Seasons) -> Usage:
    first = determinants[0]
    who = first.rate_class, first.segment, first.season
    key, name = f"determinants/{first.set_name}/{customer_key(*who)}", customer_name(w, *who)

    quantities = {}
    for each in determinants:
        label, unit = QUANTITIES[each.quantity]
        quantities[each.quantity] = w.given(
            f"{key}/{each.quantity}",
            each.value,
            f"{name}: {label.lower()} in {first.set_name}",
            unit,
            each.ref.at("value"),
        )
    if "volume" not in quantities:
        delivered = total(
            value
            for quantity, value in quantities.items()
            if quantity.startswith("block_") or quantity in ("firm_volume", "interruptible_volume")
        )
        quantities["volume"] = w.name(f"{key}/volume", delivered, f"{name}: volume", "m3")
    if "months" not in quantities:
        season = next((s for s in seasons[first.rate_class] if s.code == first.season), None)
        months = season.months if season else 12
        ref = w.data.rate_class(first.rate_class).ref.at("seasons")
        quantities["months"] = w.given(f"{key}/months", months, f"{name}: months", "months", ref)
    if "customers" in quantities:
        quantities["customer_months"] = w.name(
            f"{key}/customer_months",
            quantities["customers"] * quantities["months"],
            f"{name}: customer-months",
            "customer-months",
        )
    return Usage(*who, name, first.ref, quantities)


def class_total(w: Workings, usages: Iterable[Usage], rate_class: str, quantity: str) -> Value:
    """A class's quantity over all its segments and seasons."""
    key, name = f"quantity/{rate_class}/{quantity}", w.class_name(rate_class)
    if quantity == "customers":
        months = class_total(w, usages, rate_class, "customer_months")
        return w.name(key, months / 12, f"{name}: customers", "customers")
    label, unit = QUANTITIES.get(quantity, ("Customer-months", "customer-months"))
    values = (usage.quantities.get(quantity) for usage in usages if usage.rate_class == rate_class)
    return w.name(key, total(values), f"{name}: {label.lower()}", unit)


def revenue_quantity(w: Workings, charge: Charge, usages: Iterable[Usage]) -> Value:
    """The quantity that a charge earns on in its class's revenue."""
    name, options = quantity_name(charge), w.data.rate_class(charge.rate_class).options
    if charge.when == SYSTEM_SUPPLY and name == "volume":
        name, options = "system_volume", {"supply": "system"}
    quantity = total(
        usage.quantities.get(name)
        for usage in usages
        if usage.rate_class == charge.rate_class
        and charge.applies(options=options, season=usage.season)
    )
    return w.name(
        f"charge/{charge.path}/quantity",
        quantity,
        sentence_case(f"{w.class_name(charge.rate_class)}: {charge.full_label}, quantity"),
        QUANTITIES[name][1] if name in QUANTITIES else "customer-months",
    )


def profile_volume(w: Workings, month: ProfileMonth) -> Value:
    return w.given(
        f"profile/{month.profile}/{month.rate_class}/{month.month}",
        month.volume,
        f"{month.profile}: volume in {MONTH_NAMES[month.month - 1]}",
        "m3",
        month.ref.at("volume"),
    )
