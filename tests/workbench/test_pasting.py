"""Blocks with headings, as spreadsheets put them on the clipboard."""

import pytest

from apps.determinants.models import CostLine, DeterminantSet
from apps.filings.selectors import area_data
from tests.support import site
from tests.support.areas import D, fernhollow
from tests.support.loading import loaded


def paste(client, url, *rows):
    """What was said, and the form with the block in it."""
    data = site.form_data(client.get(url))
    block = "".join("\t".join(row.split("|")) + "\r\n" for row in rows)
    answer = client.post(url, data | {"action": "paste", "block": block}).json()
    return answer.get("said"), data | {"rows": answer.get("rows", data["rows"])}


def save(client, url, *rows):
    said, data = paste(client, url, *rows)
    assert client.post(url, data).status_code == 302, said
    return said


@pytest.fixture
def study(db):
    return loaded(fernhollow).studies.get()


@pytest.mark.parametrize(
    "rows",
    [
        ["Class|Customers|Block 2 volume (m³)", "r|1,100|700000"],
        [
            "Actuals, 2030",
            "",
            "BLOCK_2|class|customers|Total",
            "700,000|Rate R|1100|9",
            "Total||1100",
        ],
        ["Quantity|Class|Value", "Customers|R|1100", "block 2|R|700000"],
    ],
)
def test_determinants_across_or_down_are_the_same(area, admin_client, rows):
    before = {d.ref: d.value for d in area_data(area).determinants}
    assert (
        save(admin_client, area.determinant_sets.get().grid_url, *rows)
        == "Updated 1 row and added none."
    )
    changed = {
        d.quantity: d.value for d in area_data(area).determinants if before[d.ref] != d.value
    }
    assert changed == {"customers": 1100, "block_2": 700000}


def test_months_match_however_they_are_written(aylmer, admin_client):
    url = f"{aylmer.setup_url}grids/throughput/"
    said = save(
        admin_client, url, "Item|Dec-18|Jan-19", "Throughput (m³)|5|6", "Direct purchase|1|2"
    )
    assert said == "Updated 1 row and added 1."
    assert [(t.throughput, t.direct_purchase) for t in area_data(aylmer).throughput[-2:]] == [
        (5, 1),
        (6, 2),
    ]


def test_a_profiles_small_volumes_are_not_taken_for_months(area, admin_client):
    assert paste(admin_client, area.profiles.first().grid_url, "1|5|6|7", "2|8|9|10")[0] is None


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["Class|Volume (GJ)", "R|5"], "must be in m3, not GJ"),
        (["Class|Customers|Volmue", "R|5|6"], 'Did you mean "Volume"'),
        (["Class|Customers|Customers", "R|5|6"], "is there twice"),
        (["Class|Quantity|Value", "R|customers|5", "R|customers|6"], "Two rows give Customers"),
        (["Class|Quantity|Value", "R|cows|5"], 'Unknown quantity "cows"'),
    ],
)
def test_a_block_that_cannot_be_read_changes_nothing(area, admin_client, rows, message):
    url = area.determinant_sets.get().grid_url
    said, data = paste(admin_client, url, *rows)
    assert message in said
    assert data == site.form_data(admin_client.get(url)) | {
        "csrfmiddlewaretoken": data["csrfmiddlewaretoken"]
    }


def test_a_bad_cell_is_placed_where_the_grid_shows_it(area, admin_client):
    url = area.determinant_sets.get().grid_url
    rows = "class\tcustomers\tvolume\nR\t5\t6\nS\t7\tmany"
    page = admin_client.post(url, site.form_data(admin_client.get(url)) | {"rows": rows})
    assert page.context["settings"]["marks"] == [[3, 3]]


@pytest.mark.parametrize(
    "rows",
    [
        [
            "Acct|Description|Debit|Credit",
            "560|Late|100.00|75,100.00",
            "251|Deposits||90,000",
            "675|Mains|1|",
        ],
        [
            "Account number|Account name|Balance ($)",
            "560|Late|(75,000)",
            "251|Deposits|-90000",
            "675|Mains|1",
        ],
    ],
)
def test_a_trial_balance_updates_lines_by_account_with_the_studys_signs(study, admin_client, rows):
    said = save(admin_client, study.grid_url, *rows)
    amounts = dict(CostLine.objects.values_list("line", "amount"))
    assert [amounts[line] for line in ("560", "251", "675", "677")] == [75000, -90000, 1, 150000]
    assert "Not in the block, and so unchanged: 152, 305" in said


def test_an_account_of_several_lines_is_left_to_staff(study, admin_client):
    CostLine.objects.filter(line="677").update(account="675")
    assert "Enter 675 by hand" in save(admin_client, study.grid_url, "Account|Debit", "675|9")
    assert CostLine.objects.get(line="675").amount == 500000


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("costs", "\tbilling\t", "\tbiling\t", "row 12, column 6 (factor): Unknown factor"),
        (
            "assets",
            "Mains\t2025",
            "Mains\t2024",
            "row 8, column 4 (year): The asset mains has no row for 2025",
        ),
        ("factors", "billing", "bills", "Unknown factor"),
        ("factors", "\t3\n", "\t9\n", "Unknown column"),
    ],
)
def test_a_study_that_would_not_work_is_not_saved(study, admin_client, table, old, new, message):
    url, before = f"/admin/grids/studies/{study.pk}/{table}/", area_data(study.area)
    data = site.form_data(admin_client.get(url))
    assert old in data["rows"][0]
    assert (
        message
        in admin_client.post(url, data | {"rows": data["rows"][0].replace(old, new, 1)}).text
    )
    assert area_data(study.area) == before


def test_a_scenario_changes_a_copy_of_the_study_and_is_compared(study, admin_client):
    site.recompute("FH-2025-07")
    site.submit(admin_client, "/admin/cases/FH-2025-07/scenarios/", title="Lean")
    site.submit(admin_client, "/admin/cases/FH-2025-07-s1/study/copy/", name="lean-2026")
    copy = study.area.studies.get(name="lean-2026")
    save(admin_client, copy.grid_url, "Line|Amount", "721|600,000")
    lean, base = (site.recompute(each).run.result for each in ("FH-2025-07-s1", "FH-2025-07"))
    assert base["cost/base"] == fernhollow().compute()["cost/base"] > lean["cost/base"] + 100_000
    assert "Administration" in admin_client.get("/admin/cases/FH-2025-07-s1/scenarios/").text


def test_new_determinants_start_as_the_drafts_and_take_their_place(area, admin_client):
    url, old = (
        f"{area.setup_url}new/determinants/?next=/admin/cases/N-2/",
        area.determinant_sets.get(),
    )
    data = paste(admin_client, url, "Class|Customers", "R|1,234")[1]
    assert "Another has this name" in admin_client.post(url, data | {"name": old.name}).text
    assert (
        "not a number"
        in admin_client.post(url, data | {"name": "new", "rows": "class\tcustomers\nR\tx"}).text
    )
    assert DeterminantSet.objects.count() == 1
    assert admin_client.post(url, data | {"name": "new"}).url == "/admin/cases/N-2/"
    filing = area.filings.get()
    assert (filing.determinants.name, filing.bills.get().determinants.name) == ("new", "new")
    assert filing.determinants.rows.count() == old.rows.count()
    assert filing.determinants.rows.get(rate_class__code="R", quantity="customers").value == D(1234)


def test_the_admins_own_add_form_leads_to_the_grid(area, admin_client):
    grid = site.submit(admin_client, "/admin/determinants/determinantset/add/", name="next").url
    assert "R\t" in site.form_data(admin_client.get(grid))["rows"][0]
    save(admin_client, grid, "Class|Customers", "R|5")
    assert area.determinant_sets.get(name="next").rows.get().value == 5


@pytest.mark.parametrize("total", ["Total Expenses||9", "5999|Total expenses|9", "Net income||9"])
def test_a_ledgers_own_headings_are_matched_and_its_totals_are_no_costs(study, admin_client, total):
    before = dict(CostLine.objects.values_list("line", "amount"))
    said = save(admin_client, study.grid_url, "GL|Description|Balance", "675|Wages|7", total)
    assert dict(CostLine.objects.values_list("line", "amount")) == before | {"675": 7}
    assert "Passed over as totals" in said


@pytest.mark.parametrize(
    "rows",
    [
        ["Konto|Text|Saldo", "675|Wages|7"],
        ["Trial balance", "No.|What|2024", "675|Wages|1,200.00", "677|Rent|(5)"],
        ["Amount", "7", "8"],
        ["Label|Kind", "Wages|Operating"],
    ],
)
def test_headings_that_are_not_known_are_never_pasted_by_position(study, admin_client, rows):
    assert "cannot be matched" in paste(admin_client, study.grid_url, *rows)[0]


@pytest.mark.parametrize("rows", [["R|5", "1|6"], ["=2*3", "7"], ["Wages|7", "Rent|8"], ["a", "b"]])
def test_a_block_with_no_headings_is_left_to_be_pasted_by_position(area, admin_client, rows):
    assert paste(admin_client, area.determinant_sets.get().grid_url, *rows)[0] is None


def test_a_block_in_thousands_is_not_pasted_as_dollars(study, admin_client):
    rows = "Account|Balance", "675|7"
    said, _ = paste(admin_client, study.grid_url, "Costs (in thousands of dollars)", *rows)
    assert "states a scale" in said
    assert "Updated 1 row" in save(admin_client, study.grid_url, "Costs in dollars", *rows)
