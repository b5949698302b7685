"""Months across the columns."""

from datetime import date

import pytest

from tests.tables.test_workbook import book, read, refusal

PURCHASES = """Gas purchases;;;;
Source;;Jan-17;Feb-17;Total
North;Volume (m³);1 000;2 000;3 000
North;Price ($/m³);0,15;0,16;
South;Volume;;500;500
South;Cost;;80,25;80,25
Total;Volume;1 000;2 500;3 500
"""


@pytest.mark.parametrize(
    ("table", "wide", "long"),
    [
        (
            "purchases",
            PURCHASES,
            "month,source,volume,price,cost\n2017-01,North,1000,0.15,\n2017-02,North,2000,0.16,\n2017-02,South,500,,80.25",
        ),
        (
            "profiles",
            "profile,class,Jan,February\np,1,300,7",
            "profile,class,month,volume\np,1,1,300\np,1,2,7",
        ),
        ("interest", "2017 Q1,2017 Q2\n1.1%,1.5%", "from,percent\n2017-01,1.1\n2017-04,1.5"),
        (
            "throughput",
            book(
                S=[
                    ["Month", date(2017, 1, 31), date(2017, 2, 28)],
                    ["Throughput", 30000, 40000],
                    ["Direct purchase", 1, 2],
                ]
            ),
            "month,throughput,direct_purchase\n2017-01,30000,1\n2017-02,40000,2",
        ),
        ("interest", "Jan-17,Dec-17\nfrom,percent\n2017-01,1", "from,percent\n2017-01,1"),
    ],
    ids=["purchases", "profile", "interest", "workbook", "months in a title"],
)
def test_it_reads_as_a_row_for_each_month_does(table, wide, long):
    assert read(table, wide) == read(table, long) != []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0,16", "dear", "row 4, column 4 (price)"),
        ("($/m³)", "($/GJ)", "row 4, column 2: price must be in $/m3"),
        ("South;Cost", "South;Cots", 'row 6, column 2: Unknown item "Cots"'),
        ("South;Cost", "South;Volume", "row 6, column 4: An earlier row"),
        ("Jan-17;Feb-17", "01/02/2017;01/03/2017", "row 2, column 3 (month)"),
    ],
)
def test_a_fault_is_placed_where_the_user_sees_it(old, new, message):
    assert message in refusal("purchases", PURCHASES.replace(old, new))
