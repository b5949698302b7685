import json
import re
import socket
import time
import zipfile
from dataclasses import replace
from datetime import timedelta
from urllib.parse import parse_qs, urlsplit

import jwt
import pytest
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import Group, Permission, User
from django.core.cache import cache
from django.core.management.base import CommandError
from django.test import Client
from django.utils import timezone

from apps.core.models import ApiToken
from apps.exchange.operations.dumping import replace_rows
from config.single_sign_on import provider_in
from tests.accounts.provider import running
from tests.accounts.steps import (
    CODE,
    FIRST,
    PASSWORD,
    app_code,
    enrolled,
    is_in,
    key_on,
    require,
    with_code,
    with_password,
)
from tests.support import site

LINK, DISCOVERY = "/admin/security/link/", "/.well-known/openid-configuration"
CLERK = {"preferred_username": "clerk", "email": "clerk@example.com", "groups": ["rates"]}


@pytest.fixture(scope="module")
def server():
    with running() as provider:
        yield provider


@pytest.fixture
def provider(server, settings, db):
    settings.SINGLE_SIGN_ON = provider_in(server.environment("http://testserver"))
    server.changes.clear()
    server.statuses.clear()
    return server


@pytest.fixture
def arrive(provider):
    """A new browser that has been to the provider, with the callback's answer as `landed`."""

    def arrive(subject="s-1", query="", **claims):
        client = Client()
        provider.knows(subject, **CLERK | claims)
        address = client.get(f"/admin/sso/{query}").url
        client.landed = client.get(provider.authorize(address, sub=subject))
        return client

    return arrive


def roles(username="clerk"):
    return set(Group.objects.filter(user__username=username).values_list("name", flat=True))


def is_refused(client, reason, status=403):
    assert (client.landed.status_code, is_in(client)) == (status, False)
    return reason in client.landed.text


def begin_linking(client, **form):
    sent = client.post(LINK, {"password": PASSWORD, **form})
    return sent.get("Refresh", "").removeprefix("0; url=")


def test_a_first_sign_in_makes_a_login_with_the_mapped_roles_and_no_password(arrive):
    client = arrive(
        query="?next=/admin/core/job/", groups=["finance", "managers", "gym"], name="Rates Clerk"
    )
    assert (client.landed.url, is_in(client)) == ("/admin/core/job/", True)
    user = User.objects.get()
    assert (user.get_full_name(), user.email) == ("Rates Clerk", "clerk@example.com")
    assert (roles(), user.has_usable_password()) == ({"Preparer", "Reviewer"}, False)
    assert arrive(query="?next=//elsewhere.invalid/").landed.url == "/admin/"


def test_roles_follow_the_groups_at_every_sign_in(arrive):
    earlier = arrive(groups=["it"])
    User.objects.update(is_superuser=True)
    User.objects.get().user_permissions.add(Permission.objects.get(codename="view_user"))
    assert is_in(arrive(groups="managers", preferred_username="renamed", email="new@example.com"))
    assert (roles(), User.objects.get().email) == ({"Reviewer"}, "new@example.com")
    assert earlier.get("/admin/auth/user/").status_code == 403
    assert is_refused(arrive(groups=["gym"]), "None of your groups")
    assert (roles(), is_in(earlier)) == (set(), False)
    assert is_in(arrive())


@pytest.mark.parametrize("groups", [[], ["Rates"], ["Administrator"], None, {"it": 1}, [["it"]]])
def test_an_unmapped_group_gets_no_login(arrive, groups):
    assert is_refused(arrive(groups=groups), "None of your groups")
    assert not User.objects.exists()


@pytest.mark.parametrize("field", ["is_active", "is_staff"])
def test_a_deactivated_login_stays_out(arrive, field):
    earlier = arrive()
    User.objects.update(**{field: False})
    assert is_refused(arrive(groups=["it"]), "deactivated")
    assert is_refused(arrive("s-2"), "already has a login")
    assert (is_in(earlier), roles()) == (False, {"Preparer"})


@pytest.mark.parametrize(
    "claims",
    [{"email": "Analyst@example.com", "email_verified": True}, {"preferred_username": "ANALYST"}],
)
def test_a_matching_address_or_name_never_joins_a_login(arrive, analyst, claims):
    assert is_refused(arrive(groups=["it"], **claims), "this identifier: s-1")
    assert (User.objects.count(), roles("analyst")) == (1, {"Read-only"})
    assert is_in(with_password())


def test_a_known_subject_cannot_take_anothers_address(arrive, analyst):
    arrive()
    client = arrive(email=analyst.email, preferred_username="analyst")
    user = User.objects.get(pk=client.session["_auth_user_id"])
    assert (user.username, user.email) == ("clerk", "clerk@example.com")


@pytest.mark.parametrize(
    ("claims", "username"),
    [
        ({"preferred_username": "GAS\\rates clerk\x00"}, "GAS-rates-clerk"),
        ({"preferred_username": 7}, "clerk@example.com"),
        ({"preferred_username": None, "email": "none"}, "s-1"),
    ],
)
def test_a_username_is_made_from_what_there_is(arrive, claims, username):
    assert is_in(arrive(**claims))
    assert User.objects.get().username == username


@pytest.mark.parametrize(
    ("name", "claims"),
    [
        ("realm_access.roles", {"realm_access": {"roles": ["managers"]}}),
        ("https://example.com/groups", {"https://example.com/groups": ["managers"]}),
    ],
)
def test_the_groups_claim_can_be_named(arrive, settings, name, claims):
    settings.SINGLE_SIGN_ON = replace(settings.SINGLE_SIGN_ON, groups_claim=name)
    arrive(**claims)
    assert roles() == {"Reviewer"}


@pytest.mark.parametrize(
    ("path", "change", "claim", "role"),
    [
        ("/userinfo", {"groups": None}, "groups", "Preparer"),
        (DISCOVERY, {"userinfo_endpoint": None}, "groups", "Preparer"),
        ("/userinfo", {"teams": ["managers"]}, "teams", "Reviewer"),
    ],
)
def test_groups_may_be_in_the_id_token_or_in_userinfo_alone(
    arrive, provider, settings, path, change, claim, role
):
    provider.changes[path] = change
    settings.SINGLE_SIGN_ON = replace(settings.SINGLE_SIGN_ON, groups_claim=claim)
    arrive()
    assert roles() == {role}


@pytest.mark.parametrize("status", [401, 403, 500])
def test_an_id_token_with_every_claim_needs_no_userinfo(arrive, provider, status):
    provider.statuses["/userinfo"] = status
    assert is_in(arrive())
    assert roles() == {"Preparer"}


def test_groups_that_only_a_failed_userinfo_has_are_not_taken_as_none(arrive, provider, caplog):
    earlier = arrive()
    provider.statuses["/userinfo"] = 401
    assert is_refused(arrive(groups=None), "could not be used", 503)
    assert "the ID token has no groups, and userinfo failed: 401" in caplog.text
    assert (roles(), is_in(earlier)) == ({"Preparer"}, True)


def test_a_passing_fault_in_userinfo_does_not_choose_the_username(arrive, provider):
    provider.statuses["/userinfo"] = 503
    assert is_refused(arrive(preferred_username=None), "could not be used", 503)
    provider.statuses["/userinfo"] = 401
    assert is_in(arrive(preferred_username=None))
    assert User.objects.get().username == "clerk@example.com"


@pytest.mark.parametrize("method", ["client_secret_basic", "client_secret_post"])
@pytest.mark.parametrize(
    "listed", [None, ["client_secret_basic"], ["client_secret_basic", "client_secret_post"]]
)
def test_the_secret_is_sent_as_the_client_was_registered(
    arrive, provider, settings, method, listed
):
    settings.SINGLE_SIGN_ON = provider_in(provider.environment("http://testserver", method))
    provider.changes[DISCOVERY] = {"token_endpoint_auth_methods_supported": listed}
    assert is_in(arrive())


@pytest.mark.parametrize("overage", [{"_claim_names": {"groups": "src1"}}, {"hasgroups": True}])
def test_too_many_groups_to_list_are_not_read_as_none(arrive, overage):
    assert is_refused(arrive(groups=None, **overage), "did not list your groups")
    assert not User.objects.exists()
    earlier = arrive(**overage)
    assert is_refused(arrive(groups=None, **overage), "did not list your groups")
    assert (roles(), is_in(earlier)) == ({"Preparer"}, True)


@pytest.mark.parametrize("unverified", [False, "false"])
def test_an_unverified_address_is_not_used(arrive, analyst, unverified):
    claims = {"email": analyst.email, "email_verified": unverified, "preferred_username": None}
    assert is_in(arrive(**claims))
    assert User.objects.get(username="s-1").email == ""
    arrive(email="mine@example.com", email_verified=True)
    arrive(email="anothers@example.com", email_verified=unverified)
    assert User.objects.get(username="s-1").email == "mine@example.com"


def test_an_address_that_only_userinfo_calls_unverified_is_not_used(arrive, provider):
    provider.changes["/userinfo"] = {"email_verified": False}
    assert is_in(arrive())
    assert User.objects.get().email == ""


@pytest.mark.parametrize(
    ("change", "logged"),
    [
        ({"aud": "another client"}, "Audience doesn't match"),
        ({"iss": "https://another.invalid"}, "Invalid issuer"),
        ({"exp": 1_000_000_000}, "expired"),
        ({"sub": "s" * 192}, "cannot be stored"),
    ],
)
def test_an_id_token_that_is_not_for_here_and_now_signs_nobody_in(
    arrive, provider, caplog, change, logged
):
    def reissued(tokens):
        claims = jwt.decode(tokens["id_token"], options={"verify_signature": False})
        return {"id_token": jwt.encode(claims | change, "k" * 32)}

    provider.changes["/oauth2/token"] = reissued
    assert is_refused(arrive(), "could not be used", 503)
    assert logged in caplog.text


def test_each_tab_has_ten_minutes_to_come_back(provider, client, monkeypatch):
    provider.knows("s-1", **CLERK)
    first, second, _ = (provider.authorize(client.get("/admin/sso/").url, sub="s-1") for _ in "abc")
    with monkeypatch.context() as later:
        later.setattr(time, "time", lambda now=time.time: now() + 601)
        assert client.get(second).status_code == 400
    assert (client.get(first).status_code, is_in(client)) == (302, True)


def test_the_provider_does_not_skip_the_second_factor(arrive):
    require()
    client = arrive()
    assert (client.landed.url, is_in(client)) == (FIRST, False)
    key = key_on(client.get(FIRST))
    client.post(FIRST, {"new_code": app_code(key)})
    again = arrive()
    assert (is_in(client), again.landed.url, is_in(again)) == (True, CODE, False)
    again.post(CODE, {"code": app_code(key, ahead=1)})
    assert is_in(again)


def test_nothing_local_outlives_removal_at_the_provider(arrive, admin_client, settings, mailoutbox):
    settings.HAS_MAIL = True
    arrive()
    user = User.objects.get(username="clerk")
    Client().post("/admin/password_reset/", {"email": user.email})
    assert mailoutbox == []
    form = {"password1": PASSWORD, "password2": PASSWORD, "usable_password": "true"}
    assert admin_client.post(f"/admin/auth/user/{user.pk}/password/", form).status_code == 403
    site.submit(admin_client, f"/admin/auth/user/{user.pk}/change/", is_superuser="on")
    assert not User.objects.get(pk=user.pk).is_superuser
    made = site.submit(admin_client, "/admin/core/apitoken/add/", user=user.pk, name="Mine")
    assert "valid choice" in site.errors(made)

    user.set_password(PASSWORD)  # as from a shell
    user.save()
    token = ApiToken(user=user, name="Mine")
    headers = {"Authorization": f"Bearer {token.issue()}"}
    token.save()
    assert not is_in(with_password("clerk"))
    assert Client().get("/api/v1/jobs/1/", headers=headers).status_code == 401


def test_using_a_session_does_not_put_off_asking_the_provider_again(arrive, monkeypatch):
    client, began = arrive(), timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: began + timedelta(hours=11))
    client.get("/admin/security/authenticator/")  # it writes to the session
    assert is_in(client)
    monkeypatch.setattr(timezone, "now", lambda: began + timedelta(hours=13))
    assert not is_in(client)


def test_a_login_is_linked_by_proving_both_and_unlinked_by_an_administrator(
    arrive, provider, analyst, admin_client
):
    codes = enrolled(analyst)
    client, elsewhere = with_code(codes[0]), with_code(codes[1])
    ApiToken.objects.create(user=analyst, name="Mine", digest="0")
    provider.knows("s-1", **CLERK)
    assert not begin_linking(client, password="wrong", code=codes[2])
    assert not begin_linking(client)
    client.get(provider.authorize(begin_linking(client, code=codes[2]), sub="s-1"))
    assert (is_in(client), is_in(elsewhere), roles("analyst")) == (True, False, {"Preparer"})
    assert ApiToken.objects.get().revoked
    assert with_password().landed.status_code == 200
    assert arrive().landed.url == CODE

    admin_client.post(f"/admin/security/{analyst.pk}/unlink/")
    assert not is_in(client)
    form = {"password1": PASSWORD, "password2": PASSWORD, "usable_password": "true"}
    admin_client.post(f"/admin/auth/user/{analyst.pk}/password/", form)
    assert is_in(with_code(codes[3]))


def test_a_link_that_is_refused_changes_nothing(arrive, provider, analyst):
    arrive("taken")
    provider.knows("unmapped", groups=["gym"])
    provider.knows("free", groups=["it"])
    client = with_password()
    for subject, reason in ("taken", "already linked to"), ("unmapped", "None of your groups"):
        assert reason in client.get(provider.authorize(begin_linking(client), sub=subject)).text
    back = provider.authorize(begin_linking(client), sub="free")
    client.post("/admin/logout/")
    assert client.get(back).status_code == 400
    assert (is_in(with_password()), roles("analyst")) == (True, {"Read-only"})


def test_the_last_administrator_links_only_to_an_account_that_keeps_the_role(provider, analyst):
    User.objects.update(is_superuser=True)
    provider.knows("clerk", groups=["rates"])
    provider.knows("keeper", groups=["it"])
    client = with_password()
    refused = client.get(provider.authorize(begin_linking(client), sub="clerk"))
    assert ("no administrator would be left" in refused.text, is_in(client)) == (True, True)
    client.get(provider.authorize(begin_linking(client), sub="keeper"))
    assert roles("analyst") == {"Administrator"}


def test_a_command_links_a_login_and_moves_it_to_another_provider(arrive, analyst, settings):
    present = settings.SINGLE_SIGN_ON
    settings.SINGLE_SIGN_ON = replace(present, issuer="https://earlier.invalid")
    site.command("link_login", "analyst", "s-1")
    settings.SINGLE_SIGN_ON = present
    assert is_refused(arrive(email=analyst.email), "already has a login")
    site.command("link_login", "analyst", "s-1")
    assert is_in(arrive(email=analyst.email))
    assert (User.objects.get(), roles("analyst")) == (analyst, {"Preparer"})
    with pytest.raises(CommandError, match="already linked"):
        site.command("link_login", "analyst", "s-2")


def test_a_backup_carries_links_and_second_factors(arrive, tmp_path):
    arrive()
    enrolled(User.objects.get())
    site.command("backup", tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as backup:
        replace_rows(  # as `restore` does with every table, which tests/stored shows
            (model, map(json.loads, backup.open(f"database/{model._meta.db_table}.jsonl")))
            for model in (Authenticator, SocialAccount)
        )
    client = arrive()
    assert client.landed.url == CODE
    client.post(CODE, {"code": app_code()})
    assert is_in(client)


def test_an_answer_serves_once_and_only_the_browser_that_asked(provider, client):
    provider.knows("s-1", **CLERK)
    address = client.get("/admin/sso/").url
    assert parse_qs(urlsplit(address).query)["code_challenge_method"] == ["S256"]
    back = provider.authorize(address, sub="s-1")
    assert [each.get(back).status_code for each in (Client(), client, client)] == [400, 302, 400]

    other = Client()
    address = re.sub(r"nonce=[^&]+", "nonce=another", other.get("/admin/sso/").url)
    other.landed = other.get(provider.authorize(address, sub="s-1"))
    assert is_refused(other, "could not be used", 503)


def test_cancelling_at_the_provider_says_so(provider, client):
    address = client.get("/admin/sso/").url
    client.landed = client.get(provider.authorize(address, action="deny"))
    assert is_refused(client, "or you cancelled")


@pytest.mark.parametrize(
    ("path", "change", "logged"),
    [
        ("/userinfo", {"sub": "s-2"}, "another subject"),
        ("/oauth2/token", {"id_token": None}, "id_token"),
        ("/oauth2/token", {"id_token": "nonsense"}, "Invalid id_token"),
    ],
)
def test_a_wrong_answer_signs_nobody_in(arrive, provider, caplog, path, change, logged):
    provider.changes[path] = change
    assert is_refused(arrive(), "could not be used", 503)
    assert logged in caplog.text


def test_a_wrong_secret_or_issuer_is_explained_in_the_log(
    arrive, provider, settings, caplog, client
):
    settings.SINGLE_SIGN_ON = replace(settings.SINGLE_SIGN_ON, client_secret="wrong")
    assert is_refused(arrive(), "could not be used", 503)
    assert "invalid_client" in caplog.text
    for change, logged in (
        ({"issuer": f"{provider.url}/tenant"}, "not the one that is set"),
        ({"token_endpoint": "ftp://127.0.0.1/"}, "token_endpoint is not https"),
    ):
        provider.changes[DISCOVERY] = change
        assert client.get("/admin/sso/").status_code == 503
        assert logged in caplog.text


def test_a_provider_that_is_silent_or_down_gives_a_page_and_passwords_still_work(
    provider, analyst, client, settings, caplog
):
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        issuer = f"http://127.0.0.1:{own.getsockname()[1]}"
        settings.SINGLE_SIGN_ON = replace(settings.SINGLE_SIGN_ON, issuer=issuer, timeout=0.2)
        for logged in ("Connection refused", "timed out"):
            client.landed = client.get("/admin/sso/")
            assert is_refused(client, "did not answer", 503)
            assert logged in caplog.text
            own.listen()
        assert is_in(with_password())


def test_going_to_the_provider_is_throttled(provider, client, settings):
    settings.THROTTLES = {"signing_in": 2}
    cache.clear()
    assert [client.get("/admin/sso/").status_code for _ in range(3)] == [302, 302, 429]
