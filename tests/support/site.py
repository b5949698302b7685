"""Driving the product inside the test's own process."""

import io
from datetime import date
from functools import lru_cache
from html.parser import HTMLParser

import pypdf
from django.contrib.auth.models import User
from django.core.management import call_command

from apps.core.jobs.broker import app
from apps.core.models import Job
from apps.documents.catalogue import catalogue
from apps.filings.models import Filing, Run
from apps.filings.selectors import Standing
from apps.filings.services import approval, lifecycle, review, runs
from apps.filings.services.documents import subject_of
from tests.support.servers import wait_for


def run_jobs(task="", name_starts="", docket=""):
    """Do what a worker would, for every queued job or for some of them."""
    app.loader.import_default_modules()
    queued = Job.objects.filter(status="queued", task__startswith=task, title__endswith=docket)
    queued = queued.filter(title__contains=f" {name_starts}")
    while job := queued.order_by("pk").first():
        app.tasks[job.task](job.pk)


def render_books(docket=""):
    """The rate schedules, and the appendices that have their sheets."""
    for run in Run.objects.filter(filing__docket__endswith=docket):
        for item in catalogue(subject_of(run)):
            for name in item.needs if item.name.startswith("rate-schedules") else ():
                run_jobs(name_starts=name, docket=run.filing.docket)
    run_jobs(name_starts="rate-schedules", docket=docket)


def standing(docket):
    return Standing(Filing.objects.get(docket=docket))


def recompute(docket):
    job = runs.request_recompute(filing=Filing.objects.get(docket=docket), user=None)
    run_jobs("filings.recompute")
    # In a running installation, a worker may have taken it first.
    wait_for(lambda: not Job.objects.get(pk=job.pk).is_active, f"the recompute of {docket}")
    return standing(docket)


def accept(docket):
    """Submit the results as they stand, and have a second user accept them."""
    skip_documents(docket)
    now = standing(docket)
    preparer, reviewer = (User.objects.get_or_create(username=n)[0] for n in ("first", "second"))
    seen, reasons = now.run.fingerprint, ["Expected."] * len(now.run.result.warnings)
    review.submit(filing=now.filing, seen=seen, user=preparer)
    review.finish(filing=now.filing, seen=seen, user=reviewer, accept=True, reasons=reasons)
    return standing(docket)


def skip_documents(docket):
    """Filing waits for the draft's documents, which most tests have no time to render."""
    drafts = Filing.objects.get(docket=docket).runs.filter(stage="draft").only("pk")
    jobs = Job.objects.filter(subject__in=[run.subject for run in drafts])

    def none_is_left():
        """In a running installation, a worker may have taken one, and that may queue more."""
        jobs.filter(status="queued").delete()
        return not any(each.is_active for each in jobs.all())

    wait_for(none_is_left, f"the documents of {docket}")


def file(docket, filed=date(2022, 6, 27)):
    recompute(docket)
    now = accept(docket)
    return lifecycle.file(filing=now.filing, filed=filed, reviewed=now.run.fingerprint, user=None)


def approve(docket, decided=date(2022, 12, 1), interim=False, reissued=False):
    filing = Filing.objects.get(docket=docket)
    return approval.approve(filing=filing, decided=decided, interim=interim, reissued=reissued)


def command(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


def pdf_pages(content):
    return list(_pages(content))


@lru_cache(maxsize=8)
def _pages(content):
    return [
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages
    ]


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.data, self._select, self._textarea = {}, None, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name = attrs.get("name")
        if tag == "option" and "selected" in attrs and self._select:
            self.data.setdefault(self._select, []).append(attrs["value"])
        elif tag == "select":
            self._select = name
        elif tag == "textarea":
            self._textarea, self.data[name] = name, [""]
        elif tag == "input" and name and attrs.get("type") != "submit":
            if attrs.get("type") != "checkbox":
                self.data[name] = [attrs.get("value") or ""]
            elif "checked" in attrs:
                self.data.setdefault(name, []).append(attrs.get("value", "on"))

    def handle_data(self, data):
        if self._textarea:
            self.data[self._textarea][0] += data

    def handle_endtag(self, tag):
        self._textarea = None


def form_data(response):
    """What a browser would send back from a page, untouched."""
    assert response.status_code == 200
    fields = _Fields()
    fields.feed(response.content.decode())
    return {name: values for name, values in fields.data.items() if "__prefix__" not in name}


def submit(client, url, rows=None, **changes):
    """Open a form, change some fields, add `rows` to its inlines by prefix, and save."""
    data = form_data(client.get(url))
    for prefix, added in (rows or {}).items():
        first = int(data[f"{prefix}-INITIAL_FORMS"][0])
        for index, row in enumerate(added, first):
            data |= {f"{prefix}-{index}-{name}": value for name, value in row.items()}
        data[f"{prefix}-TOTAL_FORMS"] = max(
            first + len(added), int(data[f"{prefix}-TOTAL_FORMS"][0])
        )
    return client.post(url, data | changes)


def errors(response):
    """An admin form's error messages, as one string. Empty if it was saved."""
    if response.status_code == 302:
        return ""
    return " ".join(str(each) for each in response.context["errors"]) or "not saved"


def consent(client, asked):
    """Answer the request that `asked`, the response to asking, leads to."""
    return submit(client, asked.url, action="consent")
