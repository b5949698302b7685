import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.core.cache import cache
from django.test import Client
from django.utils import timezone

from apps.core.models import ApiToken
from tests.api.helpers import refusal
from tests.support import site

OLD, NEW = "an old pass phrase", "a newer pass phrase"


@pytest.fixture
def analyst(db):
    return User.objects.create_user("analyst", "analyst@example.com", OLD, is_staff=True)


def log_in(password, **request):
    """302 if it worked."""
    form = {"username": "analyst", "password": password}
    return Client().post("/admin/login/", form, **request).status_code


def test_five_failures_lock_a_login_for_a_while_from_that_address_alone(analyst):
    assert [log_in("wrong") for _ in range(5)] == [200] * 4 + [429]
    assert log_in(OLD) == log_in(OLD, headers={"X-Forwarded-For": "192.0.2.1"}) == 429
    assert log_in(OLD, REMOTE_ADDR="127.0.0.2") == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in(OLD) == 302


def test_changing_a_password_needs_the_old_one_and_ends_other_sessions(analyst, client):
    elsewhere = Client()
    for each in (client, elsewhere):
        each.force_login(analyst)

    def change(old, new):
        form = {"old_password": old, "new_password1": new, "new_password2": new}
        return client.post("/admin/password_change/", form).status_code

    assert [change("wrong", NEW), change(OLD, "password"), change(OLD, NEW)] == [200, 200, 302]
    assert [each.get("/admin/").status_code for each in (client, elsewhere)] == [200, 302]
    assert (log_in(OLD), log_in(NEW)) == (200, 302)


def test_a_reset_link_works_once_and_lifts_a_lockout(analyst, client, settings, mailoutbox):
    settings.HAS_MAIL = True
    assert [log_in("wrong") for _ in range(5)][-1] == 429
    assert "/admin/password_reset/" in client.get("/admin/login/").text
    asked = [
        client.post("/admin/password_reset/", {"email": e}).url
        for e in ("no@example.com", analyst.email)
    ]
    assert asked[0] == asked[1]
    [mail] = mailoutbox
    link = re.search(r"http://testserver(\S+)", mail.body)[1]
    assert (
        site.submit(client, client.get(link).url, new_password1=NEW, new_password2=NEW).status_code
        == 302
    )
    assert log_in(NEW) == 302
    assert "has been used" in Client().get(link, follow=True).text


def test_with_no_mail_server_a_reset_says_whom_to_ask(analyst, client, mailoutbox):
    assert (
        "Ask an administrator"
        in client.post("/admin/password_reset/", {"email": analyst.email}).text
    )
    assert mailoutbox == []


def test_a_token_is_shown_once_stored_hashed_and_revoked_for_good(admin_client, admin_user, client):
    shown = site.submit(
        admin_client, "/admin/core/apitoken/add/", user=admin_user.pk, name="Billing"
    )
    secret, token = shown.context["secret"], ApiToken.objects.get()
    url = f"/admin/core/apitoken/{token.pk}/change/"
    assert secret not in repr(ApiToken.objects.values()) + admin_client.get(url).text

    def status():
        return client.get(
            "/api/v1/jobs/1/", headers={"Authorization": f"Bearer {secret}"}
        ).status_code

    assert status() == 404
    site.submit(admin_client, url, revoked="on")
    site.submit(admin_client, url, revoked="")
    assert status() == 401


@pytest.fixture
def throttled(settings, db):
    settings.THROTTLES = {"public": 3, "signing_in": 2}
    cache.clear()


def test_an_address_is_throttled_and_a_forged_header_does_not_help(throttled, client):
    assert [client.get(url).status_code for url in ("/", "/rates/", "/api/v1/areas/", "/")] == [
        200
    ] * 3 + [429]
    refused = client.get("/api/v1/areas/", headers={"X-Forwarded-For": "192.0.2.1"})
    assert refusal(refused) == (429, ("too_many_requests", None))
    assert 0 < int(refused["Retry-After"]) <= 60
    assert (
        client.get("/", REMOTE_ADDR="127.0.0.2").status_code
        == client.get("/healthz").status_code
        == 200
    )
    assert [log_in("wrong") for _ in range(3)] == [200, 200, 429]


def test_behind_a_proxy_only_the_address_that_it_adds_counts(throttled, client, settings):
    settings.PROXIES = 1

    def status(forwarded):
        return client.get("/", headers={"X-Forwarded-For": forwarded}).status_code

    assert [status(f"192.0.2.{n}, 198.51.100.1") for n in range(4)] == [200] * 3 + [429]
    assert [status(each) for each in ("198.51.100.1:5000", "198.51.100.2")] == [429, 200]


def test_no_page_runs_a_script_that_is_written_into_it(db, client):
    public, staff = (client.get(url)["Content-Security-Policy"] for url in ("/", "/admin/login/"))
    assert "unsafe" not in public
    assert "script-src 'self' 'unsafe-eval';" in staff


def test_a_form_from_another_site_is_refused(analyst):
    client = Client(enforce_csrf_checks=True)
    client.force_login(analyst)
    assert client.post("/admin/logout/").status_code == 403
