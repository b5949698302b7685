"""Assumptions that move many rows of a table together, by a percentage."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from apps.ratemaking.dates import Month


@dataclass(frozen=True, slots=True)
class Sweep:
    name: str
    label: str
    fields: tuple[str, ...]  # as TABLE.FIELD
    takes: Callable[[Any, Month], bool] = lambda row, effective: True


def _is_forecast(row: Any, effective: Month) -> bool:
    return bool(row.month >= effective)


def _is_volume(row: Any, effective: Month) -> bool:
    return bool(row.quantity.endswith("volume") or row.quantity.startswith("block_"))


SWEEPS = (
    Sweep(
        "all/prices",
        "All forecast gas prices",
        ("purchases.price", "purchases.cost"),
        _is_forecast,
    ),
    Sweep(
        "all/purchases",
        "All forecast gas bought and delivered",
        (
            "purchases.volume",
            "purchases.cost",
            "throughput.throughput",
            "throughput.direct_purchase",
        ),
        _is_forecast,
    ),
    Sweep(
        "all/expenses",
        "All operating expenses",
        ("costs.amount",),
        lambda row, effective: row.kind == "expense",
    ),
    Sweep("all/additions", "All additions to assets", ("assets.additions",)),
    Sweep("all/depreciation", "All depreciation rates", ("assets.percent",)),
    Sweep(
        "all/customers",
        "All numbers of customers",
        ("determinants.value",),
        lambda row, effective: row.quantity == "customers",
    ),
    Sweep("all/volumes", "All volumes billed", ("determinants.value",), _is_volume),
)
