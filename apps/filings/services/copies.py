"""Filings made from other filings: scenarios, and the next in a series."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.determinants.models import DeterminantSet, Study
from apps.determinants.services import copy_study
from apps.filings.evidence import with_evidence_of
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.filings.series import last_case, past_of
from apps.filings.services.review import follow_change
from apps.filings.services.runs import locked_draft, locked_filing
from apps.filings.services.settings import save_filing
from apps.ratemaking.cases.late_rates import correcting, with_true_up
from apps.ratemaking.cases.next_filing import roll_forward
from apps.ratemaking.records import filing as records
from apps.tariffs.models import Area


@transaction.atomic
def add_filing(*, area: Area, record: records.Filing, user: User | None) -> Filing:
    area.lock()
    for _, message in record.faults():
        raise RefusedError(message)
    if (
        Filing.objects.filter(docket__iexact=record.docket).exists()
        or area.orders.filter(docket=record.docket).exists()
    ):
        raise RefusedError(f"The docket {record.docket} is already in use.")
    filing = save_filing(area=area, record=record)
    follow_change(record=filing, user=user)
    return filing


@transaction.atomic
def make_scenario(*, filing: Filing, title: str, user: User | None) -> Filing:
    filing = locked_draft(filing.pk)
    base, number = filing.scenario_of or filing, 1
    while Filing.objects.filter(
        docket__iexact=(docket := f"{base.docket[:56]}-s{number}")
    ).exists():
        number += 1
    record = replace(
        filing.to_record(),
        docket=docket,
        title=title,
        scenario_of=base.docket,
        filed=None,
        decision=None,
        applied=None,
        printed=(),
    )
    return add_filing(area=filing.area, record=record, user=user)


@transaction.atomic
@one_save()
def adopt_scenario(*, scenario: Filing, user: User | None) -> Filing:
    """Give a draft its scenario's settings. The draft's own evidence stays."""
    if scenario.scenario_of_id is None:
        raise RefusedError(f"{scenario.docket} is not a scenario.")
    base = locked_draft(scenario.scenario_of_id)
    own = base.to_record()
    kept = {
        name: getattr(own, name)
        for name in (
            "docket",
            "title",
            "scenario_of",
            "filed",
            "printed",
            "reason",
            "decision",
            "applied",
        )
    }
    scenario = locked_filing(scenario.pk)
    record = with_evidence_of(base, scenario, replace(scenario.to_record(), **kept))
    filing = save_filing(area=base.area, record=record)
    follow_change(record=filing, user=user)
    return filing


@transaction.atomic
def start_next(
    *, filing: Filing, docket: str, title: str, user: User | None, study: str = ""
) -> tuple[Filing, list[str]]:
    """With a `study` it is a rate case. A new study starts as a copy of the area's last one."""
    filing = locked_filing(filing.pk)
    data = area_data(filing.area, Filing.objects.filter(pk=filing.pk))
    record, notes = roll_forward(
        data, data.filings[0], docket, title, study=study, past=past_of(filing)
    )
    is_new = study and not filing.area.studies.filter(name=study).exists()
    if is_new and (last := last_case(filing)):
        copy_study(study=last.cost_of_service.study, name=study)
    if filing.status != "approved":
        notes.append(f"{filing.docket} is not approved, so its rates are not the current ones yet.")
    return add_filing(area=filing.area, record=record, user=user), notes


@transaction.atomic
def draft_correction(
    *, filing: Filing, docket: str, implemented: date | None, user: User | None
) -> Filing:
    """For an approved filing whose rates were worked from ones that have since changed."""
    filing = locked_filing(filing.pk)
    if filing.status != "approved":
        raise RefusedError(f"{filing.docket} is not approved, so it has no rates to correct.")
    data = area_data(filing.area, Filing.objects.filter(pk=filing.pk))
    record = correcting(data, data.filings[0], docket, implemented)
    return add_filing(area=filing.area, record=record, user=user)


@transaction.atomic
@one_save()
def use_determinants(*, filing: Filing, chosen: DeterminantSet, user: User | None) -> None:
    """In place of the draft's set, in its bill comparisons too."""
    filing = locked_draft(filing.pk)
    users: list[Any] = [*filing.bills.filter(determinants=filing.determinants_id or 0), filing]
    for row in users:
        row.determinants = chosen
        row.save()
    follow_change(record=filing, user=user)


@transaction.atomic
@one_save()
def use_copy_of_study(*, filing: Filing, name: str, user: User | None) -> Study:
    """So that a scenario or a rate order can change costs, and leave the original as it is."""
    filing = locked_draft(filing.pk)
    settings = filing.cost_of_service
    settings.study = copy_study(study=settings.study, name=name)
    settings.save()
    follow_change(record=filing, user=user)
    return settings.study


@transaction.atomic
@one_save()
def add_true_up(*, filing: Filing, user: User | None) -> None:
    filing = locked_draft(filing.pk)
    data = area_data(filing.area, filing.area.filings.none())
    follow_change(
        record=save_filing(area=filing.area, record=with_true_up(data, filing.to_record())),
        user=user,
    )
