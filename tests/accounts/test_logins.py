"""Deactivating a login, and never losing the last administrator."""

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from apps.core.models import ApiToken
from tests.accounts.steps import CODE, PASSWORD, app_code, enrolled, is_in, with_password
from tests.support import site

LAST = "no administrator would be left"


def administrator(name):
    user = User.objects.create_user(name, password=PASSWORD, is_staff=True)
    user.groups.add(Group.objects.get(name="Administrator"))
    return user


@pytest.fixture
def keeper(db):
    """The only administrator's browser."""
    administrator("keeper")
    return with_password("keeper")


def change(client, username, without="", **changes):
    url = f"/admin/auth/user/{User.objects.get(username=username).pk}/change/"
    form = site.form_data(client.get(url)) | changes
    form.pop(without, None)
    return client.post(url, form, follow=True)


@pytest.mark.parametrize("box", ["is_active", "is_staff"])
def test_reactivating_a_login_revives_no_session(analyst, keeper, box):
    earlier = with_password()
    enrolled(User.objects.create_user("other", password=PASSWORD, is_staff=True))
    half_way = with_password("other")
    for name in ("analyst", "other"):
        change(keeper, name, without=box)
        change(keeper, name, **{box: "on"})
    half_way.post(CODE, {"code": app_code()})
    assert [is_in(each) for each in (earlier, half_way)] == [False, False]
    assert [is_in(each) for each in (keeper, with_password())] == [True, True]


def test_nor_a_session_or_token_of_a_login_deactivated_in_the_database(analyst, keeper):
    earlier, token = with_password(), ApiToken(user=analyst, name="Mine")
    headers = {"Authorization": f"Bearer {token.issue()}"}
    token.save()
    change(keeper, "analyst", first_name="Ana")
    assert (is_in(earlier), ApiToken.objects.get().revoked) == (True, False)
    User.objects.filter(pk=analyst.pk).update(is_active=False)
    change(keeper, "analyst", is_active="on")
    assert not is_in(earlier)
    assert Client().get("/api/v1/jobs/1/", headers=headers).status_code == 401


def role_url(page):
    return f"/admin/auth/group/{Group.objects.get(name='Administrator').pk}/{page}/"


def drop_password(client):
    url = f"/admin/auth/user/{User.objects.get(username='keeper').pk}/password/"
    return client.post(url, {"usable_password": "false", "unset-password": "1"}, follow=True)


def delete_from_list(client):
    chosen = list(Group.objects.values_list("pk", flat=True))
    form = {"action": "delete_selected", "_selected_action": chosen, "post": "yes"}
    return client.post("/admin/auth/group/", form, follow=True)


WAYS_OUT = {
    "deactivate": lambda client: change(client, "keeper", without="is_active"),
    "not staff": lambda client: change(client, "keeper", without="is_staff"),
    "no role": lambda client: change(client, "keeper", without="groups"),
    "no password": drop_password,
    "empty role": lambda c: c.post(role_url("change"), {"name": "Administrator"}, follow=True),
    "delete role": lambda client: client.post(role_url("delete"), {"post": "yes"}, follow=True),
    "delete roles": delete_from_list,
}


@pytest.mark.parametrize("way", WAYS_OUT)
def test_the_last_administrator_cannot_lock_everyone_out(keeper, way):
    administrator("away")
    User.objects.filter(username="away").update(is_active=False)
    User.objects.create_superuser("passwordless")
    page = WAYS_OUT[way](keeper).text
    assert (LAST in page, "uccessfully" in page) == (True, False)
    for client in (keeper, with_password("keeper")):
        assert client.get("/admin/auth/user/").status_code == 200


@pytest.mark.parametrize("way", WAYS_OUT)
def test_with_another_administrator_they_may_step_down(keeper, way):
    User.objects.create_superuser("successor", password=PASSWORD)
    assert LAST not in WAYS_OUT[way](keeper).text
    assert with_password("keeper").get("/admin/auth/user/").status_code != 200
