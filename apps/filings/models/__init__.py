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
from apps.filings.models.rebilling import Rebill
from apps.filings.models.results import Decision, Document, Review, Revision, Run
from apps.filings.models.riders import Rider, RiderVolume
from apps.filings.models.writing import Attachment, Passage

__all__ = [
    "Attachment",
    "BillComparison",
    "CapRule",
    "CapitalProject",
    "Decision",
    "Document",
    "Earnings",
    "EarningsYear",
    "Filing",
    "GasSupply",
    "IncrementalCapital",
    "Passage",
    "PriceCap",
    "PrintedFigure",
    "Rebill",
    "Review",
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
