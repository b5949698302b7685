"""A purchase's price and its cost cannot disagree."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.exchange.loading import load
from apps.exchange.loading.uploading import upload_table
from apps.folders.layout import TABLES
from apps.folders.reader import read_case
from apps.folders.writer import write_area
from apps.ratemaking.records.accounts import Purchase
from apps.tables.columns import NO_ANSWERS
from apps.tables.errors import ReadError
from apps.tariffs.models import Area
from tests.support import site
from tests.support.areas import D, closed_gas, found
from tests.support.loading import loaded
from tests.support.years import GAS, M, Years

GRID = "/admin/areas/tamarack/grids/purchases/"
WRONG = "a volume of 850,000 at 5.00 comes to $4,250,000.00, but the cost is $425,000.00"


@pytest.mark.parametrize(
    ("volume", "price", "cost", "agrees"),
    [
        ("1000", "0.18", "180", True),
        ("1000", "0.18", "185.00", True),  # 0.185, which a price of two decimals cannot show
        ("1000", "0.18", "185.01", False),
        ("1000", "0.1800", "180.06", False),
        ("1000", "0.165432", "165", True),  # a cost in whole dollars
        ("-1000", "0.18", "-184", True),
        ("-1000", "0.18", "180", False),
        ("1000", "18", "180", False),  # cents
        ("1000", "0", "180", False),
        ("1000", "0.18", "0", False),
        ("0", "0.18", "500", False),
    ],
)
def test_they_agree_to_within_the_rounding_of_what_was_typed(volume, price, cost, agrees):
    row = Purchase(month=M("2021-01"), source="Hub", volume=D(volume), price=D(price), cost=D(cost))
    assert (row.disagreement == "") == agrees
    assert replace(row, price=None).disagreement == replace(row, cost=None).disagreement == ""


def with_wrong_cost(month):
    row = f"{month},Hub,actual,850000,5.00,"
    return closed_gas().change("purchases.csv", row, f"{row}425000")


@pytest.fixture
def tamarack(db):
    return Years(loaded(closed_gas))


def test_a_form_and_a_grid_refuse_it(tamarack, admin_client):
    june = tamarack.area.purchases.get(month=M("2021-06"))
    form = f"/admin/deferrals/purchase/{june.pk}/change/"
    assert WRONG in site.errors(site.submit(admin_client, form, cost="425000"))
    data = site.form_data(admin_client.get(GRID))
    data["rows"] = f"{data['rows'][0].rstrip()}\n2023-01\tHub\tforecast\t850000\t5.00\t425000"
    assert WRONG in admin_client.post(GRID, data).text
    assert site.errors(site.submit(admin_client, form, cost="4250000")) == ""


def upload(area, table, text):
    return upload_table(
        area=area, table=TABLES[table], name="up.csv", content=text, answers=NO_ANSWERS, basis=None
    )


def test_an_upload_and_a_folder_refuse_it_at_its_cell(tamarack):
    with pytest.raises(ReadError) as refused:
        upload(
            tamarack.area,
            "purchases",
            b"month,source,volume,price,cost\n2023-01,Hub,850000,5.00,425000",
        )
    [fault] = refused.value.faults
    assert (fault.place.file, fault.place.row, fault.place.column) == ("up.csv", 2, 5)
    assert WRONG in fault.message
    with pytest.raises(ReadError, match=r"purchases\.csv.*Hub, June 2021"):
        load(folder=with_wrong_cost("2021-06").read())


def test_a_stored_row_is_an_error_in_a_filing_and_stops_only_its_closing(tamarack):
    tamarack.approve("Q")
    tamarack.area.purchases.filter(month=M("2021-06")).update(cost=D(425_000))
    [error] = tamarack.draft("R", "2021-07-01", GAS.format(0)).errors
    assert (error.code, error.ref.key, error.ref.field) == (
        "purchase-cost",
        ("", "2021-06", "Hub"),
        "cost",
    )
    with pytest.raises(RefusedError, match="but the cost is"):
        tamarack.close("pgcva", "2021-06")
    assert upload(tamarack.area, "interest", b"from,percent\n2021-07,2").summary
    tamarack.assert_sound()


def test_a_frozen_revision_that_has_one_is_still_read():
    case = with_wrong_cost("2021-06").case()
    assert read_case(write_area(case.data)).data.purchases == case.data.purchases


def test_a_row_of_a_closed_month_stands_and_is_noted(db, admin_client):
    draft = closed_gas().change("purchases.csv", "850000,5.00,,", "850000,50.00,4250000,")
    load(folder=draft.read())
    years = Years(Area.objects.get())
    years.approve("Q")
    result = years.draft("R", "2021-07-01", GAS.format(0))
    assert [each.severity for each in found(result, "purchase-cost")] == ["note"]
    assert result["pgcva/2021-01/variance"] == (4 - 5) * 850_000
    assert site.submit(admin_client, GRID).status_code == 302
