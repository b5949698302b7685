"""What an adjustment needs besides the area's purchases and throughput."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between


@dataclass(frozen=True, kw_only=True, slots=True)
class GasSupply:
    opening_inventory: Decimal
    unaccounted_for_gas: Annotated[Decimal, Key(always=True)] = Decimal(0)
    forecast: str = ""
    past_profile: str = ""

    def faults(self) -> Faults:
        yield from between("unaccounted_for_gas", self.unaccounted_for_gas, -100, 100)
