"""Every route, by every method, as every role and as the public."""

import copy
import re
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test import Client, override_settings
from django.urls import get_resolver, reverse

from apps.core.models import ApiToken, Job
from apps.deferrals.models import Account, LedgerEntry, Recovery
from apps.determinants.models import DeterminantSet, Extract, Profile
from apps.filings import models as filings
from apps.ratemaking.dates import Month
from apps.tariffs.models import Area, Order, RateClass
from config.single_sign_on import provider_in
from tests.access import world
from tests.access.routes import EVERYONE, MODELS, NOBODY, ROUTES, STAFF
from tests.accounts.provider import running
from tests.support.areas import D

METHODS = "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"
pytestmark = pytest.mark.xdist_group("access")


def patterns(resolver=None, prefix=""):
    for each in (resolver or get_resolver()).url_patterns:
        if hasattr(each, "url_patterns"):
            yield from patterns(each, prefix + (f"{each.namespace}:" if each.namespace else ""))
        else:
            yield prefix + (each.name or ""), each.pattern


def test_every_route_has_a_rule():
    names = {name for name, _ in patterns()}
    # The admin's unnamed routes only redirect to a change page, or answer 404.
    assert names - {"admin:"} - set(ROUTES) == set()
    assert {name for name in set(ROUTES) - names if "simple_history" not in name} == set()


@pytest.fixture(scope="module")
def urls(django_db_setup, django_db_blocker, tmp_path_factory):
    """(name, rule, address) for each rule, in a world that is made once and then rolled back."""
    media = override_settings(MEDIA_ROOT=tmp_path_factory.mktemp("files"))
    with django_db_blocker.unblock(), media, undone():
        yield media.options["MEDIA_ROOT"], list(addresses(world.build()))


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def addresses(area):
    fresh = Area.objects.create(code="fresh", name="SECRET", utility="U")
    RateClass.objects.create(area=fresh, code="1", name="One")
    draft, account = (
        filings.Filing.objects.get(docket="N-4"),
        Account.objects.get(area=area, code="costs"),
    )
    entry = LedgerEntry.objects.create(
        account=account, month=Month(2031, 5), part="principal", amount=D(1)
    )
    records = {
        "tariffs_order": Order.objects.get(docket="SECRET-1"),
        "filings_filing": draft,
        "filings_pricecap": draft.price_cap,
        "filings_billcomparison": draft.bills.get(),
        "deferrals_ledgerentry": entry,
        "deferrals_recovery": Recovery.objects.create(
            order=area.orders.get(docket="N-1"),
            rider="old_refund",
            rate_class=area.classes.get(code="R"),
            amount=D(1),
        ),
        **world.parts_of(filings.Filing.objects.get(docket="N-4-s1")),
    }
    usual = {
        **{"area": "northfield", "docket": "N-4", "number": 1, "section": "rates", "code": "fixed"},
        **{"name": "model.xlsx", "key": "price_cap/percent", "rate_class": "R", "kind": "extract"},
        **{
            "table": "interest",
            "extension": "csv",
            "through": "2030-12",
            "uidb64": "x",
            "token": "y",
        },
        **{"app_label": "tariffs", "content_type_id": 0, "object_id": 0},
        "job": Job.objects.filter(task="filings.recompute").first().pk,
    }
    recovery = Recovery.objects.filter(order__docket="N-2").first()
    asked = area.orders.get(docket="N-1").corrections.create(reason="SECRET", rescinds=True)
    proposed = area.order_versions.create(docket="SECRET-2", effective="2035-01-01")
    proposed.refresh_from_db()
    waiting = proposed.consent_requests.create(
        digest=proposed.current_digest(),
        status="final",
        asked_by=User.objects.get(username="SECRET-user"),
    )
    own = {
        "consent": {"pk": waiting.pk},
        "order_grid": {"pk": records["tariffs_order"].pk},
        "determinants_grid": {"pk": DeterminantSet.objects.first().pk},
        "profile_grid": {"pk": Profile.objects.first().pk},
        "study_grid": {"pk": area.studies.get().pk},
        "reverse": {"pk": entry.pk},
        "in_force": {"pk": records["tariffs_order"].pk},
        "correct": {"pk": area.orders.get(docket="N-2").pk},
        "correction": {"pk": asked.pk},
        "write_off": {"pk": recovery.pk},
        "passage": {"code": "summary"},
        "term": {"code": area.orders.get(docket="N-1").terms.get().code},
        "statement_figure": {"pk": account.pk, "key": "account/costs/2029/2030-06/balance"},
        "recovery": {"pk": recovery.pk},
        "recovery_figure": {
            "pk": recovery.pk,
            "key": f"recovery/N-2/costs_2031/{recovery.rate_class.code}/residual",
        },
        **{name: {"pk": account.pk} for name in ("statement", "close", "journal")},
        **{name: {"pk": Extract.objects.get().pk} for name in ("extract", "work")},
        **{
            f"accounts:{name}": {"pk": User.objects.get(username="SECRET-user").pk}
            for name in ("reset_factor", "unlink")
        },
    }
    queries = {"workbench:source": "?table=area", "api:history": "?class=R&code=fixed"}
    for name, pattern in patterns():
        label = next((m for m in MODELS if name.startswith(f"admin:{m}_")), None)
        record = label and (records.get(label) or apps.get_model(*label.split("_")).objects.last())
        for rule in ROUTES.get(name, ()):
            given = usual | own.get(name.removeprefix("workbench:"), {}) | rule.arguments
            given |= dict.fromkeys(["object_id", "id"], record.pk) if record else {}
            if name.endswith("simple_history"):
                url = reverse(name, args=[record.pk, record.history.first().pk])
            else:
                url = reverse(name, kwargs={key: given[key] for key in pattern.regex.groupindex})
            yield name, rule, url + queries.get(name, "?on=2031-06-01" * name.startswith("portal"))


def client_for(who, signed_in):
    if who == "the public":
        return Client(), {}
    client = signed_in("walker", *([] if who == "no role" else [who]))
    token = ApiToken(user=User.objects.get(username="walker"), name="walk")
    headers = {"Authorization": f"Bearer {token.issue()}"}
    token.save()
    return client, headers


def tried(client, method, url, rule, headers):
    """The response, and whether anything was written. That is then undone."""
    writes = []

    def watch(execute, sql, *others):
        if re.match(r"INSERT|UPDATE|DELETE", sql) and not re.search("django_session|axes_", sql):
            writes.append(sql)
        return execute(sql, *others)

    cookies = copy.deepcopy(client.cookies)
    with undone(), connection.execute_wrapper(watch):
        if method == "POST":
            kind = {"content_type": "application/json"} if url.startswith("/api/") else {}
            response = client.post(url, rule.data, headers=headers, **kind)
        else:
            response = client.generic(method, url, headers=headers)
        body = response.getvalue()
    client.cookies = cookies
    return response, body, bool(writes)


@pytest.fixture
def _no_contexts(monkeypatch):
    """The test client copies the context of every template, and an admin page has hundreds."""
    monkeypatch.setattr("django.test.client.store_rendered_templates", lambda *_, **__: None)


@pytest.fixture(scope="module")
def _single_sign_on():
    with running() as provider:
        named = provider_in(provider.environment("http://testserver"))
        with override_settings(SINGLE_SIGN_ON=named):
            yield


@pytest.mark.usefixtures("_no_contexts", "_single_sign_on")
@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_each_role_gets_in_just_where_it_belongs(who, urls, signed_in, settings):
    settings.MEDIA_ROOT, wrong = urls[0], []
    client, headers = client_for(who, signed_in)
    for name, rule, url in urls[1]:
        allowed = {"GET": rule.get, "POST": rule.post}
        for method in METHODS:
            if method == "HEAD" and who in rule.get:
                continue  # it would only show them what GET does
            response, body, wrote = tried(client, method, url, rule, headers)
            status, to = response.status_code, response.get("Location", "")
            is_login = to.startswith("/admin/login/") or (
                name == "admin:logout" and to == "/admin/"
            )
            is_in = status not in (401, 403, 404, 405) and not is_login
            if method == "OPTIONS" and name.startswith("api:"):
                expected = is_in  # it describes the route, and the body is searched below
            else:
                expected = who in allowed.get(method, NOBODY)
            if is_in != expected or status >= 500:
                wrong.append(f"{method} {url} ({name}): {status}")
            if (
                wrote
                and name != "portal:book"
                and (not is_in or method != "POST" or who in ("Read-only", "no role", "the public"))
            ):
                wrong.append(f"{method} {url} wrote")
            is_public = who in ("the public", "no role") or rule.get == EVERYONE
            if is_public and any(each in body for each in (*world.SECRETS, b"N-4-s1")):
                wrong.append(f"{method} {url} leaked")
            if (
                is_in
                and not rule.get | rule.post >= STAFF
                and not name.startswith("api:")
                and "no-store" not in response.get("Cache-Control", "")
            ):
                wrong.append(f"{method} {url} may be cached")
    assert not wrong, "\n".join(wrong)


def test_no_public_address_gives_a_draft_a_scenario_or_a_stored_file(
    urls, db, client, admin_client, settings
):
    settings.MEDIA_ROOT = urls[0]
    stored = [each.rendering.file.name for each in filings.Document.objects.all()]
    closed = [
        f"/{root}/{name}"
        for root in ("media", "files", "static")
        for name in (*stored, Extract.objects.get().source)
    ]
    closed += ["/filings/N-3/r2/", "/filings/N-3/r2/model.xlsx", "/filings/N-3/approved/model.xlsx"]
    closed += [f"/rates/unborn/{end}" for end in ("", "calculator/", "tariff.pdf", "R/fixed/")]
    for docket in ("N-4", "N-4-s1"):
        closed += [
            f"/filings/{docket}/{end}"
            for end in ("", "r1/", "r0/model.xlsx", "r1/model.xlsx", "r1/figures/price_cap/percent")
        ]
        closed += [f"/filings/{docket}/r1/what-if/", f"/api/v1/filings/{docket}/"]
    assert {url: code for url in closed if (code := client.get(url).status_code) != 404} == {}

    opened = [
        "/?q=title",
        "/filings/N-3/",
        "/filings/N-3/r1/results/rates/",
        "/filings/N-3/r1/what-if/?inflation=9",
        "/api/v1/filings/N-3/",
    ]
    opened += [
        f"/api/v1/areas/northfield/rates/?on={year}-06-01&format={form}"
        for year in (2030, 2033)
        for form in ("json", "csv")
    ]
    opened += [
        f"/rates/northfield/calculator/?rate_class=R&volume=100&filing={d}" for d in ("N-3", "N-4")
    ]
    for url in opened:
        # Staff ask first, so that whatever is cached is theirs.
        for response in (admin_client.get(url), client.get(url)):
            assert response.status_code == 200, url
            assert not any(each in response.content for each in world.SECRETS), url
    # An error offers the names that are known, and those must be the public ones.
    for code in ("northfield", "unborn"):
        bill = {"class": "?", "start": "2030-06-01", "end": "2030-06-30", "volume": "1"}
        for response in (
            client.get(f"/api/v1/areas/{code}/rates/?class=x"),
            client.get(f"/api/v1/areas/{code}/history/?class=R&code=x"),
            client.post(f"/api/v1/areas/{code}/bill/", bill, content_type="application/json"),
        ):
            assert (response.status_code, b"SECRET" in response.content) == (400, False)
    assert b"SECRET" in admin_client.get("/admin/cases/N-3/results/rates/").content
