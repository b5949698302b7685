import pytest

from apps.folders.layout import TABLES
from apps.tables.reader import read_table
from apps.tables.writer import write_table
from tests.tables.test_workbook import read, refusal

BOUGHT = "month,source,status,volume\n2017-01,North,actual,100\n2017-01,South,actual,250\n"
COSTS = "study,line,kind,label,amount,factor\ns,a,expense,Wages,10.4,F\ns,b,expense,Rent,20.4,F\n"


@pytest.mark.parametrize("label", ["Total", "TOTAL:", "Sub-total", "Grand total"])
def test_a_total_with_its_other_cells_filled_is_passed_over(label):
    total = f"2017-01,{label},actual,{100 + 250}\n"
    assert read("purchases", BOUGHT + total) == read("purchases", BOUGHT)
    assert read("purchases", BOUGHT.replace("\n", f"\n{total}", 1)) == read("purchases", BOUGHT)


def test_subtotals_and_their_total_leave_a_supplier_named_total_energy():
    more = "2017-02,Total Energy,actual,70\n2017-02,North,actual,5\n"
    totals = f"2017-01,Total,actual,{100 + 250}\n2017-02,Total,actual,{70 + 5}\n"
    totals += f"Total,,actual,{100 + 250 + 70 + 5}\n"
    rows = read("purchases", BOUGHT + more + totals)
    assert [row["volume"] for row in rows] == [100, 250, 70, 5]


def test_a_name_that_matches_a_sum_only_once_is_a_name():
    more = f"2017-01,Total Energy,actual,{100 + 250}\n2017-02,Total Energy,actual,9\n"
    assert len(read("purchases", BOUGHT + more)) == 4


def test_a_worded_total_is_passed_over_only_if_it_could_be_nothing_else():
    assert read("costs", f"{COSTS},,,Total expenses,30.8,\n") == read("costs", COSTS)
    message = refusal("costs", f"{COSTS}s,t,expense,Total expenses,30.8,F\n")
    assert 'row 4, column 4 (label): "Total expenses" is the sum' in message
    assert len(read("costs", f"{COSTS}s,t,memo,Total labour,30.8,F\n")) == 3


def test_a_total_that_does_not_add_up_is_refused():
    message = refusal("purchases", f"{BOUGHT}2017-01,Total,actual,999\n")
    assert 'row 4, column 2 (source): "Total" looks like a total' in message


def test_what_ratecase_wrote_keeps_its_rows():
    columns = TABLES["purchases"].columns

    def written(last):
        given = zip(("North", "South", "Total"), (100, 250, last), strict=True)
        rows = [{"month": "2017-01", "source": s, "volume": v} for s, v in given]
        names = [column.name for column in columns]
        return write_table(names, [map(row.get, names) for row in rows]).encode()

    assert len(read_table("f", written(999), columns)) == 3
    assert len(read_table("f", written(100 + 250), columns, is_own=True)) == 3
