"""Any saved change to a draft can be taken back from History."""

import re

import pytest

from apps.filings import models
from apps.filings.selectors import area_data
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import D

PAGE = "/admin/cases/N-2/"


def saves(client):
    """The filing's own, latest first, and then the shared ones."""
    return re.findall(r'name="save" value="(\w+)"', client.get(f"{PAGE}history/").text)


def undo(client, save):
    return client.post(f"{PAGE}undo/", {"save": save}, follow=True).text


def cap(client, **changes):
    assert (
        site.errors(site.submit(client, admin_url(models.PriceCap.objects.get()), **changes)) == ""
    )


def delete(model):
    return lambda client, area: client.post(
        admin_url(model.objects.get(), "delete"), {"post": "yes"}
    )


def regrid(client, area):
    url = area.determinant_sets.get().grid_url
    rows = "class\tquantity\tvalue\nR\tcustomers\t7\nR\tevent\t3"
    client.post(url, site.form_data(client.get(url)) | {"rows": rows})


def add_rider(client, area):
    fields = {"code": "x", "label": "X", "classes": [area.classes.first().pk], "source": "amount"}
    fields |= {"amount": "5", "allocate_by": "customers", "recover_by": "month"}
    site.submit(client, admin_url(models.Rider, "add", filing=area.filings.get().pk), **fields)


def adopt(client, area):
    site.submit(client, f"{PAGE}scenarios/", title="Other")
    models.PriceCap.objects.filter(filing__docket="N-2-s1").update(inflation=D(9))
    models.Rider.objects.filter(filing__docket="N-2-s1").update(months=6)
    client.post("/admin/cases/N-2-s1/steps/adopt/")
    models.Filing.objects.get(docket="N-2-s1").delete()


EDITS = {
    "a field": lambda client, area: cap(client, inflation="9.50"),
    "the filing": lambda client, area: site.submit(
        client, admin_url(area.filings.get()), title="New"
    ),
    "a rider's classes": lambda client, area: site.submit(
        client, admin_url(models.Rider.objects.get()), classes=[area.classes.last().pk], months="6"
    ),
    "a new rider": add_rider,
    "a deleted rider": delete(models.Rider),
    "a deleted price cap, with its rules": delete(models.PriceCap),
    "a grid": regrid,
    "a section": lambda client, area: site.submit(
        client, f"{PAGE}write/", heading="Ours", text="Words.", action="save"
    ),
    "a ledger entry": lambda client, area: site.submit(
        client, admin_url(area.accounts.first().entries.first()), amount="1"
    ),
    "an adopted scenario": adopt,
}


@pytest.mark.parametrize("edit", EDITS)
def test_a_save_is_undone_whole_and_the_undoing_can_be_undone(area, admin_client, edit):
    def inputs():
        data = area_data(area)
        return {
            name: sorted(map(repr, getattr(data, name)))
            for name in ("filings", "determinants", "ledger")
        }

    site.recompute("N-2")
    before = inputs()
    EDITS[edit](admin_client, area)
    after, save = inputs(), saves(admin_client)[0]
    assert after != before
    site.run_jobs("filings.recompute")

    assert "The change is undone" in undo(admin_client, save)
    assert inputs() == before
    assert site.standing("N-2").active_jobs[0].title == "Recompute N-2"
    undo(admin_client, saves(admin_client)[0])
    assert inputs() == after


def test_later_changes_stay_and_one_to_the_same_input_comes_first(area, admin_client):
    was = models.PriceCap.objects.get()
    cap(admin_client, inflation="7")
    cap(admin_client, stretch="1.25")
    cap(admin_client, inflation="8")
    third, _, first = saves(admin_client)
    assert "has been changed since" in undo(admin_client, first)
    undo(admin_client, third)
    undo(admin_client, first)
    now = models.PriceCap.objects.get()
    assert (now.inflation, now.stretch) == (was.inflation, D("1.25"))


def test_what_is_filed_or_closed_is_not_undone(area, admin_client):
    entry = area.accounts.first().entries.first()
    site.submit(admin_client, admin_url(entry), amount="1")
    cap(admin_client, inflation="7")
    own, shared = saves(admin_client)
    area.accounts.update(closed_through=entry.month)
    assert "Nothing was undone" in undo(admin_client, shared)
    site.file("N-2")
    assert "its inputs are frozen" in undo(admin_client, own)
    assert (saves(admin_client), models.PriceCap.objects.get().inflation) == ([], 7)


def test_whoever_undoes_an_edit_has_prepared_the_filing(area, admin_client, signed_in):
    cap(admin_client, inflation="7")
    both = signed_in("both", "Preparer", "Reviewer")
    undo(both, saves(both)[0])
    seen = site.recompute("N-2").run.fingerprint
    admin_client.post(f"{PAGE}submit/", {"seen": seen})
    assert "You prepared this filing" in both.get(f"{PAGE}review/", follow=True).text


def test_a_rider_that_an_adoption_replaced_is_undone_after_the_adoption(area, admin_client):
    add_rider(admin_client, area)
    added = saves(admin_client)[0]
    adopt(admin_client, area)
    adopted = saves(admin_client)[0]
    assert "Nothing was undone" in undo(admin_client, added)
    for save in (adopted, added):
        assert "The change is undone" in undo(admin_client, save)
    assert not models.Rider.objects.filter(code="x").exists()
