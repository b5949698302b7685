"""What the abbreviations on a rate schedule or a notice stand for."""

import re
from collections.abc import Iterable

from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Charge

UNITS_IN_FULL = {
    "m3": "cubic metres (m³)",
    "GJ": "gigajoules (GJ)",
    "therm": "therms",
    "Dth": "dekatherms (Dth)",
    "ccf": "hundreds of cubic feet (ccf)",
    "mcf": "thousands of cubic feet (mcf)",
}
_STANDARD = {
    "PGCVA": "Purchased Gas Commodity Variance Account",
    "GPRA": "Gas Purchase Rebalancing Account",
    "IRM": "incentive rate mechanism",
}


def acronyms_in(label: str) -> list[str]:
    return re.findall(r"\b[A-Z]{3,}\b", label)


def spelled_out(data: AreaData, letters: str, charge: Charge) -> str:
    """An account's name, or one in staff's sentence about the charge. Empty if there is neither."""
    for account in data.accounts:
        if letters in (account.code.upper(), _initials(account.name)):
            return account.name
    words = r"\s+(?:[a-z]+\s+)?".join(rf"{letter}[a-z]+" for letter in letters)
    named = re.search(rf"\b{words}", data.area.label("explanation", charge.code))
    return named[0] if named else _STANDARD.get(letters, "")


def definitions(data: AreaData, charges: Iterable[Charge]) -> list[str]:
    """Of the acronyms in their labels, and of any unit of gas that is not the area's own."""
    found: dict[str, None] = {}
    for charge in charges:
        for letters in acronyms_in(charge.label):
            if name := spelled_out(data, letters, charge):
                found[f"{letters}: {name}."] = None
        unit = charge.unit.partition("/")[2]
        if unit in UNITS_IN_FULL and unit != data.area.unit:
            found[f"{charge.label} is for gas measured in {UNITS_IN_FULL[unit]}."] = None
    return sorted(found)


def _initials(name: str) -> str:
    return "".join(word[0] for word in name.split() if word[0].isupper())
