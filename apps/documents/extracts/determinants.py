"""Determinants and profiles from an extract, as tables to look over before they are saved."""

from decimal import Decimal

from apps.documents.parts.tables import Table, plain_table
from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import DASH, accounting, unit_sign, words
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.records.quantities import QUANTITIES
from apps.usage.records import LEAST_PUBLISHED, Derived

_FEW = f"Public pages use saved profiles, so one of under {LEAST_PUBLISHED} customers is not saved."


def derived_tables(derived: Derived) -> list[Table]:
    values: dict[tuple[str, ...], dict[str, Decimal]] = {}
    for row in derived.determinants:
        who = row.rate_class, row.segment, words(row.season)
        values.setdefault(who, {})[row.quantity] = row.value
    names = [name for name in QUANTITIES if any(name in own for own in values.values())]

    def shown(own: dict[str, Decimal], name: str) -> str:
        return accounting(rounded(own[name], 2 * (name == "customers"))) if name in own else DASH

    profiles: dict[tuple[str, str], list[str]] = {}
    for each in derived.profiles:
        profiles.setdefault((each.rate_class, each.profile), []).append(accounting(each.volume))
    unit = unit_sign(derived.unit)
    tables = [
        plain_table(
            "Billing determinants",
            ("Class", "Segment", "Season", *(QUANTITIES[name][0] for name in names)),
            ([*who, *(shown(own, name) for name in names)] for who, own in values.items()),
            f"From the bills of {derived.year}. Gas is in {unit}, and is kept to six decimals.",
            words=3,
        ),
        plain_table(
            f"Typical profiles ({unit})",
            ("Class", "Profile", *(name[:3] for name in MONTH_NAMES)),
            ([code, name or "All", *months] for (code, name), months in profiles.items()),
            *([_FEW] if derived.few else []),
            words=2,
        ),
    ]
    return [table for table in tables if table.rows]
