"""With One-person team off, nobody puts a rate in force alone."""

from datetime import date

import pytest

from apps.core.models import ApiToken, Preferences
from apps.filings.models import Filing
from apps.tariffs.models import ConsentRequest, Order
from apps.workbench.inputs import admin_url
from tests.exchange.test_uploads import FILES, fetch, preview, zipped
from tests.support import site
from tests.support.areas import northfield

HEADINGS = "classes,code,label,unit,group,basis,rate"
CHARGE = "R,fixed,Monthly charge,$/month,delivery,month,"


@pytest.fixture
def preparer(signed_in):
    return signed_in("preparer", "Preparer")


@pytest.fixture
def reviewer(signed_in):
    return signed_in("reviewer", "Reviewer")


@pytest.fixture
def order(area, preparer):
    """Proposed, with a monthly charge of $25."""
    made = area.order_versions.create(docket="X-1", effective=date(2030, 7, 1))
    by_grid(preparer, made, "25.00")
    return made


@pytest.fixture
def served(client):
    def served():
        rates = client.get("/api/v1/areas/northfield/rates/?on=2030-07-01&class=R").json()
        return next(each["rate"] for each in rates["charges"] if each["code"] == "fixed")

    return served


def by_form(client, order, rate):
    return site.submit(client, admin_url(order), status="final", **{"charges-0-rate": rate})


def by_grid(client, order, rate):
    rows = f"{HEADINGS}\n{CHARGE}{rate}".replace(",", "\t")
    form = site.form_data(client.get(order.grid_url))
    return client.post(order.grid_url, form | {"rows": rows, "in_force": ""})


def by_upload(client, order, rate):
    url = f"{FILES}charges/"
    shown = preview(client, url, f"order,{HEADINGS}\n{order},{CHARGE}{rate}")
    return client.post(url, site.form_data(shown))


def by_date(client, order, rate):
    return site.submit(client, admin_url(order), implemented="2030-08-01")


def by_term(client, order, rate):
    term = {"code": "fee", "heading": "Fee", "text": f"A fee of ${rate} applies."}
    term |= {"classes": order.area.classes.get(code="R").pk, "placement": "after"}
    return site.submit(client, admin_url(order), {"terms": [term]})


def ask(client, order, status="final"):
    return site.submit(client, f"/admin/orders/{order.pk}/in-force/", status=status)


@pytest.mark.parametrize("enter", [by_form, by_grid, by_upload])
def test_however_it_is_entered_a_rate_waits_for_a_reviewer(
    order, preparer, reviewer, served, enter
):
    assert enter(preparer, order, "99.00").status_code == 302
    asked = ask(preparer, order, "interim")
    assert preparer.post(asked.url, {"action": "consent"}).status_code == 403
    assert served() == "20.00"
    waiting = f'<a href="{asked.url}">Putting X-1 in force</a> is waiting for consent.'
    assert waiting in reviewer.get("/admin/").text
    assert "$99.00" in reviewer.get(asked.url).text

    site.consent(reviewer, asked)
    assert (served(), Order.objects.get(pk=order.pk).status) == ("99.00", "interim")
    assert "consented to by reviewer" in preparer.get(asked.url).text
    assert asked.url not in reviewer.get("/admin/").text


def test_whoever_asks_cannot_consent_even_as_a_superuser(order, admin_client, served):
    asked = ask(admin_client, order)
    assert 'value="consent"' not in admin_client.get(asked.url).text
    refused = admin_client.post(asked.url, {"action": "consent"}, follow=True)
    assert ("someone else has to consent" in refused.text, served()) == (True, "20.00")


def test_a_one_person_team_puts_it_in_force_at_once(order, preparer, served):
    Preferences.objects.update_or_create(pk=1, defaults={"self_review": True})
    ask(preparer, order)
    assert (served(), ConsentRequest.objects.get().answered_by.username) == ("25.00", "preparer")


@pytest.mark.parametrize("edit", [by_form, by_grid, by_upload, by_date, by_term])
def test_any_edit_after_asking_needs_asking_again(order, preparer, admin_client, served, edit):
    asked = ask(preparer, order)
    opened = site.form_data(admin_client.get(asked.url))
    assert edit(admin_client, order, "99.00").status_code == 302
    for form in (opened, {}):
        refused = admin_client.post(asked.url, form | {"action": "consent"}, follow=True)
        assert "has changed since this was asked for" in refused.text
    assert "has to be asked for again" in preparer.get("/admin/").text

    again = ask(preparer, order)
    admin_client.post(asked.url, opened | {"action": "consent"})
    assert served() == "20.00"
    site.consent(admin_client, again)
    assert Order.objects.get(pk=order.pk).sealed


def test_a_lapsed_request_can_be_taken_off_home(order, preparer):
    asked = ask(preparer, order)
    by_grid(preparer, order, "26.00")
    assert "Drop the request" in preparer.get(asked.url).text
    preparer.post(asked.url, {"action": "decline"})
    assert asked.url not in preparer.get("/admin/").text


def test_nobody_asks_for_an_edit_that_came_after_their_page(order, preparer, admin_client):
    url = f"/admin/orders/{order.pk}/in-force/?status=final"
    opened = site.form_data(preparer.get(url))
    by_term(admin_client, order, "99")
    assert "has changed since you opened" in preparer.post(url, opened).text
    assert not ConsentRequest.objects.exists()


def test_there_is_one_request_and_one_answer(order, preparer, reviewer, admin_client, served):
    url = f"/admin/orders/{order.pk}/in-force/?status=final"
    opened = site.form_data(admin_client.get(url))
    asked = ask(preparer, order)
    assert admin_client.post(url, opened).url == asked.url
    site.submit(reviewer, asked.url, action="decline")
    late = admin_client.post(asked.url, {"action": "consent"}, follow=True)
    assert ("already been declined" in late.text, served()) == (True, "20.00")
    assert asked.url not in preparer.get("/admin/").text
    site.consent(reviewer, ask(preparer, order))
    assert served() == "25.00"


def test_consent_checks_the_tariff_as_it_then_stands(area, order, preparer, reviewer, served):
    rival = area.order_versions.create(docket="X-2", effective=order.effective)
    by_grid(preparer, rival, "26.00")
    first, second = ask(preparer, order), ask(preparer, rival)
    site.consent(reviewer, first)
    site.consent(reviewer, second)
    assert (served(), Order.objects.get(pk=rival.pk).status) == ("25.00", "proposed")


def test_a_proposed_order_is_deleted_with_its_requests(order, preparer, reviewer):
    site.submit(reviewer, ask(preparer, order).url, action="decline")
    asked = ask(preparer, order)
    assert preparer.post(admin_url(order, "delete"), {"post": "yes"}).status_code == 302
    assert reviewer.post(asked.url, {"action": "consent"}).status_code == 404


@pytest.mark.parametrize("docket", ["N-1", "X-9"])
def test_a_charges_upload_neither_changes_an_order_in_force_nor_makes_one(
    area, preparer, served, docket
):
    stored = fetch(preparer, f"{FILES}charges.csv").decode()
    changed = stored.replace("20.00,", "99.00,").replace("N-1,", f"{docket},")
    assert preview(preparer, f"{FILES}charges/", changed).context["faults"]
    assert (served(), Order.objects.count()) == ("20.00", 1)


def test_the_api_writes_no_order(order, admin_user, client, served):
    token = ApiToken(user=admin_user, name="Mine")
    headers = {"Authorization": f"Bearer {token.issue()}"}
    token.save()
    for route in ("orders", "rates"):
        for method in ("POST", "PUT", "PATCH"):
            url = f"/api/v1/areas/northfield/{route}/"
            assert client.generic(method, url, headers=headers).status_code in (403, 405)
    assert client.post(f"/admin/orders/{order.pk}/in-force/", headers=headers).url.startswith(
        "/admin/login/"
    )


def with_order(status):
    draft = northfield()
    own = f'X-1 = {{ effective = 2030-07-01, status = "{status}" }}'
    draft.change("area.toml", "[orders]", f"[orders]\n{own}")
    row = "X-1,R,fixed,,Monthly charge,delivery,month,,,,99.00,,,$/month,,,"
    draft.change("charges.csv", "within\n", f"within\n{row}\n")
    return zipped(draft.files)


def upload_folder(client, content):
    shown = preview(client, "/admin/upload/", content, "area.zip")
    if "apply" not in shown.context:
        return shown
    return client.post("/admin/upload/", site.form_data(shown))


def test_a_folder_brings_an_area_only_proposed_orders(area, admin_client, served):
    assert "with no second person" in upload_folder(admin_client, with_order("final")).text
    assert upload_folder(admin_client, with_order("proposed")).status_code == 302
    assert (served(), area.orders.get(docket="X-1").status) == ("20.00", "proposed")
    Preferences.objects.update(self_review=True)
    upload_folder(admin_client, with_order("final"))
    assert served() == "99.00"


def test_a_folder_does_not_file_what_nobody_reviewed(area, admin_client):
    draft = northfield()
    draft.change("filing", "effective =", 'status = "filed"\nfiled = 2030-06-01\neffective =')
    assert "with no review" in upload_folder(admin_client, zipped(draft.files)).text
    assert Filing.objects.get().status == "draft"
