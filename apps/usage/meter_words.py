"""The headings of a meter's readings, and of the factors that turn them into gas."""

import re

from apps.tables.columns import folded
from apps.usage.units import UNIT_SPELLINGS

DIALS = "previous_reading", "reading"
SCALES = "multiplier", "pressure", "temperature"  # plain numbers, unlike a heat factor
FACTORS = (*SCALES, "heat")

_FACTOR = r"(conversion|conv|correction|corr|adjustment|adj)?(factor|fctr|multiplier|mult)"
_VAGUE = r"(conversion|conv|billing)factor"
_ENERGY = r"(therms?|thermal|thm|(mm)?btus?|dth|de[ck]atherms?|gj|mj|kwh|heat|heating|energy)"
_READ = r"(meter|dial|register)?(read|reading|rdg|index)"
_BEFORE = r"(previous|prev|prior|last|old|start|starting|begin|beginning|opening|initial|from)"
_NOW = r"(current|curr|cur|present|pres|this|new|end|ending|closing|final|to)"
_UNIT = f"(?:in)?(?P<unit>{'|'.join(UNIT_SPELLINGS)})?"
# Of a folded name, the likeliest first.
_ROLES = [
    (role, re.compile(pattern))
    for role, pattern in (
        ("previous_reading", rf"({_BEFORE}{_READ}|{_READ}{_BEFORE}|meter{_BEFORE}){_UNIT}"),
        ("reading", rf"({_NOW}{_READ}|{_READ}{_NOW}|meter{_NOW}){_UNIT}"),
        ("reading", rf"(?!(index|read)$)(cumulative)?{_READ}{_UNIT}"),
        ("multiplier", r"(meter|mtr|dial|register|read|billing)?(multiplier|mult|constant)"),
        ("multiplier", r"(meter|dial|multiplier|multiplication|multiplying|scaling)factor"),
        ("pressure", rf"(pressure|press|altitude|elevation)({_FACTOR}|correction|adjustment)"),
        ("pressure", r"(volume)?correctionfactor|volumecorrection"),
        ("temperature", rf"(temperature|temp)({_FACTOR}|correction)"),
        ("heat", rf"(avg|average|gas|ccfto)?{_ENERGY}(content|value)?({_FACTOR}|conversion|conv)"),
        ("heat", r"(avg|average|gross|higher|gas)?(heat|heating|calorific|btu)(content|value)"),
        ("heat", rf"energycontent|btu|hhv|cv|{_ENERGY}(/|per)({'|'.join(UNIT_SPELLINGS)}|s?cf)"),
        ("heat", _VAGUE),
    )
]


def meter_role(name: str, unit: str) -> tuple[str, int, str] | None:
    """For a folded name: its role, how far down the likely names it is, and its unit."""
    for rank, (role, pattern) in enumerate(_ROLES):
        if match := pattern.fullmatch(name.replace(".", "")):
            return role, rank, match.groupdict().get("unit") or unit
    return None


def is_vague(heading: str) -> bool:
    """Whether what is taken for a heat factor could be another kind."""
    return bool(re.fullmatch(_VAGUE, folded(heading).replace(".", "")))


def looks_like_factor(heading: str) -> bool:
    return bool(re.search(r"(?<!load)(?<!power)factor(?!y)|multipl[iy]", folded(heading[:200])))
