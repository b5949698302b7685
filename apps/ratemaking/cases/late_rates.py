"""Drafts for rates that reach the bills late: a true-up, a new date, and a correction."""

from dataclasses import replace
from datetime import date

from apps.ratemaking.methods import METHODS, methods_of
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing


def with_true_up(data: AreaData, filing: Filing) -> Filing:
    """With a rider for what the new rates would have earned before they were implemented."""
    if filing.implemented_on <= filing.effective:
        raise refusal(
            None,
            "A rider for foregone revenue needs an implementation date after the effective date.",
        )
    if not filing.determinants:
        raise refusal(None, "A rider for foregone revenue needs the filing’s billing determinants.")
    return replace(
        filing, **{each.name: value for each in METHODS if (value := each(filing).made_up(data))}
    )


def correcting(data: AreaData, later: Filing, docket: str, implemented: date | None) -> Filing:
    """A filing that works an approved one's rates again, from the tariff as it now stands."""
    filing = Filing(
        docket=docket,
        title=f"Correction of {later.docket}: {later.title}",
        effective=later.effective,
        implemented=implemented,
        finalizes=(later.docket,) if later.interim else (),
        closes=later.closes,
        ends=later.ends,
        billed_as=later.billed_as,
        seasons=later.seasons,
        # What it stated goes on standing in the place of what its rules would give.
        charges=tuple(replace(c, order=docket) for c in later.charges if c.group == "delivery"),
        determinants=later.determinants,
        notice_bill=later.notice_bill,
        notice_customer=later.notice_customer,
        **{
            each.name: each.settings
            for each in methods_of(later)
            if each.name in (later.kind, "bills")
        },
    )
    return with_true_up(data, filing) if implemented and implemented > later.effective else filing


def implemented_on(filing: Filing, day: date | None) -> Filing:
    """Months foregone that only repeated the old dates give way to the new ones."""
    riders = tuple(
        replace(each, foregone_months=None) if each.repeats_the_delay(filing) else each
        for each in filing.riders
    )
    return replace(filing, implemented=day, riders=riders)
