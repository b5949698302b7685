"""A frozen filing in plain sentences.

The wording is today's, and an earlier engine's result may lack a figure that it quotes. Such a
sentence is left out.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from apps.ratemaking.cases.application import parts_of
from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.pleading import asks_for_interim, charges_in, requests
from apps.ratemaking.dates import last_day_of_term, long_date
from apps.ratemaking.graph.display import dollars, listed, of_gas, sentence_case
from apps.ratemaking.methods import wordings_of
from apps.ratemaking.result import Result
from apps.ratemaking.stops import one_stop
from apps.ratemaking.tariff.placeholders import filing_names, fill


@dataclass(frozen=True, slots=True)
class Household:
    answer: str
    basis: str


@dataclass(frozen=True, slots=True)
class Overview:
    lead: str
    summary: list[str]
    requests: list[str]
    household: Household | None


def overview(case: Case, result: Result, *, is_pending: bool) -> Overview:
    wordings = wordings_of(case.data, result)
    summaries = [each.summary for each in wordings if each.section != "bills"]
    asked = _filled(case, result, lambda: requests(case.data, result, wordings))
    return Overview(
        one_stop(_lead(case, result, is_pending=is_pending)),
        [text for each in summaries for text in _filled(case, result, each)],
        [one_stop(f"{sentence_case(each)}.") for each in asked],
        household(case, result),
    )


def application_text(case: Case, result: Result) -> Iterator[str]:
    """Its headings and paragraphs, in no order."""
    written = [(each.heading, each.text) for each in case.filing.narrative]
    with suppress(LookupError):
        parts = parts_of(case.data, result)
        written = [(each.heading, each.text) for part in parts for each in part.topics]
    names = filing_names(case.data.area, case.filing)
    for heading, text in written:
        if text:
            yield from (heading, fill(text, result.figures, names)[0])


def _filled(case: Case, result: Result, texts: Callable[[], Iterable[str]]) -> Iterator[str]:
    names = filing_names(case.data.area, case.filing)
    with suppress(LookupError):
        for each in texts():
            text, faults = fill(each, result.figures, names)
            if not faults:
                yield text


def _lead(case: Case, result: Result, *, is_pending: bool) -> str:
    area, filing = case.data.area, case.filing
    regulator, first = area.regulator or "regulator", long_date(filing.effective)
    asks = f"{area.utility} {'asks' if is_pending else 'asked'} the {regulator} to approve"
    sets_out = f"The rate order that follows the {regulator}’s decision sets out"
    if not any(map(charges_in, (result.current_book, *result.books))):
        if filing.decision:
            return f"{sets_out} {area.utility}’s costs in {area.name}. It sets no rate."
        return f"{asks} its costs in {area.name} from {first}. It sets no rate."
    kind = "interim" if asks_for_interim(filing) else "new"
    rates = f"{sets_out if filing.decision else asks} {kind} natural gas rates in {area.name}"
    if filing.is_for_past_year:
        last = long_date(last_day_of_term(filing.effective, 12))
        return f"{rates} for the year from {first} to {last}, which had already been billed."
    if filing.decision:  # its dates can be corrected, so the page gives them as they stand
        return f"{rates}."
    if filing.implemented_on > filing.effective:
        return f"{rates} from {first}, to be billed from {long_date(filing.implemented_on)}."
    return f"{rates} from {first}."


def household(case: Case, result: Result) -> Household | None:
    if not (impact := result.impact):
        return None
    change, monthly = (dollars(abs(result[key])) for key in (impact.change, impact.monthly))
    after, volume = (
        dollars(result[impact.after]),
        of_gas(result[impact.volume], case.data.area.unit),
    )
    basis = f"That is for a customer ({impact.customer}) who uses {volume} {impact.period}"
    if impact.direction == "new":
        answer = f"would be {after} {impact.period}, or about {monthly} a month"
    elif impact.direction == "unchanged":
        answer = f"would stay at {after} {impact.period}"
    else:
        under = "under the rate order" if case.filing.decision else "as filed"
        basis += (
            f": {dollars(result[impact.before])} at {impact.compared_with}, and {after} {under}"
        )
        is_up = impact.direction == "increase"
        answer = f"would go {'up' if is_up else 'down'} by {change} {impact.period}"
        if case.filing.is_for_past_year:
            way = "higher" if is_up else "lower"
            answer = (
                f"is not changed for that year. At these rates it would have been {change} {way}"
            )
        answer += f", about {monthly} a month"
    left_out = listed([*impact.excluded, "sales tax"])
    return Household(f"A typical bill {answer}.", one_stop(f"{basis}. It leaves out {left_out}."))
