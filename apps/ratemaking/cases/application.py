"""The application's sections in their standard words, and the evidence that staff must add.

Numbers are placeholders, as in staff's own text.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from apps.ratemaking.cases.pleading import (
    carried,
    changing,
    charges_in,
    is_study_alone,
    pleading,
    stated_changes,
)
from apps.ratemaking.dates import last_day_of_term, long_date
from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods import METHODS, wordings_of
from apps.ratemaking.methods.wording import EVIDENCE, Topic, evidence, topic
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.placeholders import literal
from apps.ratemaking.workings import Workings

CERTIFICATION, PLEADING, ORDERS = "certification", "application", "entries"
_CHAPTERS = {
    "summary": "Summary",
    "background": "Background",
    "rate_base": "Rate base",
    "current": "Operating revenue",
    "costs": "Operating costs",
    "capital": "Cost of capital",
    "requirement": "Revenue requirement and deficiency",
    "allocation": "Cost allocation",
    "revenue": "Price cap adjustment",
    "incentive": "Other parts of the incentive plan",
    "supply": "Gas supply",
    "rates": "Proposed rates",
    "riders": "Deferred amounts and rate riders",
    "bills": "Bill impacts",
}
_REBASING = {"revenue": "Rate design", "riders": "Deferral accounts and rate riders"}
_CERTIFICATE = (
    "By signing below for [[utility]], I certify that to the best of my knowledge the evidence in "
    "this filing, [[docket]], is accurate, consistent and complete, and holds no personal "
    "information that may not be placed on the public record."
)
_SETTINGS = {
    "statute": "the statute",
    "authority": "the section that it is made under",
    "service_address": "an address for service",
    "hearing": "the form of hearing",
    "signatory": "who signs it",
}


@dataclass(frozen=True, slots=True)
class Part:
    """A chapter. Its first topic has its own code and heading."""

    topics: list[Topic]

    @property
    def code(self) -> str:
        return self.topics[0].code


def standard_parts(data: AreaData, result: Result) -> list[Part]:
    """Only what this filing has."""
    filing, wordings = data.filings[0], wordings_of(data, result)
    opening: dict[str, list[str]] = {"summary": list(_summary(data, result)), "background": []}
    topics: dict[str, list[Topic]] = {code: [] for code in _CHAPTERS}
    own = {type(each): each for each in wordings}
    for kind in (method.wording for method in METHODS):
        if each := own.get(kind):
            for chapter in each.chapters():
                opening.setdefault(chapter.section, []).extend(chapter.paragraphs)
                topics[chapter.section] += chapter.topics
        elif kind.absent and filing.kind == "price_cap":
            opening.setdefault(kind.section, [])
            topics[kind.section].append(kind.absent)
    if not is_study_alone(filing, result):
        opening["rates"] = list(_rates(data, result))
    if stated_changes(data, result) and not (filing.decision and filing.reason):
        prompt = "Say why each rate that this filing states is proposed, and how it was worked out."
        topics["rates"].append(evidence("rates", "Rates that are not calculated here", prompt))
    title = "Draft rate order" if filing.decision else "Application"
    headings = _CHAPTERS | _REBASING if filing.kind == "cost_of_service" else _CHAPTERS
    return [
        Part([topic(CERTIFICATION, "Certification", _CERTIFICATE)]),
        Part([topic(PLEADING, title), *pleading(data, result, wordings)]),
        *(
            Part([topic(code, heading, *opening[code]), *topics[code]])
            for code, heading in headings.items()
            if code in opening
        ),
        Part([topic(ORDERS, "Accounting orders"), *_accounting_orders(data)]),
    ]


def parts_of(data: AreaData, result: Result) -> list[Part]:
    """The standard sections as staff have written them, then any that staff have added."""
    own = {passage.code: passage for passage in data.filings[0].narrative}

    def written(standard: Topic) -> Topic:
        if (passage := own.pop(standard.code, None)) is None:
            return standard
        return replace(standard, heading=passage.heading or standard.heading, text=passage.text)

    *parts, orders = (
        Part(list(map(written, part.topics))) for part in standard_parts(data, result)
    )
    # Evidence for what the filing no longer has is left out.
    added = (each for each in own.values() if not each.code.startswith(EVIDENCE))
    return [*parts, *(Part([Topic(p.code, p.heading or p.code, p.text)]) for p in added), orders]


def check_application(w: Workings, result: Result) -> None:
    area, filing = w.data.area, w.filing
    for each in (one for part in parts_of(w.data, result) for one in part.topics):
        if each.prompt and not each.text:
            message = f"The section “{each.heading}” is empty. {each.prompt}"
            w.warn("evidence", message, filing.ref("narrative", each.code))
    if missing := [name for name in _SETTINGS if not getattr(area, name)]:
        lacking = listed(_SETTINGS[name] for name in missing)
        message = f"The application lacks {lacking}. They are among the area’s settings."
        w.warn("proceeding", message, area.ref.at(missing[0]))
    if is_study_alone(filing, result):  # it has no notice
        return
    if not area.contact:
        message = "The notice gives customers nobody to ask. Enter the area’s contact."
        w.warn("notice", message, area.ref.at("contact"))
    if not result.impact:
        message = "The notice has rates but no typical bill, since the filing compares none."
        w.note("notice", message, filing.ref("bills"))


def _summary(data: AreaData, result: Result) -> Iterator[str]:
    filing = data.filings[0]
    what = "draft rate order" if filing.decision else "application"
    if not charges_in(result.books[0]) and not charges_in(result.current_book):
        yield f"This {what} is for the year from [[effective]] in [[area]]. It sets no rate."
    elif filing.is_for_past_year and charges_in(result.current_book):
        ended = long_date(last_day_of_term(filing.effective, 12))
        yield (
            f"This {what} is for the rates in [[area]] for the year from [[effective]] to {ended}. "
            "That year has been billed at other rates, and those bills will not be changed."
        )
    else:
        yield f"This {what} is for the rates in [[area]] from [[effective]]."
    if filing.decision and filing.reason:
        yield literal(filing.reason)
    for each in wordings_of(data, result):
        yield from each.summary()


def _rates(data: AreaData, result: Result) -> Iterator[str]:
    yield "The rate schedules in the appendices have every proposed rate and term."
    if any(s.topic == "rates" and s.rows for s in result.schedules):
        yield (
            "The table in this part sets changed rates beside those that they replace. "
            + "The riders that are calculated here have tables of their own. "
            * bool(data.filings[0].riders)
            + "The workbook lists the rates for [[effective]], class by class."
        )
    yield from carried(data, result)
    if later := [long_date(book.on) for book in result.books[1:]]:
        which = changing(data, result.books)
        yield (
            f"Other rates change on {listed(later)}, so there is a book of schedules for "
            f"{'each of those days' if later[1:] else 'that day'} too."
            + f" The books differ in {which}."
            * bool(which)
        )


def _accounting_orders(data: AreaData) -> Iterator[Topic]:
    for account in map(data.account, data.filings[0].opens):
        name, number = (
            literal(account.name),
            f", No. {literal(account.number)}," * bool(account.number),
        )
        interest = (
            "Simple interest shall accrue on each month’s opening principal at the rate that the "
            "[[regulator]] prescribes, and be recorded apart from it."
            if account.interest
            else "No interest shall accrue on the account."
        )
        yield evidence(
            f"order-{account.code}",
            f"Draft accounting order: {account.name}",
            "Say what the new account is to record and why, and when and how its balance is "
            "expected to be disposed of.",
        )
        yield topic(
            f"order-{account.code}",
            f"Terms of the order for the {account.name}",
            f"[[utility]] shall establish the {name}{number} with effect from [[effective]].",
            interest,
            "The balance shall stay in the account until the [[regulator]] orders its disposition. "
            "Recording an amount is no approval to bill it. The entries are as follows.",
        )
