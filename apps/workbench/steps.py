"""A filing's way from draft to approved, and the one thing to do next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.urls import reverse

from apps.filings.models import Filing
from apps.filings.selectors import Standing
from apps.filings.services.review import cannot_review


@dataclass(frozen=True, slots=True)
class Action:
    """A link, or a button that posts its `fields`."""

    label: str
    url: str
    fields: Mapping[str, str] | None = None
    leads_on: bool = field(default=False, kw_only=True)  # toward approval, or to the next filing


def steps_of(filing: Filing) -> list[tuple[str, str]]:
    """Each step's name, and whether it is done, current or still to come."""
    names = {"draft": "Draft", "review": "In review", "filed": "Filed"}
    names |= (
        {"withdrawn": "Withdrawn"} if filing.status == "withdrawn" else {"approved": "Approved"}
    )
    now = list(names).index(filing.status)
    return [
        (name, "done" if at < now else "current" if at == now else "")
        for at, name in enumerate(names.values())
    ]


def actions_for(standing: Standing, user: User) -> tuple[Action | None, list[Action]]:
    """The primary action, and the rest."""
    found = _after_filing if standing.filing.locked else _of_a_draft
    actions = [
        action
        for action, permissions in found(standing, user)
        if not permissions or any(user.has_perm(f"filings.{p}_filing") for p in permissions.split())
    ]
    primary = next((each for each in actions if each.leads_on), None)
    return primary, [each for each in actions if each is not primary]


def _url(filing: Filing, route: str, *more: str) -> str:
    return reverse(f"workbench:{route}", args=[filing.docket, *more])


def _of_a_draft(standing: Standing, user: User) -> Iterator[tuple[Action, str]]:
    filing, run = standing.filing, standing.run
    is_behind = (run is None or standing.is_stale) and not standing.recompute
    if standing.problems:
        yield Action("Go to the first task", _url(filing, "next_task"), leads_on=True), "change"
    yield Action("Recompute", _url(filing, "recompute"), {}, leads_on=is_behind), "change"
    if filing.scenario_of_id:
        yield Action("Adopt…", _url(filing, "step", "adopt"), leads_on=True), "change"
    elif run and not standing.obstacle:
        if standing.is_reviewed:
            yield Action("File…", _url(filing, "file"), leads_on=True), "file"
        elif not cannot_review(standing, user):
            yield Action("Review…", _url(filing, "review"), leads_on=True), "review"
        if not standing.review:
            seen = {"seen": run.fingerprint}
            yield Action("Submit for review", _url(filing, "submit"), seen, leads_on=True), "change"
    elif run and not (standing.is_stale or run.errors):
        yield Action("Give the reasons", _url(filing, "decision"), leads_on=True), "change"
    if filing.revisions.exists():
        what = "rate order" if filing.decision else "amendment"
        yield Action("Public page", reverse("portal:filing", args=[filing.docket])), ""
        yield Action(f"Abandon the {what}…", _url(filing, "step", "abandon")), "change"
    else:
        yield Action("Delete…", reverse("admin:filings_filing_delete", args=[filing.pk])), "delete"


def _after_filing(standing: Standing, user: User) -> Iterator[tuple[Action, str]]:
    filing = standing.filing
    if filing.status == "filed":
        yield Action("Approved as filed…", _url(filing, "approve"), leads_on=True), "approve"
        yield Action("Approved with changes…", _url(filing, "rate_order")), "approve change"
        yield Action("Amend…", _url(filing, "step", "amend")), "change"
        yield Action("Withdraw…", _url(filing, "step", "withdraw")), "file"
    is_over = filing.status != "filed"
    yield Action("Start the next filing…", _url(filing, "next"), leads_on=is_over), "add"
    if filing.order_id:
        url = reverse("workbench:correct", args=[filing.order_id])
        yield Action("Correct or rescind…", url), "approve change"
    if filing.revisions.exists():
        yield Action("Public page", reverse("portal:filing", args=[filing.docket])), ""
