"""Usage extracts: taking one in, having a worker read it, and saving what it gives as a set."""

import json
from datetime import date
from typing import IO, TYPE_CHECKING

from django.contrib.auth.models import User
from django.db import transaction

from apps.core import files
from apps.core.codec import from_json, to_json
from apps.core.errors import RefusedError
from apps.core.jobs import queue
from apps.core.models import Job
from apps.core.signals import input_changed
from apps.determinants.models import Extract
from apps.determinants.services import save_profile, save_set
from apps.ratemaking.records import rules
from apps.ratemaking.tariff.fold import tariff_on
from apps.tables.errors import ReadError
from apps.tariffs.models import Area
from apps.tariffs.selectors import tariff_data
from apps.usage.records import UsageAnswers

if TYPE_CHECKING:
    from polars import DataFrame


def add_extract(
    *, area: Area, name: str, content: IO[bytes], answers: UsageAnswers, on: date, user: User
) -> Extract:
    extract = Extract(area=area, name=name, uploaded_by=user)
    extract.source = files.store(f"{extract.folder}/source", content)
    with transaction.atomic():
        _queue(extract, answers, on, user)
    return extract


def locked(extract_id: int) -> Extract:
    """As it is once nobody else is writing to it. Call in a transaction."""
    if extract := Extract.objects.select_for_update().filter(pk=extract_id).first():
        return extract
    raise RefusedError("The usage extract has been deleted.")


@transaction.atomic
def read_again(*, extract: Extract, answers: UsageAnswers, on: date, user: User) -> None:
    extract = locked(extract.pk)
    if Job.objects.filter(subject=extract.subject, status__in=Job.ACTIVE).exists():
        raise RefusedError("The file is being read. Wait for that to finish.")
    _queue(extract, answers, on, user)


def _queue(extract: Extract, answers: UsageAnswers, on: date, user: User) -> None:
    extract.answers, extract.tariff_on = to_json(answers), on
    extract.legend, extract.shards, extract.output, extract.faults = "", [], None, []
    extract.save()
    title = f"Read {extract.name}"
    queue.enqueue(task="usage.read", subject=extract.subject, title=title, user=user, pk=extract.pk)


def read(attempt: queue.Attempt, *, pk: int) -> None:
    from apps.usage.derivation import derive
    from apps.usage.reader import read_usage
    from apps.usage.shards import packed

    with transaction.atomic():
        extract = locked(pk)
    data, answers = tariff_data(extract.area), from_json(UsageAnswers, extract.answers)
    attempt.progress(5, "Reading the rows")
    preview: list[list[str]] = []
    try:
        with files.opened(extract.source) as source:
            usage = read_usage(extract.name, source, data, answers, preview=preview.extend)
    except ReadError as error:
        with attempt.finishing():
            Extract.objects.filter(pk=pk).update(
                faults=list(map(str, error.faults)), preview=preview
            )
        return

    names: list[str] = []

    def stored(number: int) -> "DataFrame":
        attempt.progress(30 + 70 * len(names) // len(usage.numbers), "Adding up the determinants")
        shard = usage.take(number)
        names.append(files.store(f"{extract.folder}/shard-{number}", packed(shard)))
        return shard

    tariff = tariff_on(data.classes, data.orders, extract.tariff_on)
    derived = derive(usage.legend, map(stored, usage.numbers), data, tariff)
    legend = files.store(f"{extract.folder}/legend", json.dumps(to_json(usage.legend)).encode())
    with attempt.finishing():
        made = {"legend": legend, "shards": names, "output": to_json(derived), "preview": preview}
        if not Extract.objects.filter(pk=pk).update(**made):
            files.remove_later(extract.folder)


@transaction.atomic
def save_derived(*, extract: Extract, name: str, user: User) -> None:
    """As a new set, and new profiles. Nothing that a filing already uses is written over."""
    area = extract.area
    area.lock()
    if (derived := locked(extract.pk).derived) is None or not derived.determinants:
        raise RefusedError("The extract has given no determinants.")
    for finding in derived.findings:
        if finding.code == "below-zero":
            raise RefusedError(finding.message)
    derived = derived.publishable.named(name)
    profiles = list(dict.fromkeys(row.profile for row in derived.profiles))
    for _, message in (fault for each in (name, *profiles) for fault in rules.name("name", each)):
        raise RefusedError(message)
    taken = (
        area.determinant_sets.filter(name=name).first()
        or area.profiles.filter(name__in=profiles).first()
    )
    if taken:
        raise RefusedError(f"There is already a {taken._meta.verbose_name} named {taken}.")
    if gone := {r.rate_class for r in derived.determinants} - {c.code for c in area.classes.all()}:
        raise RefusedError(f"The class {min(gone)} has been removed. Read the file again.")
    owner = save_set(area=area, set_name=name, rows=derived.determinants)
    for profile in profiles:
        rows = [row for row in derived.profiles if row.profile == profile]
        save_profile(area=area, profile=profile, rows=rows)
    input_changed.send(type(owner), record=owner, user=user)


@transaction.atomic
def remove_extract(*, extract: Extract) -> None:
    """With every account-level figure that was made from it."""
    files.remove_later(extract.folder)
    extract.delete()
