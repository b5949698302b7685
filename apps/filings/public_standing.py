"""Where a docket stands on the public record.

Until a filing is approved, its latest revision says when its rates would start. From then on its
order does, and that can be corrected, rescinded or made final. Whatever is public asks here, so
that no two pages can disagree:

    for filing in public_filings():
        standing = standing_of(filing)
"""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from django.db.models import Case, F, OuterRef, QuerySet, Subquery, Value, When

from apps.filings.models import Filing, Revision
from apps.filings.models.filing import OPEN
from apps.tariffs.models import Correction
from apps.tariffs.selectors import made_final_by


@dataclass(frozen=True, slots=True)
class PublicStanding:
    filing: Filing
    docket: str
    title: str
    kind: str
    status: Literal["filed", "approved", "withdrawn"]
    revision: int  # the number of the latest
    filed: date | None  # the date of that revision
    decision: date | None  # if that revision is a rate order, the decision that it carries out
    effective: date
    implemented: date | None
    decided: date | None  # the date of the approval that stands
    is_interim: bool  # it was approved as interim, and no order has made it final
    made_final_by: str | None  # the docket of the order that has
    corrected: date | None  # when the order that stands was last corrected
    rescinded: date | None  # when its approval was rescinded, if it has had none since

    @property
    def implemented_on(self) -> date:
        """The date of the first bills."""
        return self.implemented or self.effective


def with_standing(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    """Add what `standing_of` reads, as `public_` fields that a list can filter and sort by."""
    latest = Revision.objects.filter(filing=OuterRef("pk")).order_by("-number")
    last_correction = Correction.objects.filter(
        order__area=OuterRef("area"), order__docket=OuterRef("docket"), outcome="made"
    ).order_by("-order__version")

    def as_filed(name: str) -> Subquery:
        return Subquery(latest.values(name)[:1])

    def as_it_stands(name: str) -> Case:
        return Case(When(order=None, then=as_filed(name)), default=F(f"order__{name}"))

    return filings.alias(public_revision=as_filed("pk")).annotate(
        public_title=as_filed("title"),
        public_kind=as_filed("kind"),
        public_number=as_filed("number"),
        public_filed=as_filed("filed"),
        public_decision=as_filed("decision"),
        # While an amendment is a draft, the revision before it is still before the regulator.
        public_status=Case(When(status__in=OPEN, then=Value("filed")), default="status"),
        public_effective=as_it_stands("effective"),
        public_implemented=as_it_stands("implemented"),
        public_decided=F("order__decided"),
        public_order_status=F("order__status"),
        public_finalizer=made_final_by(),
        public_put_right=Subquery(last_correction.values("on")[:1]),
        public_rescinds=Subquery(last_correction.values("rescinds")[:1]),
    )


def standing_of(filing: Filing) -> PublicStanding:
    """For one of `public_filings`. It makes no query."""
    row: Any = filing
    is_approved = row.public_status == "approved"
    was_interim = row.public_order_status == "interim"
    decision, decided = row.public_decision, row.public_decided
    return PublicStanding(
        filing=filing,
        docket=filing.docket,
        title=row.public_title,
        kind=row.public_kind,
        status=row.public_status,
        revision=row.public_number,
        filed=row.public_filed,
        # An order cannot come before its decision, so an earlier date has corrected both.
        decision=min(decision, decided) if decision and decided else decision,
        effective=row.public_effective,
        implemented=row.public_implemented,
        decided=decided,
        is_interim=was_interim and not row.public_finalizer,
        made_final_by=row.public_finalizer if was_interim else None,
        corrected=row.public_put_right if is_approved and not row.public_rescinds else None,
        rescinded=row.public_put_right if row.public_rescinds and not is_approved else None,
    )
