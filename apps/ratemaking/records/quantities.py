"""Billing determinants and typical customers."""

from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.problems import Ref
from apps.ratemaking.records.tariff import BASES

MAX_BLOCKS = 20

# Each quantity's name and unit.
QUANTITIES: dict[str, tuple[str, str]] = {
    "customers": ("Customers", "customers"),
    "months": ("Months billed", "months"),
    **{basis: (name, "m3") for basis, name in BASES.items() if basis not in ("month", "event")},
    "system_volume": ("System gas volume", "m3"),
    "event": ("Events", "events"),
    **{f"block_{n}": (f"Block {n} volume", "m3") for n in range(1, MAX_BLOCKS + 1)},
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Determinant:
    set_name: str
    rate_class: str
    segment: str = ""
    season: str = ""
    quantity: str
    value: Decimal

    @property
    def ref(self) -> Ref:
        key = (self.set_name, self.rate_class, self.segment, self.season, self.quantity)
        return Ref("determinants", key)


@dataclass(frozen=True, kw_only=True, slots=True)
class ProfileMonth:
    profile: str
    rate_class: str
    month: int
    volume: Decimal

    @property
    def ref(self) -> Ref:
        return Ref("profiles", (self.profile, self.rate_class, str(self.month)))
