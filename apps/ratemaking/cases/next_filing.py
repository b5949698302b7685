"""Starting the next filing from an earlier one."""

from apps.ratemaking.dates import Month, months_after, next_year
from apps.ratemaking.methods import methods_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing


def months_between(filing: Filing) -> int:
    """A filing recurs as the method that sets its rates does."""
    return next((each.every for each in methods_of(filing) if each.name == filing.kind), 12)


def next_title(filing: Filing) -> str:
    if (months := months_between(filing)) == 12:
        return next_year(filing.title)
    month = Month.of(filing.effective)
    return filing.title.replace(month.name, (month + months).name)


def roll_forward(
    data: AreaData, filing: Filing, docket: str, title: str
) -> tuple[Filing, list[str]]:
    """The next filing, and what staff must look at in it.

    Balances need no copying: the next filing rolls them from the same ledger.
    """
    months = months_between(filing)
    notes = ["Charges, terms, claims and attachments that the last filing stated are not carried."]
    settings = {each.name: each.following(data, months, notes) for each in methods_of(filing)}
    following = Filing(
        docket=docket,
        title=title,
        effective=months_after(filing.effective, months),
        determinants=filing.determinants,
        notice_bill=filing.notice_bill,
        notice_customer=filing.notice_customer,
        narrative=filing.narrative,
        **{name: value for name, value in settings.items() if value},
    )
    return following, notes
