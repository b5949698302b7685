import re
import time

import pytest
from allauth.mfa.models import Authenticator
from axes.models import AccessAttempt
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.core.cache import cache
from django.core.management.base import CommandError
from django.test import Client

from apps.accounts.codes import step_of
from apps.core.models import ApiToken, Preferences
from tests.accounts.steps import (
    CODE,
    FIRST,
    KEY,
    PASSWORD,
    app_code,
    codes_on,
    enrolled,
    is_in,
    key_on,
    require,
    with_code,
    with_password,
)
from tests.support import site

SET_UP, WRONG = "/admin/security/authenticator/", "12345"


def later(monkeypatch, seconds):
    now = time.time
    monkeypatch.setattr(time, "time", lambda: now() + seconds)


def test_by_default_a_password_is_enough_and_no_provider_is_offered(analyst, client):
    assert with_password(query="?next=/admin/core/job/").landed.url == "/admin/core/job/"
    assert "/admin/sso/" not in client.get("/admin/login/").text
    for url in ("/admin/sso/", "/admin/sso/callback/", "/accounts/signup/", "/accounts/login/"):
        assert client.get(url).status_code == 404


def test_setting_up_needs_the_password_and_a_code_and_ends_other_sessions(analyst):
    client, elsewhere, copy = with_password(), with_password(), Client()
    copy.cookies["sessionid"] = client.cookies["sessionid"].value
    key = key_on(client.get(SET_UP))
    assert key_on(client.get(SET_UP)) == key
    for password, code in ("wrong", app_code(key)), (PASSWORD, WRONG):
        client.post(SET_UP, {"password": password, "new_code": code})
        assert not Authenticator.objects.exists()
    spent = app_code(key)
    shown = client.post(SET_UP, {"password": PASSWORD, "new_code": spent})
    assert len(set(codes_on(shown))) == 10
    assert "no-store" in shown["Cache-Control"]
    assert [is_in(each) for each in (client, elsewhere, copy)] == [True, False, False]
    assert "has changed for your login" in elsewhere.get("/admin/login/").text
    assert not is_in(with_code(spent))
    assert is_in(with_code(app_code(key, ahead=1)))


def test_the_password_alone_opens_nothing(analyst):
    enrolled(analyst)
    client = with_password(query="?next=/admin/core/job/")
    assert client.landed.url == CODE
    assert "_auth_user_id" not in client.session
    for url in ("/admin/", SET_UP, "/admin/security/turn-off/", "/admin/password_change/"):
        assert client.get(url).url.startswith("/admin/login/?next=")
    assert client.get("/api/v1/jobs/1/").status_code == 401
    assert client.post(FIRST, {"new_code": app_code()}).url == CODE
    assert client.post(CODE, {"code": app_code()}).url == "/admin/core/job/"
    assert is_in(client)


def test_a_session_that_some_other_code_signed_in_does_not_count(analyst, client):
    enrolled(analyst)
    client.force_login(analyst)
    assert not is_in(client)


def test_each_code_works_once_whichever_process_saw_it(analyst):
    codes, code = enrolled(analyst), app_code()
    assert is_in(with_code(f"{code[:3]} {code[3:]}"))
    assert "Recovery codes left: 9." in with_code(codes[0]).get("/admin/security/").text
    cache.clear()
    for useless in (code, codes[0], app_code(ahead=5), "²³⁴"):
        assert "wrong, or has been used" in with_code(useless).landed.text
    assert is_in(with_code(codes[1].replace("-", "")))


def test_wrong_codes_lock_the_login_and_the_password_does_not_start_the_count_again(analyst):
    enrolled(analyst)
    waiting = with_password()
    assert [with_code(WRONG).landed.status_code for _ in range(5)] == [200] * 4 + [429]
    assert waiting.post(CODE, {"code": app_code()}).status_code == 429
    assert with_password().landed.status_code == 429
    assert WRONG not in AccessAttempt.objects.get().post_data
    assert is_in(with_code(app_code(), REMOTE_ADDR="127.0.0.2"))


def test_more_addresses_do_not_give_more_guesses(analyst, monkeypatch):
    enrolled(analyst)
    for number in range(10):
        with_code(WRONG, REMOTE_ADDR=f"127.0.1.{number}")
    assert "Too many wrong codes" in with_code(app_code()).landed.text
    later(monkeypatch, 16 * 60)
    assert is_in(with_code(app_code()))


def test_codes_are_throttled(analyst, settings):
    enrolled(analyst)
    settings.THROTTLES = {"signing_in": 2}
    cache.clear()
    client = with_code(WRONG)
    assert "Retry-After" in client.post(CODE, {"code": app_code()})
    assert not is_in(client)


@pytest.mark.parametrize("change", [{"is_active": False}, {"password": "!another"}, None])
def test_a_half_done_login_lapses(analyst, change, monkeypatch):
    enrolled(analyst)
    client = with_password()
    if change:
        User.objects.update(**change)
    else:
        later(monkeypatch, 601)
    assert client.post(CODE, {"code": app_code()}).url == "/admin/login/"
    assert not is_in(client)


def test_a_password_reset_leaves_the_second_factor(analyst, client, settings, mailoutbox):
    settings.HAS_MAIL, new = True, "a newer pass phrase"
    enrolled(analyst)
    client.post("/admin/password_reset/", {"email": analyst.email})
    link = re.search(r"http://testserver(\S+)", mailoutbox[0].body)[1]
    site.submit(client, client.get(link).url, new_password1=new, new_password2=new)
    assert not is_in(client)
    assert with_password(password=new).landed.url == CODE


def test_requiring_it_ends_sessions_without_one_but_not_tokens(analyst, admin_user, admin_client):
    enrolled(analyst)
    safe, token = with_code(app_code()), ApiToken(user=admin_user, name="Billing")
    headers = {"Authorization": f"Bearer {token.issue()}"}
    token.save()
    url = f"/admin/core/preferences/{Preferences.current().pk}/change/"
    assert site.submit(admin_client, url, require_two_factor="on").status_code == 302
    assert "is now required" in admin_client.get("/admin/", follow=True).text
    assert (is_in(admin_client), is_in(safe)) == (False, True)
    assert Client().get("/api/v1/jobs/1/", headers=headers).status_code == 404


def test_when_it_is_required_a_login_sets_one_up_before_anything_else(analyst):
    require()
    client, rival = with_password(query="?next=/admin/core/job/"), with_password()
    assert (client.landed.url, is_in(client)) == (FIRST, False)
    assert client.post(CODE, {"code": app_code()}).url == "/admin/login/"
    key, rivals = key_on(client.get(FIRST)), key_on(rival.get(FIRST))
    shown = client.post(FIRST, {"new_code": app_code(key)})
    assert 'href="/admin/core/job/"' in shown.text
    assert rival.post(FIRST, {"new_code": app_code(rivals)}).url == CODE
    assert (is_in(client), is_in(rival)) == (True, False)
    client.post("/admin/security/turn-off/", {"password": PASSWORD, "code": codes_on(shown)[0]})
    assert with_password().landed.url == CODE


def test_each_change_needs_both_factors_again(analyst):
    old = enrolled(analyst)
    client = with_code(old[0])

    def post(page, code, password=PASSWORD, **more):
        return client.post(f"/admin/security/{page}/", {"password": password, "code": code, **more})

    assert not codes_on(post("recovery-codes", old[1], "wrong"))
    assert not codes_on(post("recovery-codes", WRONG))
    new = codes_on(post("recovery-codes", old[1]))
    assert not is_in(with_code(old[2]))

    elsewhere, key = with_code(new[0]), key_on(client.get(SET_UP))
    assert not codes_on(post("authenticator", WRONG, new_code=app_code(key)))
    assert not codes_on(post("authenticator", new[1], new_code=WRONG))
    newest = codes_on(post("authenticator", new[1], new_code=app_code(key)))
    assert (is_in(client), is_in(elsewhere), is_in(with_code(app_code()))) == (True, False, False)

    assert [post("turn-off", code).status_code for code in (new[2], newest[0])] == [200, 302]
    assert (is_in(client), is_in(with_password())) == (True, True)


def test_an_administrator_resets_another_and_sees_no_secret(analyst, signed_in):
    codes, administrator = enrolled(analyst), signed_in("keeper", "Administrator")
    lost, url = with_code(app_code()), f"/admin/security/{analyst.pk}/reset/"
    shown = administrator.get(f"/admin/auth/user/{analyst.pk}/change/").text
    assert url in shown
    assert not any(secret in shown for secret in (KEY, *codes))
    administrator.post(url)
    assert (is_in(lost), is_in(with_password())) == (False, True)
    assert LogEntry.objects.get().change_message == "Two-factor sign-in was reset."


def test_the_last_administrator_is_reset_by_a_command_and_not_by_themselves(analyst):
    User.objects.update(is_superuser=True)
    enrolled(analyst)
    require()
    client = with_code(app_code())
    assert client.get("/admin/mfa/authenticator/").status_code == 404
    refused = client.post(f"/admin/security/{analyst.pk}/reset/", follow=True)
    assert "Another administrator must" in refused.text
    assert [with_code(WRONG).landed.status_code for _ in range(5)][-1] == 429
    assert "no second factor now" in site.command("reset_two_factor", "analyst")
    assert (is_in(client), with_password().landed.url) == (False, FIRST)
    for name, reason in ("analyst", "has no second factor"), ("nobody", "no login"):
        with pytest.raises(CommandError, match=reason):
            site.command("reset_two_factor", name)


def test_codes_are_those_of_the_standard(monkeypatch):
    """The key, time and last six digits of the second SHA-1 example in RFC 6238, appendix B."""
    monkeypatch.setattr(time, "time", lambda: 1111111109)
    assert step_of("GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "081804") == 0x23523EC
