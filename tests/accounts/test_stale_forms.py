"""Sending a form again after its token has changed."""

from django.contrib.auth.models import User
from django.test import Client

from apps.accounts import selectors
from tests.accounts import steps
from tests.support import site


def test_reloading_the_first_recovery_codes_says_what_became_of_them(db):
    user = User.objects.create_user("analyst", password=steps.PASSWORD, is_staff=True)
    steps.require()
    client = Client(enforce_csrf_checks=True)
    site.submit(client, "/admin/login/", username="analyst", password=steps.PASSWORD)
    page = client.get(steps.FIRST)
    sent = site.form_data(page) | {"new_code": steps.app_code(steps.key_on(page))}
    assert len(steps.codes_on(client.post(steps.FIRST, sent))) == 10
    again = client.post(steps.FIRST, sent, follow=True)
    assert again.redirect_chain == [("/admin/security/", 302)]
    assert "Recovery codes are shown only once" in again.text
    assert (steps.codes_on(again), selectors.recovery_codes_left(user)) == ([], 10)


def test_any_other_stale_form_is_refused_with_a_way_on(db):
    for url in ("/admin/login/", steps.FIRST):
        refused = Client(enforce_csrf_checks=True).post(url, {})
        assert (refused.status_code, "This form is out of date" in refused.text) == (403, True)
