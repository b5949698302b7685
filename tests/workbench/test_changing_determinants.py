"""A filing's bill comparisons follow it to another set of determinants."""

import pytest

from apps.workbench.inputs import admin_url
from tests.support import site
from tests.workbench.test_preview import assert_as_saved
from tests.workbench.test_undo import saves, undo


def copy_of_set(area, name, times):
    copy = area.determinant_sets.create(name=name)
    for row in area.determinant_sets.get(name="y2029").rows.all():
        value = row.value if row.quantity == "customers" else row.value * times
        copy.rows.create(
            rate_class=row.rate_class, season=row.season, quantity=row.quantity, value=value
        )
    return copy


@pytest.fixture
def newer(area):
    return copy_of_set(area, "y2030", 2)


def sets_used(area):
    filing = area.filings.get()
    return [each.determinants.name for each in (filing, *filing.bills.all())]


def test_the_form_takes_them_along_as_its_preview_shows(area, newer, admin_client):
    assert_as_saved(admin_client, "N-2", admin_url(area.filings.get()), determinants=newer.pk)
    assert sets_used(area) == ["y2030", "y2030"]
    assert site.recompute("N-2").run.result.errors == []


def test_one_on_a_set_of_its_own_stays_and_is_an_error(area, newer, admin_client):
    filing = area.filings.get()
    filing.bills.create(name="own", determinants=copy_of_set(area, "own", 3))
    site.submit(admin_client, admin_url(filing), determinants=newer.pk)
    assert sets_used(area) == ["y2030", "y2030", "own"]
    assert [each.code for each in site.recompute("N-2").run.result.errors] == ["disagree"]


def test_undo_takes_them_back_with_any_added_since(area, newer, admin_client):
    site.submit(admin_client, admin_url(area.filings.get()), determinants=newer.pk)
    save = saves(admin_client)[0]
    area.filings.get().bills.create(name="later", determinants=newer)
    undo(admin_client, save)
    assert sets_used(area) == ["y2029", "y2029", "y2029"]
