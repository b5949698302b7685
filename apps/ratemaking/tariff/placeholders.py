"""Figures quoted in staff's text, as [[key]].

This is plain substitution. Nothing in the text is ever run, and what is put in is not read again.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import rate_in_words, shown, shown_places, with_unit
from apps.ratemaking.graph.figures import Figure, rounded
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import Term
from apps.ratemaking.stops import one_stop
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.workings import Workings

_PLACEHOLDER = re.compile(r"\\\[\[|\[\[([^\[\]\n]*)\]\]|\[\[")
FORMS = "number", "size", "direction"
MISSING = "(not available)"


def literal(text: str) -> str:
    """Text that reads as it is, even if it holds something like a placeholder."""
    return text.replace("[[", "\\[[")


def area_names(area: Area) -> dict[str, str]:
    return {"utility": area.utility, "area": area.name, "regulator": area.regulator or "regulator"}


def filing_names(area: Area, filing: Filing) -> dict[str, str]:
    dates = {"effective": filing.effective, "implemented": filing.implemented_on}
    own = {"docket": filing.docket, "title": filing.title}
    return area_names(area) | own | {name: long_date(day) for name, day in dates.items()}


def _quoted(figure: Figure, form: str) -> str:
    if form == "direction":
        number = rounded(figure.number, shown_places(figure))
        return "increase" if number > 0 else "decrease" if number < 0 else "change"
    if form == "size":
        figure = figure._replace(number=abs(figure.number))
    if form == "number":
        return shown(figure)
    if figure.unit.startswith("$/"):
        return rate_in_words(rounded(figure.number, shown_places(figure)), figure.unit)
    return with_unit(figure)


def fill(
    text: str, figures: Mapping[str, Figure], names: Mapping[str, str]
) -> tuple[str, list[str]]:
    """The text with its placeholders filled, and a message for each that cannot be."""
    faults = []

    def replacement(match: re.Match[str]) -> str:
        if match[1] is None:
            if match[0] == "[[":
                faults.append("A placeholder opens with [[ and does not close with ]].")
            return "[["
        key, _, form = (part.strip() for part in match[1].partition("|"))
        if form and form not in FORMS:
            faults.append(unknown("placeholder form", form, FORMS))
        elif key in names:
            return names[key]
        elif key in figures:
            return _quoted(figures[key], form)
        else:
            faults.append(unknown("placeholder", key, [*names, *figures]))
        return MISSING

    return one_stop(_PLACEHOLDER.sub(replacement, text)), faults


def rate_figures(tariff: Tariff) -> dict[str, Figure]:
    """What a term may quote. It outlives its filing, so that is only the rates beside it."""
    figures = {}
    for charge in tariff.charges:
        for suffix, number in (
            ("", charge.rate),
            ("/floor", charge.floor),
            ("/ceiling", charge.ceiling),
        ):
            if number is not None:
                key = f"rate/{charge.path}{suffix}"
                figures[key] = Figure(
                    key, charge.full_label, charge.unit, number, source=charge.ref
                )
    return figures


def filled_term(w: Workings, term: Term, tariff: Tariff, *, checked: bool) -> Term:
    if "[[" not in term.text:
        return term
    text, faults = fill(term.text, rate_figures(tariff), area_names(w.data.area))
    for fault in faults if checked else ():
        message = f"In the term {term.heading}, on {tariff.on}: {fault}"
        w.error("placeholder", message, term.ref.at("text"))
    return replace(term, text=text)


def check_narrative(w: Workings) -> None:
    names = filing_names(w.data.area, w.filing)
    for passage in w.filing.narrative:
        for fault in fill(passage.text, w.figures, names)[1]:
            message = f"In the section {passage.heading or passage.code}: {fault}"
            w.error("placeholder", message, w.filing.ref("narrative", passage.code).at("text"))
