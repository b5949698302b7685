# ruff: noqa: F403
from apps.filings.models.filing import Filing, StatedCharge, StatedSeason, StatedTerm
from apps.filings.models.methods.bill_comparisons import *
from apps.filings.models.methods.claims import *
from apps.filings.models.methods.cost_of_service import *
from apps.filings.models.methods.earnings import *
from apps.filings.models.methods.gas_supply import *
from apps.filings.models.methods.price_cap import *
from apps.filings.models.methods.riders import *
from apps.filings.models.methods.shared_tax import *
from apps.filings.models.rebilling import Rebill
from apps.filings.models.results import Decision, Document, Review, Revision, Run
from apps.filings.models.search import SearchText
from apps.filings.models.tasks import Dismissal
from apps.filings.models.writing import Attachment, Passage, PrintedFigure

__all__ = [
    "Attachment",
    "Decision",
    "Dismissal",
    "Document",
    "Filing",
    "Passage",
    "PrintedFigure",
    "Rebill",
    "Review",
    "Revision",
    "Run",
    "SearchText",
    "StatedCharge",
    "StatedSeason",
    "StatedTerm",
]
