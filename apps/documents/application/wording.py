"""The standard text of each section. Its numbers are placeholders, as in staff's own text."""

from collections.abc import Iterator

from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods import wordings_of
from apps.ratemaking.records.filing import Passage
from apps.ratemaking.result import SECTIONS, Result
from apps.ratemaking.tariff.placeholders import literal

_HEADINGS = SECTIONS | {
    "revenue": "Price cap adjustment",
    "incentive": "Other parts of the incentive plan",
    "riders": "Rate riders",
}
CERTIFICATION = (
    "I am an officer of [[utility]]. I have reviewed the evidence in this application, [[docket]], "
    "and to the best of my knowledge it is accurate, consistent and complete. It holds no personal "
    "information that may not be placed on the public record."
)


def standard_passages(case: Case, result: Result) -> list[Passage]:
    """Only the sections that this filing has. One with no text is there for staff to fill."""
    passages = {
        "certification": ("Certification", [CERTIFICATION]),
        "orders": ("Orders requested", [_orders(case, result)]),
        "background": ("Background", []),
        "summary": ("Summary", list(_summary(case, result))),
    }
    for each in wordings_of(case.data, result):
        _, paragraphs = passages.setdefault(each.section, (_HEADINGS[each.section], []))
        paragraphs += each.paragraphs()
    return [
        Passage(code=code, heading=heading, text="\n\n".join(paragraphs))
        for code, (heading, paragraphs) in passages.items()
    ]


def passages_of(case: Case, result: Result) -> list[Passage]:
    """The standard sections as staff have reworded them, then any that staff have added."""
    own = {passage.code: passage for passage in case.filing.narrative}
    passages = []
    for standard in standard_passages(case, result):
        passage = own.pop(standard.code, standard)
        passages.append(
            Passage(
                code=passage.code, heading=passage.heading or standard.heading, text=passage.text
            )
        )
    return [*passages, *own.values()]


def _orders(case: Case, result: Result) -> str:
    filing, when = case.filing, "effective [[effective]]"
    if filing.implemented_on > filing.effective:
        when += " and first billed on [[implemented]]"
    items = [f"approve the rates and terms in the proposed rate schedules, {when}"]
    items += [item for each in wordings_of(case.data, result) for item in each.requests()]
    for posting in result.postings:
        name = literal(case.data.account(posting.account).name)
        items.append(f"record [[{posting.figure}]] in the {name}, for {literal(posting.memo)}")
    if filing.finalizes:
        items.append(f"make final the interim rates of {literal(listed(filing.finalizes))}")
    return "[[utility]] asks the [[regulator]] to:\n- " + ";\n- ".join(items) + "."


def _summary(case: Case, result: Result) -> Iterator[str]:
    if result.current_book and result.current_book.sheets:
        yield "This application changes the rates in [[area]] from [[effective]]."
    else:
        yield "This application sets the first rates in [[area]], from [[effective]]."
    for each in wordings_of(case.data, result):
        yield from each.summary()
    if later := [long_date(book.on) for book in result.books[1:]]:
        yield (
            f"Other rates change on {listed(later)}, so there is a book of schedules for each of "
            "those days too."
        )
