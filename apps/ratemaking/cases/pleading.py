"""The application proper: who asks for what, under which law, and how the case is to be heard."""

from collections.abc import Iterator, Sequence
from typing import Any

from apps.ratemaking.dates import ONE_DAY, long_date
from apps.ratemaking.graph.display import in_sentence, listed
from apps.ratemaking.methods.wording import Topic, Wording, topic
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Book, Result
from apps.ratemaking.tariff.fold import statuses, tariff_on
from apps.ratemaking.tariff.naming import classes_named, order_name
from apps.ratemaking.tariff.placeholders import literal

MATTER, SERVICE, INTERIM = "matter", "service", "interim"
_MOST_NAMED = 6  # charges in one request


def pleading(data: AreaData, result: Result, wordings: Sequence[Wording[Any]]) -> Iterator[Topic]:
    area = data.area
    under = f" under {literal(area.authority)}" if area.authority else ""
    is_study = is_study_alone(data.filings[0], result)
    does = "approves its costs of service" if is_study else "sets its natural gas rates"
    yield topic(
        MATTER,
        "Style of cause",
        f"IN THE MATTER OF the {literal(area.statute)};" * bool(area.statute),
        f"{'AND ' * bool(area.statute)}IN THE MATTER OF an application by [[utility]]{under} for "
        f"an order that {does} in [[area]], effective [[effective]].",
    )
    yield topic(
        "applicant",
        "The applicant",
        "The applicant is [[utility]], which distributes natural gas in its [[area]] service "
        "area. The persons affected are its customers there."
        if is_study or charges_in(result.current_book)
        else "The applicant is [[utility]]. The persons affected are those who take, or will "
        "take, natural gas from it in its [[area]] service area.",
        literal(area.applicant),
        _history(data),
    )
    items = requests(data, result, wordings)
    asks = "[[utility]] asks the [[regulator]] to:\n- "
    yield topic("orders", "Orders requested", asks + ";\n- ".join(items) + ".")
    yield topic(INTERIM, "Why the order should be interim")
    yield topic("further", "Further orders requested")
    yield topic("decisions", "Decisions relied on", _decisions(data, result))
    yield topic("procedure", "Procedure", *_procedure(data, is_study=is_study))
    yield topic(SERVICE, "Address for service", literal(area.service_address))


def is_study_alone(filing: Filing, result: Result) -> bool:
    """Whether it works out the cost of service in an area that has no tariff, and proposes none."""
    books = result.current_book, *result.books
    return filing.kind == "cost_of_service" and not any(b and b.sheets for b in books)


def requests(data: AreaData, result: Result, wordings: Sequence[Wording[Any]]) -> Iterator[str]:
    """Each follows "asks the regulator to"."""
    if not is_study_alone(data.filings[0], result):
        yield _rates(data)
    yield from (item for each in wordings for item in each.requests())
    yield from _stated(data, result)
    yield from _accounts(data, result)
    if finalizes := data.filings[0].finalizes:
        yield f"make final the interim rates of {literal(listed(finalizes))}"


def asks_for_interim(filing: Filing) -> bool:
    """Staff ask for an interim order by saying why."""
    return any(each.code == INTERIM and each.text.strip() for each in filing.narrative)


def _history(data: AreaData) -> str:
    filing = data.filings[0]
    if not filing.decision:
        return f"This revision amends the application. {literal(filing.reason)}" * bool(
            filing.reason
        )
    dated = f" of {long_date(filing.applied)}" if filing.applied else ""
    return (
        f"On {long_date(filing.decision)}, the [[regulator]] decided the application{dated}. This "
        "draft rate order carries out that decision."
    )


def _rates(data: AreaData) -> str:
    filing = data.filings[0]
    approve = "approve, on an interim basis," if asks_for_interim(filing) else "approve"
    text = f"{approve} the rates and terms in the proposed rate schedules, effective [[effective]]"
    if filing.is_for_past_year:
        return f"{text}, without changing any bill dated before [[implemented]]"
    return text + " and first billed on [[implemented]]" * (
        filing.implemented_on > filing.effective
    )


def charges_in(book: Book | None) -> dict[tuple[str, str, str], Charge]:
    entries = (entry for sheet in (book.sheets if book else ()) for entry in sheet.entries)
    return {part.charge.identity: part.charge for e in entries for part in (e, *e.includes)}


def _replaced(data: AreaData, result: Result, charge: Charge) -> Charge | None:
    """What would be in force on its first day, if the filing did not state it."""
    start = charge.start
    if not start or start <= data.filings[0].effective:
        return charges_in(result.current_book).get(charge.identity)
    before, after = (tariff_on(data.classes, data.orders, day) for day in (start - ONE_DAY, start))
    arriving = (
        c for c in after.charges if c.identity == charge.identity and c not in before.charges
    )
    book = [each for each in result.books if each.on < start][-1]
    return next(arriving, None) or charges_in(book).get(charge.identity)


def stated_changes(data: AreaData, result: Result) -> dict[Charge, Charge | None]:
    """The charges that the filing states and does not only repeat, with what each replaces."""

    def terms(charge: Charge | None) -> object:
        return charge and (charge.rate, charge.floor, charge.ceiling, charge.unit, charge.up_to)

    pairs = ((charge, _replaced(data, result, charge)) for charge in data.filings[0].charges)
    return {new: old for new, old in pairs if terms(new) != terms(old)}


def carried(data: AreaData, result: Result) -> Iterator[str]:
    """A sentence for each other proceeding whose rates the filing brings into its schedules."""
    by_docket: dict[str, list[Charge]] = {}
    for new, old in stated_changes(data, result).items():
        if data.filings[0].only_carries(new, old):
            by_docket.setdefault(new.cites, []).append(new)
    for docket, charges in by_docket.items():
        yield (
            f"The schedules carry {_named(data, charges)} as set in "
            f"{literal(order_name(data, docket))}. That is not decided again here."
        )


def changing(data: AreaData, books: Sequence[Book]) -> str:
    """The charges that are not the same in all of the `books`."""
    each_book = [{*charges_in(book).values()} for book in books]
    lasting = {c.identity for c in set.intersection(*each_book)}
    others = (c for book in books for c in charges_in(book).values() if c.identity not in lasting)
    labels = list(dict.fromkeys(f"the {in_sentence(c.label)}" for c in others))
    return literal(listed(labels)) if len(labels) <= _MOST_NAMED else ""


def _named(data: AreaData, charges: Sequence[Charge]) -> str:
    classes: dict[str, dict[str, None]] = {}
    for charge in charges:
        classes.setdefault(charge.label, {})[charge.rate_class] = None
    if len(classes) > _MOST_NAMED:
        codes = [c.code for c in data.classes if any(c.code in own for own in classes.values())]
        return literal(f"the charges shown for {classes_named(data, codes)}")
    return literal(
        listed(
            f"the {in_sentence(k)} for {classes_named(data, list(v))}" for k, v in classes.items()
        )
    )


def _stated(data: AreaData, result: Result) -> Iterator[str]:
    filing, current = data.filings[0], charges_in(result.current_book)
    if not current:  # every rate is new, and the first request covers them
        return
    by_start: dict[str, list[Charge]] = {}
    for charge, replaced in stated_changes(data, result).items():
        if filing.only_carries(charge, replaced):
            continue
        later = charge.start and charge.start > filing.effective and charge.start
        by_start.setdefault(f", from {long_date(later)}" if later else "", []).append(charge)
    yield from (
        f"approve, at the rates in the schedules{start}, {_named(data, own)}"
        for start, own in by_start.items()
    )
    proposed = charges_in(result.books[0])
    ended = (c for key, c in current.items() if key not in proposed and not c.until)
    if withdrawn := [each for each in ended if each.rate_class not in filing.closes]:
        yield f"withdraw {_named(data, withdrawn)}"
    if filing.closes:
        yield f"close {literal(classes_named(data, filing.closes))}"
    if filing.seasons:
        yield f"change the seasons of {literal(classes_named(data, list(filing.seasons)))}"
    if filing.terms:
        yield "revise the terms of service as the redline of the rate schedules shows"


def _accounts(data: AreaData, result: Result) -> Iterator[str]:
    for code in data.filings[0].opens:
        yield f"establish the {literal(data.account(code).name)}, under the draft accounting order"
    for posting in result.postings:
        name = literal(data.account(posting.account).name)
        yield f"record [[{posting.figure}]] in the {name}, for “{literal(posting.memo)}”"


def _decisions(data: AreaData, result: Result) -> str:
    filing, status = data.filings[0], statuses(data.orders)
    charges = [
        c for book in (result.current_book, *result.books) for c in charges_in(book).values()
    ]
    used = {charge.order for charge in charges}
    items = [
        f"{literal(order_name(data, o.docket))}, {status[o.docket]}, "
        f"effective {long_date(o.effective)}"
        + (f" and decided {long_date(o.decided)}" if o.decided else "")
        for o in data.orders
        if o.docket in used
    ]
    items += [
        f"{literal(order_name(data, docket))}, for the {literal(in_sentence(label))}"
        for docket, label in dict.fromkeys((c.cites, c.label) for c in charges if c.cites)
        if docket not in used
    ]
    if filing.decision:
        items.append(f"the decision of {long_date(filing.decision)} in [[docket]]")
    lead = "The rates rest on these orders of the [[regulator]]:\n- "
    return lead + ";\n- ".join(items) + "." if items else ""


def _procedure(data: AreaData, *, is_study: bool) -> Iterator[str]:
    area, filing = data.area, data.filings[0]
    if area.hearing and not filing.decision and filing.kind != "gas_supply":
        yield f"[[utility]] asks for a{'n' * (area.hearing == 'oral')} {area.hearing} hearing."
    is_coming = not (filing.decision or filing.is_for_past_year or filing.kind == "gas_supply")
    if area.interim_relief and is_coming and not is_study:
        yield (
            "If no order can be issued in time for [[effective]], [[utility]] asks that its "
            "current rates be made interim from that day. A later order could then settle the "
            "difference until the new rates are billed."
        )
    yield "An Excel workbook is filed with this document. It works out the figures from the inputs."
