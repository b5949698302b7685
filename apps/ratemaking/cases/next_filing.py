"""Starting the next filing from an earlier one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import chain

from apps.ratemaking.cases.case import used_by
from apps.ratemaking.cases.next_tariff import NextTariff
from apps.ratemaking.cases.sequence import yearly_inputs
from apps.ratemaking.dates import Month, months_after, next_year
from apps.ratemaking.ledgers.outstanding import (
    OpenResidual,
    OpenVintage,
    all_open_vintages,
    open_residuals,
)
from apps.ratemaking.methods import METHODS, methods_of
from apps.ratemaking.methods.protocol import Turn
from apps.ratemaking.methods.wording import EVIDENCE
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import BASE_RATE_KINDS, Filing
from apps.ratemaking.result import Result

_OF_ANY_KIND = "certification", "applicant", "service"  # sections of the application


@dataclass(frozen=True, kw_only=True, slots=True)
class Past:
    """What the next filing takes from the area's earlier ones."""

    ruled: Filing  # the last with rules: the one that it is started from, if that has any
    seen: Collection[str]  # the dockets of the orders that `ruled` was worked from
    case: Filing | None  # the last rate case
    approved: Result | None  # of the last approved rate case, if that is on record


def _own_past(data: AreaData, filing: Filing) -> Past:
    """For a filing with no others before it."""
    seen = [each.docket for each in data.orders]
    return Past(
        ruled=filing, seen=seen, case=filing if filing.cost_of_service else None, approved=None
    )


def _turn(data: AreaData, filing: Filing, past: Past, study: str, notes: list[str]) -> Turn:
    months, kind = months_between(filing), filing.kind
    if study or kind == "cost_of_service":
        kind = "cost_of_service" if study else "price_cap"
    has_rules = kind in BASE_RATE_KINDS
    last = past.ruled if has_rules else filing
    tariff = NextTariff(data, last, months_after(filing.effective, months), past.seen)
    roes = (each.approved_roe() for each in methods_of(filing))
    return Turn(
        kind=kind,
        months=months,
        rules=tariff.rules(notes) if has_rules else (),
        classes=tariff.classes,
        new_classes=tariff.new_classes,
        roe=next((each for each in roes if each is not None), None),
        study=study,
        last_case=past.case,
        approved=past.approved,
    )


def tariff_notes(data: AreaData, filing: Filing, past: Past) -> list[str]:
    """What `roll_forward` will say of classes and charges that have come or gone."""
    notes: list[str] = []
    _turn(data, filing, past, "", notes)
    return notes


def months_between(filing: Filing) -> int:
    """A filing recurs as the method that sets its rates does."""
    return next((each.every for each in methods_of(filing) if each.name == filing.kind), 12)


def next_title(filing: Filing, *, rebase: bool = False) -> str:
    if rebase or filing.kind == "cost_of_service":
        kind = "cost-of-service rate case" if rebase else "incentive rate adjustment"
        return f"{filing.effective.year + 1} {kind}"
    if (months := months_between(filing)) == 12:
        return next_year(filing.title)
    month = Month.of(filing.effective)
    return filing.title.replace(month.name, (month + months).name)


def roll_forward(
    data: AreaData,
    filing: Filing,
    docket: str,
    title: str,
    *,
    study: str = "",
    past: Past | None = None,
) -> tuple[Filing, list[str]]:
    """The next filing, and what staff must look at in it. With a `study`, it is a rate case.

    Balances need no copying: the next filing rolls them from the same ledger.
    """
    months = months_between(filing)
    notes = ["The last filing’s charges, terms, claims, evidence and attachments are not carried."]
    narrative = tuple(each for each in filing.narrative if not each.code.startswith(EVIDENCE))
    turn = _turn(data, filing, past or _own_past(data, filing), study, notes)
    has_customer = any(f"{filing.notice_customer}.".startswith(f"{c}.") for c in turn.classes)
    if "cost_of_service" in (filing.kind, turn.kind):
        settings = {each.name: each(filing).turned(turn, data, notes) for each in METHODS}
        narrative = tuple(each for each in narrative if each.code in _OF_ANY_KIND)
    else:
        settings = {each.name: each.following(turn, data, notes) for each in methods_of(filing)}
    following = Filing(
        docket=docket,
        title=title,
        effective=months_after(filing.effective, months),
        determinants=filing.determinants,
        notice_bill=filing.notice_bill,
        notice_customer=filing.notice_customer if has_customer else "",
        narrative=narrative,
        publish_memos=filing.publish_memos,
        **{name: value for name, value in settings.items() if value},
    )
    # A comparison's determinants are looked at again once the filing's own have changed.
    inherited = [
        yearly_inputs(data, each) for each in (following, replace(following, determinants="?"))
    ]
    carried = {each.key: each.value for each in chain(*reversed(inherited))} if months == 12 else {}
    notes += (f"Still open: {each}." for each in not_taken(data, following, filing))
    return replace(following, carried=carried), notes


def not_taken(data: AreaData, filing: Filing, *others: Filing) -> list[OpenVintage | OpenResidual]:
    """What is due by a yearly filing's date, and is in neither it nor the pending others."""
    if months_between(filing) < 12:
        return []
    filings = [filing, *(each for each in others if each.status in ("draft", "filed"))]
    methods = [method for each in filings for method in methods_of(each)]
    vintages = {(each.account, each.vintage) for method in methods for each in method.disposes()}
    residuals = {name for each in filings for name in used_by(each)["approved rider"]}
    month = Month.of(filing.effective)
    balances = (each for each in all_open_vintages(data, month + -1) if each.year < month.year)
    return [
        *(each for each in balances if (each.account.code, each.year) not in vintages),
        *(
            each
            for each in open_residuals(data, month)
            if each.is_billed and each.name not in residuals
        ),
    ]
