"""Re-billing an extract: a job for each shard, then one that sums them up.

What needs polars is imported inside those jobs, so that only a forked worker loads it.
"""

import json
from tempfile import TemporaryFile

from django.contrib.auth.models import User
from django.db import transaction

from apps.core import files
from apps.core.codec import from_json, to_json
from apps.core.errors import RefusedError
from apps.core.jobs import queue
from apps.determinants import extracts
from apps.determinants.models import Extract
from apps.documents.extracts.exhibit import TITLE, exhibit_pdf
from apps.filings.models import Filing, Rebill
from apps.filings.selectors import Standing
from apps.filings.services.review import follow_change
from apps.filings.services.runs import locked_draft, locked_filing
from apps.folders.uploads import described
from apps.ratemaking.cases.rebilling import RateChange, rate_change
from apps.tables.errors import ReadError
from apps.usage.records import Legend


def rates_now(standing: Standing) -> RateChange:
    if standing.run is None or standing.is_stale:
        raise RefusedError("The filing needs results that are up to date. Recompute it first.")
    return rate_change(standing.run.case, standing.run.result)


@transaction.atomic
def start(*, filing: Filing, extract: Extract, user: User | None) -> Rebill:
    """It takes the place of the filing's earlier re-billing."""
    filing, extract = locked_filing(filing.pk), extracts.locked(extract.pk)
    if extract.area_id != filing.area_id or not extract.shards:
        raise RefusedError(f"{extract} has not been read for {filing.area}.")
    rates = to_json(rates_now(Standing(filing)))
    for earlier in Rebill.objects.filter(filing=filing):
        files.remove_later(earlier.folder)
        earlier.delete()
    rebill = Rebill.objects.create(
        filing=filing, extract=extract, rates=rates, legend=extract.legend, shards=extract.shards
    )
    for number, name in enumerate(rebill.shards, 1):
        title = f"Re-bill part {number} of {len(rebill.shards)} for {filing.docket}"
        queue.enqueue(
            task="usage.price",
            subject=rebill.subject,
            title=title,
            user=user,
            pk=rebill.pk,
            name=name,
        )
    return rebill


def _found(pk: int) -> tuple[Rebill, Legend]:
    if rebill := Rebill.objects.select_related("extract", "filing").filter(pk=pk).first():
        return rebill, from_json(Legend, json.loads(files.read(rebill.legend)))
    raise RefusedError("This re-billing has been replaced, or its extract deleted.")


def price(attempt: queue.Attempt, *, pk: int, name: str) -> None:
    from apps.usage.pricing import Pricer
    from apps.usage.shards import packed, unpacked_shard

    rebill, legend = _found(pk)
    attempt.progress(20, "Pricing the bills")
    try:
        tally = Pricer(legend, rebill.change).tally(unpacked_shard(files.read(name)))
    except ReadError as error:
        raise RefusedError(str(error)) from None
    stored = files.store(f"{rebill.folder}/tally", packed(tally.accounts))
    with attempt.finishing():
        # Under this lock, exactly one shard sees that it is the last.
        if (latest := Rebill.objects.select_for_update().filter(pk=pk).first()) is None:
            files.remove_later(rebill.folder)
            return
        latest.tallies[name] = [to_json(tally.counts), stored]
        latest.save(update_fields=["tallies"])
        if len(latest.tallies) == len(latest.shards):
            title, user = f"Sum up the bills for {rebill.filing.docket}", attempt.job.requested_by
            queue.enqueue(task="usage.sum", subject=rebill.subject, title=title, user=user, pk=pk)


def sum_up(attempt: queue.Attempt, *, pk: int) -> None:
    from apps.usage.pricing import Counts, Tally
    from apps.usage.shards import unpacked
    from apps.usage.summary import report_of, write_accounts

    rebill, legend = _found(pk)
    attempt.progress(20, "Ranking the accounts")
    tallies = [
        Tally(from_json(Counts, counts), unpacked(files.read(stored)))
        for counts, stored in rebill.tallies.values()
    ]
    report = report_of(tallies, legend, rebill.change)
    with TemporaryFile() as table:
        write_accounts(tallies, legend, table)
        made = {"accounts": files.store(f"{rebill.folder}/accounts", table)}
    attempt.progress(70, "Laying out the exhibit")
    if exhibit := exhibit_pdf(report, rebill.change):
        made["exhibit"] = files.store(f"{rebill.folder}/exhibit", exhibit)
    with attempt.finishing():
        if not Rebill.objects.filter(pk=pk).update(output=to_json(report), **made):
            files.remove_later(rebill.folder)


@transaction.atomic
def attach_exhibit(*, filing: Filing, user: User | None) -> None:
    """In place of any earlier one. A check blocks filing if the rates then change."""
    filing = locked_draft(filing.pk)
    if (rebill := Rebill.objects.filter(filing=filing).exclude(exhibit="").first()) is None:
        raise RefusedError("There is no exhibit to add yet.")
    digest = rebill.change.digest
    if digest != rates_now(Standing(filing)).digest:
        raise RefusedError("The rates have changed since this re-billing. Run it again.")
    files.keep_upload(content := files.read(rebill.exhibit))
    upload = described("bill-impacts.pdf", content)
    attachment = filing.attachments.exclude(rates="").first() or filing.attachments.model(
        filing=filing, title=TITLE
    )
    attachment.name, attachment.sha256, attachment.rates = upload.name, upload.sha256, digest
    attachment.save()
    follow_change(record=filing, user=user)
