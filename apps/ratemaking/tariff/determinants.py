"""What each charge is billed on, from a set of billing determinants."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import sentence_case, words
from apps.ratemaking.graph.figures import ZERO, Value, total
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.quantities import GAS, QUANTITIES, Determinant, ProfileMonth
from apps.ratemaking.records.tariff import Charge, Season
from apps.ratemaking.result import Section
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.naming import season_name
from apps.ratemaking.tariff.splits import blocks_in, volume_parts
from apps.ratemaking.workings import Workings

DEMAND_NOTE = "Contract demand is the daily amount, added up over the months billed."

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
    if charge.block:
        return f"{'demand_' * (charge.basis == 'demand')}block_{charge.block}"
    return {"month": "customer_months", "day": "customer_days"}.get(charge.basis, charge.basis)


def described(w: Workings, quantity: str) -> tuple[str, str]:
    """Its name and its unit."""
    counted = "Customer-days" if quantity == "customer_days" else "Customer-months"
    label, unit = QUANTITIES.get(quantity, (counted, counted.lower()))
    return label, w.gas.unit if unit == GAS else unit


def customer_key(rate_class: str, segment: str = "", season: str = "") -> str:
    return ".".join(filter(None, (rate_class, segment, season)))


def customer_name(w: Workings, rate_class: str, segment: str = "", season: str = "") -> str:
    area = w.data.area
    name = f"{w.class_name(rate_class)} {area.label('segment', segment, words(segment))}".strip()
    return f"{name}, {season_name(area, season)}" if season else name


def set_name(w: Workings, code: str) -> str:
    """Such as "the billing determinants (2021 actuals)"."""
    label = w.data.area.label("determinants", code)
    return f"the billing determinants ({label})" if label else "the billing determinants"


def profile_name(w: Workings, code: str) -> str:
    label = w.data.area.label("profile", code)
    return f"a typical customer's monthly use{f' ({label})' if label else ''}"


def usage_of(w: Workings, code: str, seasons: Seasons) -> list[Usage]:
    rank = {rate_class.code: index for index, rate_class in enumerate(w.data.classes)}
    rows: dict[tuple[str, str, str], list[Determinant]] = {}
    for each in w.data.determinants:
        if each.set_name == code:
            rows.setdefault((each.rate_class, each.segment, each.season), []).append(each)
    usages = [_usage(w, determinants, seasons) for determinants in rows.values()]
    return sorted(usages, key=lambda usage: rank[usage.rate_class])


def _usage(w: Workings, determinants: list[Determinant], seasons: Seasons) -> Usage:
    first = determinants[0]
    who = first.rate_class, first.segment, first.season
    key, name = f"determinants/{first.set_name}/{customer_key(*who)}", customer_name(w, *who)

    quantities = {}
    for each in determinants:
        label, unit = described(w, each.quantity)
        quantities[each.quantity] = w.given(
            f"{key}/{each.quantity}",
            each.value,
            f"{name}: {label.lower()}",
            unit,
            each.ref.at("value"),
        )
    if "volume" not in quantities:
        charges = (each for each in w.data.charges if each.rate_class == first.rate_class)
        delivered = total(quantities[part] for part in volume_parts(quantities, charges))
        quantities["volume"] = w.name(f"{key}/volume", delivered, f"{name}: volume", w.gas.unit)
    if "demand" not in quantities and (blocks := blocks_in(quantities, "demand_block_")):
        demand, label = total(quantities[block] for block in blocks), f"{name}: contract demand"
        quantities["demand"] = w.name(f"{key}/demand", demand, label, w.gas.unit)
    season = next((s for s in seasons[first.rate_class] if s.code == first.season), None)
    months = season.months if season else 12
    ref = w.data.rate_class(first.rate_class).ref.at("seasons")
    if _is_billed_by_day(w, first.rate_class):
        days = w.given(f"{key}/days", season.days if season else 365, f"{name}: days", "days", ref)
        if "months" in quantities and months:
            days = w.name(
                f"{key}/days", days * quantities["months"] / months, f"{name}: days billed", "days"
            )
        quantities["days"] = days
        if "customers" in quantities:
            quantities["customer_days"] = w.name(
                f"{key}/customer_days",
                quantities["customers"] * days,
                f"{name}: customer-days",
                "customer-days",
            )
    if "months" not in quantities:
        quantities["months"] = w.given(f"{key}/months", months, f"{name}: months", "months", ref)
    if "customers" in quantities:
        quantities["customer_months"] = w.name(
            f"{key}/customer_months",
            quantities["customers"] * quantities["months"],
            f"{name}: customer-months",
            "customer-months",
        )
    return Usage(*who, name, first.ref, quantities)


def _is_billed_by_day(w: Workings, code: str) -> bool:
    sources = {**w.data.billed_as, **(w.filing.billed_as if w.data.filings else {})}
    classes = {code, *sources.values()} if code in sources else {code}
    past = (charge for each in w.data.corrections for charge in each.charges)
    return any(c.basis == "day" and c.rate_class in classes for c in (*w.data.charges, *past))


def months_of(usage: Usage, *tariffs: Tariff) -> list[int]:
    """The months, from 1 to 12, in which a row's quantities are used: those of its season."""
    seasons = (season for each in tariffs for season in each.seasons[usage.rate_class])
    season = next((each for each in seasons if each.code == usage.season), None)
    return [n for n in range(1, 13) if not season or season.contains(date(2001, n, 1))]


def show_determinants(w: Workings, section: Section, usages: Sequence[Usage]) -> None:
    names = [name for name in QUANTITIES if any(name in each.quantities for each in usages)]
    units = {name: f" ({w.gas.sign})" * (QUANTITIES[name][1] == GAS) for name in names}
    label = w.data.area.label("determinants", w.filing.determinants)
    notes = [DEMAND_NOTE] if "demand" in names else []
    w.show(
        section,
        f"Billing determinants{f': {label}' if label else ''}",
        ("Customer", *(QUANTITIES[name][0] + unit for name, unit in units.items())),
        [row(each.name, *map(each.quantities.get, names)) for each in usages],
        notes,
        detail=True,
        topic="determinants",
    )


def class_total(w: Workings, usages: Iterable[Usage], rate_class: str, quantity: str) -> Value:
    """A class's quantity over all its segments and seasons."""
    key, name = f"quantity/{rate_class}/{quantity}", w.class_name(rate_class)
    if quantity == "customers":
        months = class_total(w, usages, rate_class, "customer_months")
        return w.name(key, months / 12, f"{name}: customers", "customers")
    label, unit = described(w, quantity)
    values = (usage.quantities.get(quantity) for usage in usages if usage.rate_class == rate_class)
    return w.name(key, total(values), f"{name}: {label.lower()}", unit)


def quantity_of(w: Workings, charge: Charge, usage: Usage) -> Value | None:
    """What a charge earns on among one row of its class's determinants."""
    name, options = quantity_name(charge), w.data.rate_class(charge.rate_class).options
    if charge.conditions.get("supply") == "system" and name == "volume":
        name, options = "system_volume", options | {"supply": "system"}
    applies = charge.applies(options=options, season=usage.season)
    return usage.quantities.get(name) if applies else None


def revenue_quantity(
    w: Workings, charge: Charge, usages: Iterable[Usage], key: str = "quantity"
) -> Value:
    """The quantity that a charge earns on in its class's revenue."""
    return w.name(
        f"charge/{charge.path}/{key}",
        total(quantity_of(w, charge, u) for u in usages if u.rate_class == charge.rate_class),
        sentence_case(f"{w.class_name(charge.rate_class)}: {charge.full_label}, quantity"),
        described(w, quantity_name(charge))[1],
    )


def profile_volume(w: Workings, month: ProfileMonth) -> Value:
    return w.given(
        f"profile/{month.profile}/{month.rate_class}/{month.month}",
        month.volume,
        f"{w.class_name(month.rate_class)}: typical volume in {MONTH_NAMES[month.month - 1]}",
        w.gas.unit,
        month.ref.at("volume"),
    )
