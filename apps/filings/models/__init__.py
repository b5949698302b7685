from apps.filings.models.claims import CapitalProject, IncrementalCapital, ZFactor
from apps.filings.models.comparisons import BillComparison, PrintedFigure, Subtotal
from apps.filings.models.filing import Filing, StatedCharge, StatedSeason, StatedTerm
from apps.filings.models.methods import (
    CapRule,
    Earnings,
    EarningsYear,
    GasSupply,
    PriceCap,
    SharedTax,
    TaxBracket,
)
from apps.filings.models.results import Document, Revision, Run
from apps.filings.models.riders import Rider, RiderVolume

__all__ = [
    "BillComparison",
    "CapRule",
    "CapitalProject",
    "Document",
    "Earnings",
    "EarningsYear",
    "Filing",
    "GasSupply",
    "IncrementalCapital",
    "PriceCap",
    "PrintedFigure",
    "Revision",
    "Rider",
    "RiderVolume",
    "Run",
    "SharedTax",
    "StatedCharge",
    "StatedSeason",
    "StatedTerm",
    "Subtotal",
    "TaxBracket",
    "ZFactor",
]
