from decimal import Decimal

import pytest

from apps.core.history.storing import build, create_all
from apps.core.models import Job
from apps.determinants.models import Determinant
from apps.filings.selectors import area_data
from apps.tariffs.models import Area, Season
from tests.support import site
from tests.support.areas import northfield

HEADINGS = "class\tsegment\tseason\tquantity\tvalue\n"


@pytest.fixture
def url(area):
    return area.determinant_sets.get().grid_url


def test_every_grid_of_a_sample_saves_back_unchanged(aylmer, admin_client):
    before = area_data(aylmer)
    owners = (
        *aylmer.determinant_sets.all(),
        *aylmer.profiles.all(),
        *aylmer.filings.filter(status="draft"),
    )
    tables = (
        f"{aylmer.setup_url}grids/{name}/"
        for name in ("classes", "purchases", "throughput", "interest")
    )
    site.recompute("EB-2022-0183")
    jobs = Job.objects.count()
    for url in (*(owner.grid_url for owner in owners), *tables):
        assert site.submit(admin_client, url).status_code == 302, url
    assert (area_data(aylmer), Job.objects.count()) == (before, jobs)
    assert not Determinant.history.exclude(history_type="+").exists()


def test_a_changed_cell_keeps_its_row_and_recomputes(url, admin_client):
    site.recompute("N-2")
    [text] = site.form_data(admin_client.get(url))["rows"]
    data = site.form_data(admin_client.get(url)) | {
        "rows": text.replace("\t600000", "\t 650,000.5 ")
    }
    admin_client.post(url, data)
    row = Determinant.objects.get(quantity="block_2")
    assert [each.value for each in row.history.all()] == [Decimal("650000.5"), 600000]
    assert site.standing("N-2").active_jobs[0].title == "Recompute N-2"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("R\t\t\tcustomers\t12,5", "row 2, column 5 (value)"),
        ("R\t\t\tcustomers\t1\nQ\t\t\tcustomers\t1", "row 3, column 1 (class): Unknown class"),
        ("R\t\t\tcustomers\t1\n\nR\t\t\tCustomers\t2", "row 4: Row 2 is for the same thing"),
        ("S\t\tspring\tvolume\t1", "row 2, column 3 (season)"),
        (f"R\t{'x' * 65}\t\tvolume\t1", "row 2, column 2 (segment)"),
    ],
)
def test_a_bad_cell_is_named_and_nothing_is_saved_or_lost(url, admin_client, rows, message):
    data = site.form_data(admin_client.get(url)) | {"rows": HEADINGS + rows}
    response = admin_client.post(url, data)
    assert message in response.text
    assert site.form_data(response)["rows"][0].strip() == HEADINGS + rows
    assert Determinant.objects.count() == 12


def test_a_grid_that_was_not_changed_puts_nothing_back(url, admin_client):
    opened = site.form_data(admin_client.get(url))
    admin_client.post(url, opened | {"rows": HEADINGS + "R\t\t\tcustomers\t7"})
    assert admin_client.post(url, opened).status_code == 302
    assert Determinant.objects.get().value == 7


def test_a_class_in_use_stays_and_so_does_an_order_in_force(area, admin_client):
    url = f"{area.setup_url}grids/classes/"
    data = site.form_data(admin_client.get(url)) | {"rows": "code\tname\nZ\tNew"}
    assert "cannot be removed" in admin_client.post(url, data).text
    assert area.classes.count() == 3
    order = area.orders.get()
    admin_client.post(order.grid_url, {"rows": "classes\tcode\tlabel\tunit\tgroup\tbasis"})
    assert order.charges.count() == 16


def test_a_profile_needs_a_whole_year(area, admin_client):
    url = area.profiles.first().grid_url
    data = site.form_data(admin_client.get(url)) | {"rows": "class\tmonth\tvolume\nR\tJan\t5"}
    assert "only 1 of the twelve months" in admin_client.post(url, data).text


def test_a_charge_with_no_rate_goes_into_force_only_when_confirmed(area, admin_client, signed_in):
    order = area.order_versions.create(docket="X-1", status="proposed", effective="2030-06-01")
    rows = "classes\tcode\tlabel\tunit\tgroup\tbasis\nC\tfirm\tFirm\tc/m3\tdelivery\tfirm_volume"
    data = site.form_data(admin_client.get(order.grid_url)) | {"rows": rows, "in_force": ""}
    url = admin_client.post(order.grid_url, data).url
    refused = site.submit(admin_client, url, status="final")
    assert ("no rate for C/firm" in refused.text, area.orders.get(docket="X-1").sealed) == (
        True,
        False,
    )
    asked = site.submit(admin_client, url, status="final", unpriced="on")
    reviewer = signed_in("reviewer", "Reviewer")
    assert "no rate for C/firm" in reviewer.get(asked.url).text
    site.consent(reviewer, asked)
    assert area.orders.get(docket="X-1").sealed


@pytest.mark.parametrize("rows", ["B\tOther\nZ\tDryers", "Z\tRenamed\nB\tOther"])
def test_a_class_keeps_its_seasons_and_defaults_under_a_new_code(db, admin_client, rows):
    area = Area.objects.create(code="new", name="New", utility="New Gas")
    old = area.classes.create(code="A", name="Dryers", position=0, defaults=("supply=direct",))
    area.classes.create(code="B", name="Other", position=1)
    seasons = northfield().read().data.rate_class("S").seasons
    create_all(build(Season, each, rate_class=old) for each in seasons)
    url = f"{area.setup_url}grids/classes/"
    data = site.form_data(admin_client.get(url)) | {"rows": f"code\tname\n{rows}"}
    assert admin_client.post(url, data).status_code == 302
    classes = {each.code: each.to_record() for each in area.classes.all()}
    assert (classes["Z"].seasons, classes["Z"].defaults) == (seasons, {"supply": "direct"})
    assert (set(classes), classes["B"].seasons, classes["B"].defaults) == ({"B", "Z"}, (), {})
