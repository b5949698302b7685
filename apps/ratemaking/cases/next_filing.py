"""Starting the next filing from an earlier one."""

import re
from dataclasses import replace
from datetime import date

from apps.ratemaking.dates import ONE_DAY, Month, last_day_of_term
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.methods.price_cap.inputs import CapRule
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing


def months_between_filings(filing: Filing) -> int:
    return 3 if filing.kind == "gas_supply" else 12


def _later(day: date, months: int) -> date:
    return last_day_of_term(day, months) + ONE_DAY


def _next_year(text: str) -> str:
    return re.sub(r"(?<!\d)(19|20|21)\d\d(?!\d)", lambda year: str(int(year[0]) + 1), text)


def next_title(filing: Filing) -> str:
    if filing.kind != "gas_supply":
        return _next_year(filing.title)
    month = Month.of(filing.effective)
    return filing.title.replace(month.name, (month + 3).name)


def roll_forward(
    data: AreaData, filing: Filing, docket: str, title: str
) -> tuple[Filing, list[str]]:
    """The next filing, and what staff must look at in it.

    Balances need no copying: the next filing rolls them from the same ledger.
    """
    months, cap = months_between_filings(filing), filing.price_cap
    notes = ["Charges, terms, claims and attachments that the last filing stated are not carried."]
    if cap:
        rules = dict.fromkeys(_next_rule(rule) for rule in cap.rules)
        cap = replace(cap, rules=tuple(rules))
        notes.append("Enter this year’s inflation, and choose this year’s billing determinants.")
        if any(rule.rule == "step" for rule in rules):
            notes.append(
                "A fixed step is carried and will be added again. Check that it should be."
            )
    if filing.earnings:
        notes.append("Add the latest year to the earnings.")
    if filing.gas_supply:
        notes.append("Enter three more months of purchases and throughput, and update the actuals.")
    riders = []
    for rider in filing.riders if months == 12 else ():
        if following := _next_rider(data, rider):
            riders.append(following)
        else:
            why = (
                f"its account has no {max(rider.vintages) + 1} vintage to take"
                if rider.vintages
                else "it was for this filing alone"
            )
            notes.append(f"{rider.label} is not carried: {why}.")
    following_filing = Filing(
        docket=docket,
        title=title,
        effective=_later(filing.effective, months),
        determinants=filing.determinants,
        notice_bill=filing.notice_bill,
        notice_customer=filing.notice_customer,
        price_cap=cap,
        shared_tax=filing.shared_tax,
        earnings=filing.earnings,
        gas_supply=filing.gas_supply and replace(filing.gas_supply, forecast=""),
        riders=tuple(riders),
        bills=tuple(_next_comparison(bill, months) for bill in filing.bills),
        narrative=filing.narrative,
    )
    return following_filing, notes


def _next_rule(rule: CapRule) -> CapRule:
    """A rate is restated once; from then on it escalates."""
    if rule.rule != "restate":
        return rule
    return CapRule(rate_class=rule.rate_class, code=rule.code, rule="escalate")


def _next_rider(data: AreaData, rider: Rider) -> Rider | None:
    code = _next_year(rider.code)
    code = f"{code}_next" if code == rider.code else code
    rolled = replace(
        rider, code=code, label=_next_year(rider.label), starts=None, volumes={}, period_volumes={}
    )
    if rider.source == "shared_tax":
        return rolled
    if rider.source != "account" or rider.interest_through is None:
        return None
    account, year = data.account(rider.account), max(rider.vintages) + 1
    years = {entry.arose for entry in data.ledger if entry.account == account.code}
    years |= {each.month.year for each in data.variances if each.account == account.code}
    if year not in years or account.disposal_of(year):
        return None
    return replace(rolled, vintages=(year,), interest_through=rider.interest_through + 12)


def _next_comparison(bill: BillComparison, months: int) -> BillComparison:
    return replace(
        bill,
        months=tuple((month + months - 1) % 12 + 1 for month in bill.months),
        before_date=bill.before_date and _later(bill.before_date, months),
        before_order="",
    )
