"""Units and scales as people write them: in a title, a heading or beside a number."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

# Each unit's family, and its spellings. Those that no column is in are here to be refused.
_BASES = {
    "$": ("money", r"(?:ca?|(?:cad|cdn) ?)?\$(?: ?(?:cad|cdn))?|(?:canadian )?dollars?|cad|cdn"),
    "c": ("money", r"¢|cents?|c(?= ?/| per )"),
    "foreign": ("money", r"us ?\$|\$ ?usd?|usd|u\.?s\.? dollars?|[€£¥]|eur|euros?|gbp"),
    "%": ("share", r"%|per ?cent"),
    "points": ("share", r"bps?|basis points?|‰|(?:decimal )?fractions?"),
    "m3": ("gas", r"m\^?3|cubic met(?:re|er)s?|cu\.? ?m|mètres? cubes?"),
    "GJ": ("gas", r"gjs?|gigajoules?"),
    "MJ": ("gas", r"mj|megajoules?"),
    "therm": ("gas", r"therms?"),
    "Dth": ("gas", r"dth|de[ck]atherms?|mmbtu"),
    "ccf": ("gas", r"ccf"),
    "mcf": ("gas", r"mcf"),
    "other": (
        "gas",
        r"[tp]j|(?:tera|peta)joules?|(?:mm|b|s)cf|m+dth|btu|[kmg]wh|(?:da|k|m+)m3|ft3|cubic feet"
        r"|lit(?:re|er)s?",
    ),
}
_SCALES = {
    2: r"hundreds?",
    3: r"thousands?|milliers?|(?:[x×] ?)?(?:1[, ]?000|'?000)(?:'?s)?|10[\^*]3|103(?= ?m3)|e3",
    6: r"millions?|(?:[x×] ?)?(?:1[, ]?000[, ]?000|'?000[, ]?000)(?:'?s)?|10[\^*]6|106(?= ?m3)|e6",
    9: r"billions?|milliards?",
}
_LETTERS = {"k": 3, "mm": 6, "mn": 6, "bn": 9, "b": 9, "m": None}  # M is a thousand to some

_BASE = "|".join(pattern for _, pattern in reversed(_BASES.values()))
_SCALE = "|".join([*reversed(_SCALES.values()), *_LETTERS])
_UNIT = re.compile(
    rf"(?<![a-z\d])(?:(?:(?P<before>{_SCALE}) ?(?:of |de )?)?(?P<base>{_BASE})"
    rf"(?: ?(?:in )?(?P<after>{_SCALE}))?"
    rf"(?: ?(?:/|per |a ) ?(?P<per>(?:(?:{_SCALE}) ?)?(?:{_BASE})|month|mo|day|year|yr|quarter))?"
    rf"|(?P<alone>{_SCALE}))(?![a-z\d]|[.,]\d)"
)
_FILLER = re.compile(
    r"\b(?:all|amounts?|figures|values|volumes?|are|expressed|stated|shown|in|en|units?|note)\b"
    r"|[\s()\[\]#*:.]"
)
# These may be an amount, a code or a column's letter: "$1,000", "E3", "(k)".
_DOUBTFUL = re.compile(
    r"(?<![x×])(?<![x×] )1[, ]?000(?!'?s)|10[36] |^[(\[# ]*(?:e\d|[a-z]{1,2})[)\].:]*$|^[0, ]+$"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FIGURE = re.compile(r"(\D*)(\d(?:[\d\s.,'’]*\d)?(?:[eE][+-]?\d+)?)(.*)")


@dataclass(frozen=True, slots=True)
class Unit:
    base: str = ""  # none for a scale alone, as in "(000s)"
    per: str = ""
    power: int | None = 0  # of ten; None if the scale could be read in two ways

    @property
    def family(self) -> str:
        return _BASES[self.base][0] if self.base else ""

    @property
    def is_price(self) -> bool:
        """It is so much for each unit of gas."""
        return self.per not in ("", "month", "day", "quarter", "year")

    @property
    def unscaled(self) -> "Unit":
        return replace(self, power=0)

    def fits(self, wanted: "Unit") -> bool:
        """What it leaves unsaid is no disagreement: "$" fits $/GJ, and "¢" does not."""
        periods = ("year",) if self.family == "share" else ("month", "year")
        is_per = self.per in ("", wanted.per) or (not wanted.per and self.per in periods)
        return self.power == 0 and self.base == wanted.base and is_per


def _plain(text: str) -> str:
    text = re.sub("10(?=[³⁶])", "10^", text)
    text = unicodedata.normalize("NFKC", text).casefold().replace("’", "'").replace("‘", "'")
    return " ".join(text.replace("_", " ").split())


def _base(text: str) -> str:
    names = (name for name, (_, pattern) in _BASES.items() if re.fullmatch(pattern, text))
    return next(names, {"mo": "month", "yr": "year"}.get(text, text))


def _unit(match: re.Match[str]) -> Unit:
    scales = [each for each in match.group("before", "after", "alone") if each]
    powers = (n for n, each in _SCALES.items() if re.fullmatch(each, scales[0]))
    power = None if scales[1:] else next(powers, _LETTERS.get(scales[0])) if scales else 0
    return Unit(_base(match["base"] or ""), _base(match["per"] or ""), power)


@lru_cache(maxsize=4096)
def unit_of(text: str) -> Unit | None:
    """The unit that the text is, if it says nothing else: "(in thousands of dollars)"."""
    text = _plain(text)
    match = _UNIT.search(text)
    if not match or _FILLER.sub("", f"{text[: match.start()]} {text[match.end() :]}"):
        return None
    return None if text.isdecimal() and int(text) else _unit(match)


def units_in(text: str) -> dict[Unit, bool]:
    """The units that free text names, and whether each stands apart, and can only be a unit."""
    text = _plain(text)
    parts = text, *_BRACKETED.findall(text), *re.split(r"[,;:] | [-–—] ", text)
    found = {u: True for part in parts if (u := unit_of(part)) and not _DOUBTFUL.search(part)}
    for match in _UNIT.finditer(text):
        if not _is_chance(match):
            found.setdefault(_unit(match), False)
    return found


def _is_chance(match: re.Match[str]) -> bool:
    """It is part of an amount, a code or a name: $1 million, Tab B, Thousand Islands."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    scale = match["alone"] or match["before"] or ""
    is_singular = bool(re.fullmatch(r"hundred|thousand|[mb]illion|[\d, ]+|[a-z]{1,2}", scale))
    if is_singular and re.search(r"(?<!\d)\d{1,3}[ ,.-]?$", before):
        return True
    if not match["alone"] or re.search(r"\bin $", before):
        return False
    if scale.isalpha() and len(scale) > 2:
        return is_singular and bool(re.match(r" [a-z]", after))
    return scale == "b" or (bool(re.fullmatch(r"[a-z]*[\d, ]*", scale)) and before[-1:] != "(")


def figure_and_unit(text: str) -> tuple[str, str]:
    """A cell's number with its sign, and the unit written beside it, if it has one."""
    if not text.strip("0123456789.,-") or not (match := _FIGURE.fullmatch(text)):
        return text, ""
    before, after = (re.sub(r"[()+\-–—−‐.,]", "", each).strip() for each in match.group(1, 3))
    if not unit_of(unit := f"{before} {after}".strip()):
        return text, ""
    signs = [match[1].replace(before, "").strip(), match[3].replace(after, "").strip()]
    return match[2].join(signs), unit
