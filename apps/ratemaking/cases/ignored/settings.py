"""Ignored settings of the filing itself, its price cap, its riders and its bill comparisons."""

from collections.abc import Iterator
from dataclasses import fields

from apps.ratemaking.cases.application import standard_parts
from apps.ratemaking.cases.ignored.calculation import Calculation, Check, Ignored
from apps.ratemaking.graph.display import with_unit
from apps.ratemaking.methods.wording import EVIDENCE
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.tariff import GROUPS


def _decision(done: Calculation) -> Iterator[Ignored]:
    filing = done.w.filing
    if filing.reasons and not filing.decision:
        message = "Only a rate order prints reasons for its changes. Give the date of the decision."
        yield Ignored(filing.ref().at("reasons"), message)
    if filing.interim and filing.status == "draft":
        message = (
            "A draft is not interim until it is approved as such. To ask for interim rates, write "
            "the application’s section on them."
        )
        yield Ignored(filing.ref().at("interim"), message)


def _finalizes(done: Calculation) -> Iterator[Ignored]:
    """The filing would dispose again of what a final order has disposed of."""
    filing = done.w.filing
    for order in done.w.data.orders:
        if order.docket in filing.finalizes and order.status != "interim":
            message = (
                f"{order.docket} is not an interim order, so the filing cannot make it final. Take "
                "it out, or correct that order’s status."
            )
            yield Ignored(filing.ref().at("finalizes"), message, moves_money=True)


def _closes(done: Calculation) -> Iterator[Ignored]:
    w = done.w
    for code in w.filing.closes:
        if not done.sheet.current.of_class(code):
            message = f"{w.class_name(code)} has no rates in force, so there is nothing to close."
            yield Ignored(w.filing.ref().at("closes"), message)


def _opens(done: Calculation) -> Iterator[Ignored]:
    data, filing = done.w.data, done.w.filing
    earlier = {
        order.docket
        for order in data.orders
        if order.effective < filing.effective and order.docket not in filing.finalizes
    }
    for account in map(data.account, filing.opens):
        users = [
            *(entry.order for entry in data.ledger if entry.account == account.code),
            *(disposal.order for disposal in account.disposals),
        ]
        if docket := next((each for each in users if each in earlier), ""):
            message = f"The {account.name} cannot be established again: {docket} has used it."
            yield Ignored(filing.ref().at("opens"), message)


def _unrecorded(done: Calculation) -> Iterator[Ignored]:
    """A misspelt name leaves its charge to count as new, which overstates the bill impacts."""
    filing, ref = done.w.filing, done.w.filing.ref().at("unrecorded")
    charges = *done.w.data.charges, *done.proposed.charges
    known = dict.fromkeys([*GROUPS, *(charge.code for charge in charges)])
    recorded = {charge.identity for charge in done.sheet.current.charges}
    looks_further = any(bill.before_date or bill.before_order for bill in filing.bills)
    lacking = [c for c in done.proposed.charges if looks_further or c.identity not in recorded]
    for name in filing.unrecorded:
        if name not in known:
            message = f"Charges not on record: {unknown('charge', name, known)}"
            yield Ignored(ref, message, moves_money=True)
        elif not any(name in (charge.code, charge.group) for charge in lacking):
            message = (
                f"{name} is listed as not on record, but no proposed charge of that name lacks "
                "a current rate."
            )
            yield Ignored(ref, message)


def _notice(done: Calculation) -> Iterator[Ignored]:
    filing = done.w.filing
    for field in ("notice_bill", "notice_customer"):
        if (name := getattr(filing, field)) and not done.result.impact:
            message = f"The notice cannot quote {name}, since there is no such typical bill."
            yield Ignored(filing.ref().at(field), message)


def _evidence(done: Calculation) -> Iterator[Ignored]:
    filing = done.w.filing
    written = [each for each in filing.narrative if each.code.startswith(EVIDENCE) and each.text]
    parts = standard_parts(done.w.data, done.result) if written else []
    printed = {topic.code for part in parts for topic in part.topics}
    for passage in (each for each in written if each.code not in printed):
        message = (
            f"The text of {passage.heading or passage.code} is left out of the application, which "
            "has no such section of evidence. Move it to a section of its own, or remove it."
        )
        yield Ignored(filing.ref("narrative", passage.code), message)


def _price_cap(done: Calculation) -> Iterator[Ignored]:
    filing, ref = done.w.filing, done.w.filing.ref("price_cap")
    if not (cap := filing.price_cap):
        return
    usual = next(each.default for each in fields(cap) if each.name == "gdp_ipi_weight")
    if cap.inflation is not None and cap.gdp_ipi_weight != usual:
        message = (
            "Inflation is typed, so the weight of GDP-IPI is not used. Give the four index values "
            f"in its place, or put the weight back to {usual}."
        )
        yield Ignored(ref.at("gdp_ipi_weight"), message)
    banded = {
        (charge.rate_class, charge.code)
        for charge in done.sheet.current.charges
        if charge.floor is not None or charge.ceiling is not None
    }
    if cap.bands == "escalate" and banded.isdisjoint((r.rate_class, r.code) for r in cap.rules):
        message = "No floor or ceiling rises by the cap, since no charge with a rule has one."
        yield Ignored(ref.at("bands"), message, moves_money=bool(banded))


def _overridden_rules(done: Calculation) -> Iterator[Ignored]:
    """A stated rate may override a computed one. Against a rate that is set, it is a conflict."""
    w, filing = done.w, done.w.filing
    stated = [charge for charge in done.proposed.charges if charge in filing.charges]
    for rule in (each for each in filing.charge_rules if each.amount is not None):
        for charge in stated:
            is_ruled = charge.identity[:2] == (rule.rate_class, rule.code)
            own = w.figures.get(f"charge/{charge.path}/rate")
            if is_ruled and rule.season in ("", charge.season) and own and charge.rate is not None:
                rate = w.figures[f"rate/{charge.path}"]
                if (own.number, own.unit) != (rate.number, rate.unit):
                    message = (
                        f"The rule to {rule.rule} {charge.path} gives {with_unit(own)}, but the "
                        f"filing states {with_unit(rate)}, which wins. Keep one of them."
                    )
                    ref = rule.ref_in(filing.docket)
                    yield Ignored(ref, message, moves_money=rule.rule == "set")


def _riders(done: Calculation) -> Iterator[Ignored]:
    w, filing = done.w, done.w.filing
    for rider in filing.riders:
        ref = filing.ref("riders", rider.code)
        for code in rider.volumes if rider.allocate_by != "volume" else ():
            if rider.recover_by != "volume":
                cause = "is neither allocated nor recovered by volume"
            elif code in rider.period_volumes:
                cause = "is recovered over the class’s period volume"
            else:
                continue
            message = f"{rider.label} {cause}, so its volume for {w.class_name(code)} is not used."
            yield Ignored(ref.at("volumes"), message, moves_money=True)
        if rider.round_first and not any(bill.rates == "unrounded" for bill in filing.bills):
            message = (
                f"{rider.label} is rounded first, but no bill comparison uses unrounded rates."
            )
            yield Ignored(ref.at("round_first"), message)


def _bills(done: Calculation) -> Iterator[Ignored]:
    filing, sheet = done.w.filing, done.sheet
    for bill in filing.bills:
        ref = filing.ref("bills", bill.name)
        if bill.rates == "unrounded" and not (sheet.rates or sheet.stand_ins):
            message = (
                f"The bill comparison {bill.name} asks for unrounded rates, but the filing "
                "computes none."
            )
            yield Ignored(ref.at("rates"), message)
        if not any(key.startswith(f"bill/{bill.name}/") for key in done.w.figures):
            message = f"The bill comparison {bill.name} has no customers in an open class."
            yield Ignored(ref.at("determinants" if bill.determinants else "profile"), message)


CHECKS: tuple[Check, ...] = (
    _decision,
    _finalizes,
    _closes,
    _opens,
    _unrecorded,
    _notice,
    _evidence,
    _price_cap,
    _overridden_rules,
    _riders,
    _bills,
)
