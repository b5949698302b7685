"""The standard text of each section. Its numbers are placeholders, as in staff's own text."""

from collections.abc import Iterator

from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.records.filing import Passage
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.placeholders import literal

CERTIFICATION = (
    "I am an officer of [[utility]]. I have reviewed the evidence in this application, [[docket]], "
    "and to the best of my knowledge it is accurate, consistent and complete. It holds no personal "
    "information that may not be placed on the public record."
)


def standard_passages(case: Case, result: Result) -> list[Passage]:
    """Only the sections that this filing has. One with no text is there for staff to fill."""
    filing, sections = case.filing, {schedule.section for schedule in result.schedules}
    passages = {
        "certification": ("Certification", [CERTIFICATION]),
        "orders": ("Orders requested", [_orders(case, result)]),
        "background": ("Background", []),
        "summary": ("Summary", list(_summary(case, result))),
        "revenue": ("Price cap adjustment", list(_price_cap(case, result))),
        "incentive": ("Other parts of the incentive plan", list(_incentive(case, result))),
        "supply": ("Gas supply", list(_supply(result))),
        "riders": ("Rate riders", [_rider(case, rider) for rider in filing.riders]),
        "bills": ("Bill impacts", [_BILLS]),
    }
    always = "certification", "orders", "background", "summary"
    return [
        Passage(code=code, heading=heading, text="\n\n".join(paragraphs))
        for code, (heading, paragraphs) in passages.items()
        if code in always or code in sections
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
    filing, data = case.filing, case.data
    when = "effective [[effective]]"
    if filing.implemented_on > filing.effective:
        when += " and first billed on [[implemented]]"
    items = [f"approve the rates and terms in the proposed rate schedules, {when}"]
    if filing.price_cap:
        items.append("apply a price cap of [[price_cap/percent]]")
    if filing.gas_supply:
        items.append(
            "set the PGCVA reference price at [[supply/reference_price]] and the GPRA rate at "
            "[[supply/gpra]]"
        )
    for taken in result.disposals:
        name = literal(data.account(taken.account).name)
        balance = f"[[account/{taken.account}/{taken.vintage}/{taken.month}/balance]]"
        items.append(
            f"dispose of the {taken.vintage} balance of the {name}, which is {balance} at the end "
            f"of {taken.month.name}"
        )
    items += [f"approve the rate rider {literal(r.label)}" for r in filing.riders if r.publish]
    for posting in result.postings:
        name = literal(data.account(posting.account).name)
        items.append(f"record [[{posting.figure}]] in the {name}, for {literal(posting.memo)}")
    if filing.finalizes:
        items.append(f"make final the interim rates of {literal(listed(filing.finalizes))}")
    return "[[utility]] asks the [[regulator]] to:\n- " + ";\n- ".join(items) + "."


def _moves(key: str) -> str:
    return f"[[{key}|direction]] by [[{key}|size]]"


def _summary(case: Case, result: Result) -> Iterator[str]:
    filing, impact = case.filing, result.impact
    if result.current_book and result.current_book.sheets:
        yield "This application changes the rates in [[area]] from [[effective]]."
    else:
        yield "This application sets the first rates in [[area]], from [[effective]]."
    if "revenue/current/total" in result.figures:
        yield (
            "Under a price cap of [[price_cap/percent]], yearly revenue from the charges under "
            "the cap "
            "goes from [[revenue/current/total]] to [[revenue/proposed/total]]."
        )
    if filing.gas_supply:
        yield f"The gas supply charge will {_moves('supply/change')}, to [[supply/total]]."
    if impact:
        who = (
            f"For a typical customer ({literal(impact.customer)}) using [[{impact.volume}]] "
            f"{impact.period}"
        )
        if impact.direction == "new":
            yield f"{who}, the bill will be [[{impact.after}]]."
        else:
            counted = (
                f" This leaves out {literal(listed(impact.excluded))}." if impact.excluded else ""
            )
            yield (
                f"{who}, the bill will {_moves(impact.change)}, from [[{impact.before}]] to "
                f"[[{impact.after}]].{counted}"
            )
    if later := [long_date(book.on) for book in result.books[1:]]:
        yield (
            f"Other rates change on {listed(later)}, so there is a book of schedules for each of "
            "those days too."
        )


def _price_cap(case: Case, result: Result) -> Iterator[str]:
    if not (cap := case.filing.price_cap):
        return
    inflation = "price_cap/inflation" if cap.inflation is None else "input/inflation"
    yield (
        f"The price cap is inflation of [[{inflation}]], less a productivity factor of "
        "[[input/productivity]] and a stretch factor of [[input/stretch]]. That gives "
        "[[price_cap/percent]]."
    )
    yield (
        "Each charge under the cap has a rule, and the model shows the rule and the new rate of "
        "every "
        "one. The revenue target is [[revenue/target/total]]. The new rates yield "
        "[[revenue/proposed/total]] before they are rounded, and [[revenue/published/total]] as "
        "published."
    )


def _incentive(case: Case, result: Result) -> Iterator[str]:
    filing = case.filing
    if filing.shared_tax:
        yield (
            f"Changes in tax rates make grossed-up tax {_moves('tax/change')}. Customers’ share of "
            "that, at [[input/tax_share]], is [[tax/shared]]."
        )
    if filing.earnings:
        year = filing.earnings.years[-1].year
        yield (
            f"The return on equity in {year} was [[earnings/{year}/roe]], against an approved "
            "[[input/earnings/approved_roe]]."
        )
        if "earnings/shared" in result.figures:
            yield "Over the term so far, customers’ share of earnings is [[earnings/shared]]."
    for claim in filing.z_factors:
        key = f"z_factor/{claim.code}"
        yield (
            f"{literal(claim.label)} is claimed as a Z-factor at [[{key}/amount]], of which "
            f"[[{key}/eligible]] is eligible."
        )
    if filing.incremental_capital:
        yield (
            "Of a capital budget of [[input/capital/budget]], [[capital/eligible]] is eligible "
            "as incremental capital."
        )


def _supply(result: Result) -> Iterator[str]:
    if "supply/total" not in result.figures:
        return
    yield (
        "The twelve forward months’ purchases are forecast at [[pgcva/forward/volume]], costing "
        "[[pgcva/forward/cost]]. A reference price of [[supply/reference_price]] recovers that "
        "cost and "
        "clears the PGCVA, with interest, by the end of those months."
    )
    yield (
        "A new reference price revalues the gas in inventory. A GPRA rate of [[supply/gpra]] "
        "clears that "
        "account over the same months. With the system gas fee, the gas supply charge is "
        "[[supply/total]]."
    )


def _rider(case: Case, rider: Rider) -> str:
    text = f"{literal(rider.label)} comes to [[rider/{rider.code}/amount]]"
    if not rider.publish:
        return f"{text}. It is worked out for the record, and is not added to the tariff."
    return (
        f"{text}, over {rider.months} months from "
        f"{long_date(rider.starts or case.filing.implemented_on)}."
    )


_BILLS = (
    "These are typical customers’ bills before and after the change, each under one tariff held "
    "fixed. An appendix has every bill line by line."
)
