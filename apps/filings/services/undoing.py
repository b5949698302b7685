"""Undoing a saved change to a draft, or to what it shares with the area's other filings."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.core.history.undoing import Step, steps_of, undo
from apps.filings.models import BillComparison, Filing
from apps.filings.selectors import area_data
from apps.filings.services.review import follow_change
from apps.filings.services.runs import locked_draft
from apps.ratemaking.cases.area_problems import area_problems
from apps.tariffs.models import Area


@transaction.atomic
@one_save()
def undo_save(*, filing: Filing, save: str, user: User) -> None:
    """All of it or none. Undoing is a save too, and can be undone."""
    area, steps = locked_draft(filing.pk).area, list(steps_of(save))
    if not steps or any(_area_of(each) != area.pk for each in steps):
        raise RefusedError("There is no such change to undo.")
    if any(each.before is None and each.model in (Area, Filing) for each in steps):
        raise RefusedError("Adding a filing or an area is undone by deleting it.")
    if not user.has_perms({each.permission for each in steps}):
        raise RefusedError("Your role cannot change what this would put back.")
    known = set(area_problems(area_data(area)))
    sets = dict(area.filings.values_list("pk", "determinants"))
    undo(steps)
    for each in area.filings.all():
        BillComparison.follow_set(each, sets.get(each.pk))
    area.refresh_from_db()
    for problem in set(area_problems(area_data(area))) - known:
        raise RefusedError(f"Nothing was undone, since it would leave a fault: {problem.message}")
    follow_change(record=Filing.objects.get(pk=filing.pk), user=user)


def _area_of(step: Step) -> int:
    """Through history, since the rows between may be gone."""
    model: Any = step.model
    version = step.after or step.before
    while model.parent_field:
        parent = model._meta.get_field(model.parent_field)
        model, pk = parent.related_model, getattr(version, parent.attname)
        version = model.objects.filter(pk=pk).first() or model.history.filter(id=pk).first()
    return int(version.id)
