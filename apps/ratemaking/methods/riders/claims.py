"""Which claim each of a filing's riders is for, and what earlier orders approved of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from apps.ratemaking.graph.figures import Value, rounded
from apps.ratemaking.ledgers.claims import earnings_before, is_interim_of, of_year
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.workings import Workings

_STATED = "amount", ""  # a rider from before Ratecase has no source, and counts as stated


@dataclass(slots=True)
class Match:
    subject: str
    earlier: list[Claim] = field(default_factory=list)
    is_guess: bool = False  # paired with an interim amount only because each was the last one left


def settled(w: Workings, claim: Claim, key: str, label: str) -> Value:
    """What an order settled of a claim. A disallowance stands, unless it was interim."""
    amount = w.given(key, claim.amount, label, "$", claim.ref.at("amount"))
    if not claim.disallowed or is_interim_of(w.data, w.filing, claim.order):
        return amount
    ref = claim.ref.at("disallowed")
    return amount + w.given(f"{key}/disallowed", claim.disallowed, f"{label}, disallowed", "$", ref)


def match_claims(
    data: AreaData, filing: Filing, claims: Sequence[Claim], *, only_surely: bool = False
) -> dict[str, Match]:
    """By rider code, for the riders that are for one whole claim. `claims` are other orders'."""
    matches = _stated_amounts(data, filing, claims, only_surely=only_surely)
    for rider in filing.riders:
        if rider.source == "z_factor":
            matches[rider.code] = _z_factor(data, filing, rider, claims, only_surely)
        elif rider.source == "earnings_sharing":
            years = [each.year for each in filing.earnings.years] if filing.earnings else []
            subject = f"{min(years, default=0)}/{max(years, default=0)}"
            matches[rider.code] = Match(subject, earnings_before(data, filing, claims))
        elif rider.source in ("shared_tax", "incremental_capital"):
            own = of_year(data, filing, claims, rider.source)
            matches[rider.code] = Match(str(filing.effective.year), own)
        if rider.source != "amount" and rider.code in matches:
            matches[rider.code].earlier += (
                each
                for each in claims
                if (each.source, each.rider) == ("", rider.code)
                and is_interim_of(data, filing, each.order)
            )
    return matches


def _z_factor(
    data: AreaData, filing: Filing, rider: Rider, claims: Sequence[Claim], only_surely: bool
) -> Match:
    """An event is known by its day. A final filing may also have corrected that."""
    subjects = {each.code: f"{each.occurred}/{each.code}" for each in filing.z_factors}
    own = subjects.get(rider.claim, rider.claim)
    day, others = own.partition("/")[0], {*subjects.values()} - {own}
    events = [c for c in claims if c.source == "z_factor" and c.subject not in others]
    alike = (
        each.subject
        for each in events
        if each.subject.partition("/")[0] == day
        or (
            each.subject.partition("/")[2] == rider.claim
            and is_interim_of(data, filing, each.order)
        )
    )
    subject = own if any(each.subject == own for each in events) else next(alike, own)
    spare = {each.subject for each in events if is_interim_of(data, filing, each.order)}
    is_new = all(each.subject != subject for each in events)
    if is_guess := is_new and len(spare) == 1 and not (others or only_surely):
        subject = spare.pop()
    return Match(subject, [each for each in events if each.subject == subject], is_guess)


def _stated_amounts(
    data: AreaData, filing: Filing, claims: Sequence[Claim], *, only_surely: bool
) -> dict[str, Match]:
    """A stated amount is the one that it names, or else the one that it plainly repeats."""
    stated = [each for each in claims if each.source in _STATED]
    riders = [each for each in filing.riders if each.source == "amount"]
    by_name = {each.name: each.subject for each in stated}
    subjects = {r.code: by_name.get(r.claim, r.claim) for r in riders if r.claim}

    def free() -> list[Claim]:
        return [each for each in stated if each.subject not in subjects.values()]

    def is_interim(claim: Claim) -> bool:
        return is_interim_of(data, filing, claim.order)

    def is_same_day(claim: Claim) -> bool:
        return bool((order := data.order(claim.order)) and order.effective == filing.effective)

    def is_as_much(rider: Rider, claim: Claim) -> bool:
        return rounded(rider.amount or Decimal(0), 2) == claim.total + claim.disallowed

    tests: list[Callable[[Rider, Claim], bool]] = [
        lambda r, c: (is_same_day(c) or is_interim(c)) and c.rider == r.code,
        lambda r, c: (
            c.label == r.label and is_as_much(r, c) and (is_same_day(c) or not only_surely)
        ),
        lambda r, c: is_interim(c) and (c.label == r.label or is_as_much(r, c)),
    ]
    for test in tests:
        for rider in (each for each in riders if each.code not in subjects):
            if claim := next((each for each in free() if test(rider, each)), None):
                subjects[rider.code] = claim.subject
    unmatched = [each.code for each in riders if each.code not in subjects]
    spare = list({each.subject for each in free() if is_interim(each) and each.source})
    guessed = unmatched if len(unmatched) == len(spare) == 1 and not only_surely else []
    subjects |= dict(zip(guessed, spare, strict=False))
    subjects = {each.code: f"{filing.docket}/{each.code}" for each in riders} | subjects
    return {
        code: Match(subject, [c for c in stated if c.subject == subject], code in guessed)
        for code, subject in subjects.items()
    }
