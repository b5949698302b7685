"""A draft's tasks stay until they are done, and each leads to its form."""

from datetime import date

from apps.filings import models
from apps.workbench.inputs import admin_url
from apps.workbench.task_list import Tasks
from tests.support import site
from tests.support.areas import ready_to_file
from tests.support.loading import loaded

PAGE = "/admin/cases/N-2/"


def tasks(docket="N-2", today=date(2030, 6, 1)):
    return Tasks(site.standing(docket), today).open


def texts(*arguments):
    return " ".join(each.text for each in tasks(*arguments))


def test_a_draft_with_all_that_it_needs_has_only_its_open_balance(db):
    loaded(ready_to_file)
    site.recompute("N-2")
    assert [each.status for each in tasks()] == ["Dispose of"]


def test_the_next_filing_lists_all_that_is_left_each_with_a_working_link(area, admin_client):
    site.file("N-2")
    site.approve("N-2")
    page = site.submit(admin_client, f"{PAGE}next/", docket="N-3").url
    site.recompute("N-3")
    assert {each.status for each in tasks("N-3")} == {
        "Enter",
        "Confirm",
        "Waiting",
        "Dispose of",
        "Write",
    }
    for each in tasks("N-3"):
        assert admin_client.get(each.url).status_code == 200, each.text
    for _ in range(2):
        assert "Inflation is still the last filing’s" in admin_client.get(page).text
    admin_client.post(f"{page}confirm/", {"key": "price_cap.inflation"})
    assert "Inflation is still" not in admin_client.get(page).text


def test_a_late_implementation_is_asked_about_and_made_up(area, admin_client):
    assert "has passed" in texts("N-2", date(2031, 2, 1))
    site.submit(admin_client, admin_url(area.filings.get()), implemented="2031-03-01")
    assert "no rider makes up the difference" in texts("N-2", date(2031, 2, 1))
    admin_client.post(f"{PAGE}tasks/", {"do": "true_up"})
    assert "no rider makes up" not in texts()
    assert site.recompute("N-2").run.result["rider/true_up_2031/amount"] > 0


def test_a_balance_is_offered_until_it_is_taken_or_set_aside(area, admin_client):
    fingerprint = site.recompute("N-2").run.fingerprint
    [task] = [each for each in tasks() if each.status == "Dispose of"]
    admin_client.post(f"{PAGE}tasks/", {"do": "set_aside", "key": task.key})
    assert task not in tasks()
    assert site.recompute("N-2").run.fingerprint == fingerprint
    admin_client.post(f"{PAGE}tasks/", {"do": "take_up", "key": task.key})
    assert task in tasks()
    chosen = {"classes": [area.classes.first().pk], "allocate_by": "volume", "recover_by": "volume"}
    assert site.errors(site.submit(admin_client, task.url, **chosen)) == ""
    assert task not in tasks()


def test_a_rider_of_an_older_balance_asks_for_the_latest_years_entries(area, admin_client):
    assert "has no entries" not in texts()
    site.submit(admin_client, admin_url(area.filings.get()), effective="2033-01-01")
    assert "has no entries for 2031" in texts()


def test_what_only_calculating_shows_is_a_task_too(area, admin_client):
    models.CapRule.objects.filter(code="firm").update(code="frim")
    site.recompute("N-2")
    assert 'Unknown charge "frim"' in tasks()[0].text
    form = admin_client.get(admin_client.get(f"{PAGE}tasks/next/").url)
    assert "frim, which is not in the tariff" in form.text


def test_rendering_shows_with_the_documents_alone(area, admin_client):
    site.recompute("N-2")
    assert ["<progress" in admin_client.get(PAGE + each).text for each in ("", "documents/")] == [
        False,
        True,
    ]
