"""How a number is written, the same on every page and in every document."""

from collections.abc import Iterable
from decimal import Decimal

from apps.ratemaking.graph.figures import Figure, rounded
from apps.ratemaking.graph.units import PUBLISHED_PLACES

DASH = "–"

_RATE_PLACES: dict[str, int] = {u: n for u, n in PUBLISHED_PLACES.items() if "/" in u} | {
    "$/mcf": 2
}
_PLACES = {"$": 2, "%": 2, "factor": 6, "m3": 0, "therm": 0, "ccf": 0, "GJ": 1, "Dth": 1, "mcf": 1}
_RATES = "rate/", "current_rate/", "rate_change/", "applied_change/"


def _places(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def plain(number: Decimal) -> str:
    """For programs: every digit, with no exponent and no sign on zero."""
    return f"{number if number else number.copy_abs():f}"


def padded(rate: Decimal, unit: str) -> Decimal:
    """A rate with the decimals it was given, and at least its unit's."""
    return rounded(rate, max(_places(rate), _RATE_PLACES.get(unit, 2)))


def accounting(number: Decimal, prefix: str = "", suffix: str = "") -> str:
    """Thousands separated, and a credit in parentheses."""
    text = f"{prefix}{number.copy_abs():,f}{suffix}"
    return f"({text})" if number < 0 else text


def dollars(number: Decimal) -> str:
    return accounting(rounded(number, 2), "$")


def brief(number: Decimal, places: int = 2) -> str:
    """At most `places` decimals, and no trailing zeros."""
    text = f"{rounded(number, places):,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _is_whole_dollars(figure: Figure) -> bool:
    """Cents mean nothing in a year's forecast of a utility's costs."""
    return figure.unit == "$" and figure.key.startswith(("cost/", "input/cost/"))


def shown_places(figure: Figure) -> int:
    """An input or a published rate keeps its decimals. Anything else has its unit's."""
    own, unit = _places(figure.number), figure.unit
    if figure.key.endswith("/per_gj"):  # a price of gas for comparison, not a rate
        return 3
    if _is_whole_dollars(figure):
        return own if figure.source else 0
    if unit == "%" and figure.key.startswith(_RATES):
        return max(own, 2)
    if unit in _RATE_PLACES:
        least = _RATE_PLACES[unit]
        if figure.key.startswith("cost/"):  # a unit cost, to set beside a rate
            return least
        if figure.key.startswith("notice/"):  # turning dollars into cents leaves zeros behind
            own = _places(figure.number.normalize())
        is_exact = own <= least + 4 and not figure.key.endswith("/unrounded")
        return max(own, least) if figure.source or is_exact else least + 2
    if unit in _PLACES:
        return max(own, _PLACES[unit]) if figure.source else _PLACES[unit]
    return own if figure.source else _places(rounded(figure.number, 2).normalize())


def shown(figure: Figure, places: int | None = None) -> str:
    """A figure as a schedule prints it. Its column gives the unit."""
    number, unit = figure.number, figure.unit
    if unit == "test":
        return "Yes" if number else "No"
    places = shown_places(figure) if places is None else places
    return accounting(rounded(number, places), suffix="%" if unit == "%" else "")


def with_unit(figure: Figure) -> str:
    """A figure as a sentence quotes it."""
    if figure.unit == "$":
        places = shown_places(figure) if _is_whole_dollars(figure) else 2
        return accounting(rounded(figure.number, places), "$")
    if figure.unit == "%":
        return shown(figure)
    return f"{shown(figure)} {unit_sign(figure.unit)}".strip()


def unit_sign(unit: str) -> str:
    signs = {"factor": "", "test": "", "therm": "therms"}
    return signs.get(unit, unit.replace("c/", "¢/").replace("m3", "m³"))


def rate_in_words(rate: Decimal, unit: str) -> str:
    """For a customer: $20.50 per month, 13.8914¢ per m³, or 4.25%."""
    money, _, each = unit.replace("m3", "m³").partition("/")
    signs = {"$": ("$", ""), "c": ("", "¢"), "%": ("", "%")}[money]
    return accounting(padded(rate, unit), *signs) + (f" per {each}" if each else "")


def of_gas(amount: Decimal, unit: str, places: int | None = None) -> str:
    """Such as 2,009 m³ or 76.5 GJ."""
    return f"{brief(amount, _PLACES[unit] if places is None else places)} {unit_sign(unit)}"


def words(code: str) -> str:
    """A code such as `off_peak`, as it reads in a sentence."""
    return code.replace("_", " ")


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_sentence(label: str) -> str:
    """A label as it reads in a sentence. A title or an acronym keeps its capitals."""
    first, _, rest = label.partition(" ")
    is_name = not first[1:].islower() or rest[:1].isupper()
    return label if is_name else label[:1].lower() + label[1:]


def counted(number: int, noun: str) -> str:
    return f"{number or 'No'} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[str]) -> str:
    *rest, last = list(items) or [""]
    return f"{', '.join(rest)} and {last}" if rest else last
