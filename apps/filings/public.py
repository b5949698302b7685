"""What the public may see of areas and filings."""

from dataclasses import dataclass

from django.db.models import Exists, F, OuterRef, Prefetch, QuerySet, Subquery
from django.urls import reverse

from apps.filings.models import Document, Filing, Revision, Run
from apps.filings.models.filing import UNDECIDED
from apps.filings.public_standing import with_standing
from apps.ratemaking.cases.case import Case
from apps.tariffs.models import Area, Order


def public_areas() -> QuerySet[Area]:
    has_rates = Exists(Order.objects.filter(area=OuterRef("pk"), sealed=True))
    return Area.objects.filter(
        has_rates | Exists(Revision.objects.filter(filing__area=OuterRef("pk")))
    )


def public_filings() -> QuerySet[Filing]:
    """Those with a filed revision. Show only `standing_of` each: its fields may be a draft's."""
    runs = Run.objects.defer("inputs", "output").prefetch_related("documents__rendering")
    filed = Filing.objects.filter(Exists(Revision.objects.filter(filing=OuterRef("pk"))))
    return (
        with_standing(filed)
        .order_by(F("public_effective").desc(), "-id")
        .select_related("area")
        .prefetch_related("revisions", Prefetch("revisions__run", runs))
        .prefetch_related("decisions", Prefetch("decisions__run", runs))
    )


def pending_cases(area: Area) -> list[Case]:
    """The inputs of each filing that is before the regulator, as it was last filed."""
    pending = area.filings.filter(status__in=UNDECIDED)
    latest = Revision.objects.filter(filing=OuterRef("filing")).order_by("-number")
    runs = Run.objects.filter(filing__in=pending, revision=Subquery(latest.values("pk")[:1]))
    return [run.case for run in runs.only("inputs")]


@dataclass(frozen=True, slots=True)
class Published:
    """The public documents of a decision or of one revision, each with its address."""

    revision: Revision | None
    documents: list[tuple[Document, str]]


def published(filing: Filing) -> list[Published]:
    """For one of `public_filings`: the decision's documents, then each revision's."""
    groups, docket = [], filing.docket
    for decision in filing.decisions.all()[:1] if filing.status == "approved" else ():
        documents = decision.run.documents.all()
        urls = [(d, reverse("portal:approved_document", args=[docket, d.name])) for d in documents]
        groups.append(Published(None, urls))
    for revision in filing.revisions.all():
        documents, number = revision.run.documents.all(), revision.number
        urls = [(d, reverse("portal:document", args=[docket, number, d.name])) for d in documents]
        groups.append(Published(revision, urls))
    return groups
