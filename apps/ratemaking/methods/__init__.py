"""The ratemaking methods, in the order that they are calculated: one may use those before it."""

from typing import Any

from apps.ratemaking.methods.bill_comparisons.method import BillComparisonMethod
from apps.ratemaking.methods.claims.capital import CapitalMethod
from apps.ratemaking.methods.claims.z_factor import ZFactorMethod
from apps.ratemaking.methods.cost_of_service.method import CostOfServiceMethod
from apps.ratemaking.methods.earnings.method import EarningsMethod
from apps.ratemaking.methods.gas_supply.method import GasSupplyMethod
from apps.ratemaking.methods.price_cap.method import PriceCapMethod
from apps.ratemaking.methods.protocol import Method
from apps.ratemaking.methods.riders.method import RiderMethod
from apps.ratemaking.methods.shared_tax.method import SharedTaxMethod
from apps.ratemaking.methods.wording import Wording
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import Result

METHODS: tuple[type[Method[Any]], ...] = (
    PriceCapMethod,
    CostOfServiceMethod,
    SharedTaxMethod,
    EarningsMethod,
    ZFactorMethod,
    CapitalMethod,
    GasSupplyMethod,
    RiderMethod,
    BillComparisonMethod,
)


def methods_of(filing: Filing) -> list[Method[Any]]:
    """Those that the filing has settings for."""
    return [method(filing) for method in METHODS if getattr(filing, method.name)]


def wordings_of(data: AreaData, result: Result) -> list[Wording[Any]]:
    return [each.wording(each.settings, data, result) for each in methods_of(data.filings[0])]
