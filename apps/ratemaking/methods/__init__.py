"""The ratemaking methods."""

from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.methods.claims.inputs import IncrementalCapital, ZFactor
from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.methods.gas_supply.inputs import GasSupply
from apps.ratemaking.methods.price_cap.inputs import PriceCap
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.shared_tax.inputs import SharedTax

RECORDS = {
    each.__name__: each
    for each in (
        PriceCap,
        SharedTax,
        Earnings,
        ZFactor,
        IncrementalCapital,
        GasSupply,
        Rider,
        BillComparison,
    )
}
