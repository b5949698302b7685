from apps.tariffs.models.areas import Area, RateClass, Season, SeasonFields
from apps.tariffs.models.consents import ConsentRequest
from apps.tariffs.models.corrections import Correction
from apps.tariffs.models.orders import Charge, Edition, Order, SeasonChange, Term
from apps.tariffs.models.provisions import ChargeFields, SeasonChangeFields, TermFields

__all__ = [
    "Area",
    "Charge",
    "ChargeFields",
    "ConsentRequest",
    "Correction",
    "Edition",
    "Order",
    "RateClass",
    "Season",
    "SeasonChange",
    "SeasonChangeFields",
    "SeasonFields",
    "Term",
    "TermFields",
]
