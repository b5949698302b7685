"""The schema's examples, from the Aylmer sample. With none, the browsable docs show random text."""

from collections.abc import Mapping
from typing import Any

_PARAMETERS: dict[str, object] = {
    "area": "aylmer",
    "docket": "EB-2018-0235",
    "job": 42,
    "page": 1,
    "format": "json",
    "on": "2023-01-01",
    "as_of": "2023-01-01",
    "billed": False,
    "class": "1",
    "code": "fixed",
    "since": "2022-01-01",
    "q": "EB-2018",
    "search": "stretch factor",
    "kind": "price_cap",
    "status": "filed",
    "year": 2016,
    "Idempotency-Key": "reda-2023-03",
}
_DRAFT = "EB-2022-0183"

_CLASS = {"code": "1", "name": "General Service"}
_CHARGE = {
    "class": "1",
    "code": "fixed",
    "season": None,
    "label": "Monthly fixed charge",
    "group": "delivery",
    "basis": "month",
    "block": None,
    "up_to": None,
    "when": None,
    "rate": "18.50",
    "floor": None,
    "ceiling": None,
    "unit": "$/month",
    "from": "2022-07-01",
    "until": None,
    "within": None,
    "priced_as": None,
    "order": "EB-2022-0173",
    "status": "final",
    "cites": None,
    "note": None,
    "implemented": "2022-07-01",
    "per": None,
    "up_to_days": None,
    "of": None,
    "average": None,
}
_SPELL = _CHARGE | {"decided": "2022-07-01"}
_LINE = {
    "code": "delivery_1",
    "label": "Delivery charge, block 1",
    "group": "delivery",
    "season": None,
    "quantity": "150",
    "quantity_unit": "m3",
    "rate": "13.7196",
    "unit": "c/m3",
    "amount": "20.58",
    "order": "EB-2022-0173",
}
_DOCUMENT = {
    "name": "application.pdf",
    "title": "Application",
    "url": "http://127.0.0.1:8000/filings/EB-2018-0235/r1/application.pdf",
    "sha256": "1fe2892b00ad4d9b8c1c0d7e5f0a6a3c47b9e1d2c3f4a5968778695a4b3c2d1e",
    "size": 412_306,
}
_CUSTOMERS = {"class": "1", "quantity": "customers", "value": "9800"}
_ENTRY = {"account": "reda", "month": "2023-03", "amount": "1250.00", "memo": "Hearing costs"}
_ERROR = {"code": "rule", "field": "code", "detail": 'Unknown charge "fixd". Did you mean "fixed"?'}

# By the serializer's name. A list in an answer is cut to one item.
COMPONENTS: dict[str, Mapping[str, Any]] = {
    "RateClass": _CLASS,
    "Area": {
        "code": "aylmer",
        "name": "Aylmer",
        "utility": "EPCOR Natural Gas Limited Partnership",
        "regulator": "Ontario Energy Board",
        "rate_changes": "by_bill_date",
        "unit": "m3",
        "disclaimer": "Sample data from public Ontario Energy Board filings. These are not "
        "anyone's current rates.",
        "classes": [_CLASS],
    },
    "Charge": _CHARGE,
    "Rates": {"area": "aylmer", "on": "2023-01-01", "as_of": "2023-01-01", "charges": [_CHARGE]},
    "Spell": _SPELL,
    "History": {"history": [_SPELL]},
    "BillRequest": {"class": "1", "start": "2022-09-01", "end": "2022-09-30", "volume": "150"},
    "BillLine": _LINE,
    "Bill": {
        "days": 30,
        "months": "1",
        "lines": [_LINE],
        "total": "97.32",
        "notes": [],
        "nomination": None,
    },
    "Correction": {"on": "2022-07-15", "rescinds": False, "reason": "A rate was mistyped."},
    "Order": {
        "docket": "EB-2022-0173",
        "status": "final",
        "effective": "2022-07-01",
        "decided": "2022-07-01",
        "implemented": "2022-07-01",
        "complete": True,
        "finalizes": [],
        "closes": [],
        "ends": [],
        "changed": "2022-07-01",
        "recorded": "2022-07-04T14:30:00-04:00",
        "corrections": [],
    },
    "Document": _DOCUMENT,
    "Filing": {
        "docket": "EB-2018-0235",
        "area": "aylmer",
        "title": "2016 incentive rate adjustment",
        "status": "filed",
        "filed": "2018-07-27",
        "effective": "2016-10-01",
        "implemented": "2018-10-01",
        "decided": None,
        "interim": False,
        "made_final_by": None,
        "corrected": None,
        "rescinded": None,
        "kind": "price_cap",
        "revision": 1,
        "documents": [_DOCUMENT],
    },
    "Determinant": _CUSTOMERS,
    "DeterminantSet": {
        "set": "actual-2023",
        "rows": [_CUSTOMERS, {"class": "1", "quantity": "block_1", "value": "21500000"}],
    },
    "Entry": _ENTRY,
    "Entries": {"rows": [_ENTRY]},
    "Saved": {"saved": 1},
    "Job": {"id": 42, "status": "queued", "percent": 0, "error": ""},
    "Error": _ERROR,
    "Errors": {"errors": [_ERROR]},
}


def parameter_example(operation_id: str, parameter: Mapping[str, Any]) -> object:
    """One route's examples make a request together. None if the parameter has no example."""
    if (operation_id, parameter["name"]) == ("filings_recompute_create", "docket"):
        return _DRAFT
    return _PARAMETERS.get(parameter["name"])
