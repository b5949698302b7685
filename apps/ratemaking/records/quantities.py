"""Billing determinants and typical customers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.problems import Ref, unknown
from apps.ratemaking.records.rules import Faults, between, name
from apps.ratemaking.records.tariff import BASES, MAX_BLOCKS, NOT_GAS

GAS = "gas"  # stands for the area's unit
# Each quantity's name and unit.
QUANTITIES: dict[str, tuple[str, str]] = {
    "customers": ("Customers", "customers"),
    "months": ("Months billed", "months"),
    **{basis: (name, GAS) for basis, name in BASES.items() if basis not in NOT_GAS},
    "system_volume": ("System gas volume", GAS),
    "event": ("Events", "events"),
    **{f"block_{n}": (f"Block {n} volume", GAS) for n in range(1, MAX_BLOCKS + 1)},
    **{f"demand_block_{n}": (f"Block {n} demand", GAS) for n in range(1, MAX_BLOCKS + 1)},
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

    def faults(self) -> Faults:
        if self.segment:
            yield from name("segment", self.segment)
        if self.quantity not in QUANTITIES:
            yield "quantity", unknown("quantity", self.quantity, QUANTITIES)
        yield from between("value", self.value, 0, 12 if self.quantity == "months" else None)


@dataclass(frozen=True, kw_only=True, slots=True)
class ProfileMonth:
    profile: str
    rate_class: str
    month: int
    volume: Decimal

    @property
    def ref(self) -> Ref:
        return Ref("profiles", (self.profile, self.rate_class, str(self.month)))

    def faults(self) -> Faults:
        yield from between("month", self.month, 1, 12)
        yield from between("volume", self.volume, 0)


def seasonless_rows(rows: Sequence[Determinant]) -> Iterator[tuple[Determinant, str]]:
    """A year's row beside seasons' rows would count the same customers twice."""
    seasonal = {(row.set_name, row.rate_class, row.segment) for row in rows if row.season}
    for row in rows:
        if not row.season and (row.set_name, row.rate_class, row.segment) in seasonal:
            yield (
                row,
                f"Other rows of class {row.rate_class} name a season, so {row.quantity} must.",
            )
