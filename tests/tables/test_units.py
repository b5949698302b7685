"""A unit or scale is used or refused, wherever the file states it."""

import pytest

from apps.folders.layout import TABLES, in_unit
from apps.tables.reader import read_table
from tests.support.areas import D
from tests.tables.test_workbook import book, read, refusal

LEDGER = "account,month,part,amount\na,2017-01,principal,12.5\n"
PURCHASES = "month,source,volume,price,cost\n2017-01,North,40,0.25,10\n"
CHARGE = ["order", "classes", "code", "label", "group", "basis", "rate", "unit"]
BILLED = "order,rider,class,month,quantity\nN,r,R,2017-01,5\n"


def charge(rate, unit, heading="rate"):
    names = ",".join(CHARGE).replace("rate", heading)
    return f"{names}\nN,R,d,Delivery,delivery,volume,{rate},{unit}\n"


def charge_book(rate, unit):
    return book(S=[CHARGE, ["N", "R", "d", "Delivery", "delivery", "volume", rate, unit]])


def ledger_book(amount, title=None):
    heading = ["account", "month", "part", "amount"]
    return book(S=[[title], heading, ["a", "2017-01", "principal", amount]])


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("(in thousands of dollars)", 1000),
        ("Ledger for 2017 ($000)", 1000),
        ("Ledger – $000’s", 1000),
        ("All amounts in $ thousands", 1000),
        ("Ledger (000s)", 1000),
        ("Dollars (thousands)", 1000),
        ("(en milliers de dollars)", 1000),
        (",,,k$", 1000),
        ("# $ millions", 1_000_000),
        ("Ledger (in dollars)", 1),
        ("Projects over $1 million", 1),
        ("Schedule K: account 179-000", 1),
        ("Exhibit 4, Tab B, M", 1),
        ("Volumes in GJ", 1),
        ("Thousand Islands Gas", 1),
        ("(a),(b),(c),(d)", 1),
        ('Exhibit - E3,Opening:,"1,000"', 1),
        ("Ledger (x 1000)", 1000),
        ("Ledger ($MM)", 1_000_000),
    ],
)
def test_a_title_scales_the_amounts(title, times):
    [row] = read("ledger", f"{title}\n\n{LEDGER}")
    assert row["amount"] == D("12.5") * times


def test_a_scale_is_for_its_own_kind_of_amount():
    [row] = read("purchases", f"($000)\n{PURCHASES}")
    assert (row["volume"], row["price"], row["cost"]) == (40, D("0.25"), 10 * 1000)
    rows = read("determinants", "(10³m³)\nset,class,quantity,value\ns,R,customers,7\ns,R,volume,9")
    assert [row["value"] for row in rows] == [7, 9 * 1000]
    rows = read("throughput", "(thousands of m3)\nitem,Jan-17,Feb-17\nThroughput,1.5,2")
    assert [row["throughput"] for row in rows] == [D("1.5") * 1000, 2 * 1000]


@pytest.mark.parametrize(
    ("table", "content", "key", "value"),
    [
        ("ledger", LEDGER.replace("\na,", "\n(in thousands)\na,"), "amount", D("12.5") * 1000),
        ("ledger", LEDGER.replace("\na,", "\n,,,($)\na,"), "amount", D("12.5")),
        ("ledger", f'{LEDGER}Total,,,"(1,000)"', "amount", D("12.5")),
        ("ledger", LEDGER.replace("\na,", "\n-,-,,$\na,"), "amount", D("12.5")),
        ("ledger", LEDGER.replace("12.5", "($.5)"), "amount", D("-0.5")),
        ("ledger", ledger_book((12.5, '"$"#,##0.0'), "($000)"), "amount", D("12.5") * 1000),
        ("ledger", ledger_book((12500, "#,##0,"), "($000)"), "amount", 12500),
        ("ledger", ledger_book((12500, '"$"#,##0.0,"K"')), "amount", 12500),
        ("charges", charge("3.125¢", "c/GJ"), "rate", D("3.125")),
        ("charges", charge("$3.125", "$/GJ", "rate ($)"), "rate", D("3.125")),
        ("charges", charge_book((0.05, "0%"), "%"), "rate", 5),
        ("purchases", PURCHASES.replace(",40,", ",40 m³,"), "volume", 40),
        ("purchases", PURCHASES.replace("\n2", "\nUnits,,m3,$/m3,$\n2"), "volume", 40),
        ("purchases", "Once in GJ\nmonth,source,volume (m3)\n2017-01,N,4", "volume", 4),
    ],
    ids=lambda each: "book" if isinstance(each, bytes) else None,
)
def test_a_unit_that_agrees_is_read(table, content, key, value):
    assert [row[key] for row in read(table, content)] == [value]


@pytest.mark.parametrize(
    ("table", "content", "place"),
    [
        ("ledger", f"($M)\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"Table 3 $000\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"(000 omitted)\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"Ledger (K)\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"Threshold: $1000\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"In cents\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"The exhibit shows these in thousands\n{LEDGER}", "row 1, column 1"),
        ("ledger", f"($000)\n($ millions)\n{LEDGER}", "row 2, column 1"),
        ("ledger", f"($000)\n{LEDGER}".replace("amount", "amount ($)"), "row 1, column 1"),
        ("ledger", f"{LEDGER}# in thousands of dollars\n", "row 3, column 1"),
        ("ledger", LEDGER.replace("account", "account ($000)"), "row 1, column 1"),
        ("ledger", LEDGER.replace("\na,", "\n,,,$000\na,"), "row 3, column 4"),
        ("ledger", LEDGER.replace("12.5", "$12.5k"), "row 2, column 4"),
        ("ledger", ledger_book((12.5, '0.0"K"')), "row 3, column 4"),
        ("ledger", ledger_book((12.5, "[$€-2] 0.0")), "row 3, column 4"),
        ("ledger", ledger_book((12.5, "0,,"), "($000)"), "row 3, column 4"),
        ("purchases", f"(in thousands)\n{PURCHASES}", "row 1, column 1"),
        ("purchases", f"Purchases in GJ\n{PURCHASES}", "row 1, column 1"),
        ("purchases", f"Prices in ¢/m³\n{PURCHASES}", "row 1, column 1"),
        ("purchases", f"(10³m³)\n{PURCHASES}", "row 1, column 1"),
        ("purchases", PURCHASES.replace(",40,", ",$40,"), "row 2, column 3"),
        ("throughput", "item,Jan-17,Feb-17\n,GJ,GJ\nThroughput,1,2", "row 2, column 2"),
        ("interest", "Rates (% per month)\nfrom,percent\n2017-01,1", "row 1, column 1"),
        ("billed", BILLED.replace("quantity", "quantity (GJ)"), "row 1, column 5"),
        ("billed", f"(000s)\n{BILLED}", "row 1, column 1"),
        ("charges", charge("$3.125", "c/GJ"), "row 2, column 7"),
        ("charges", charge("3.125¢", "$/GJ"), "row 2, column 7"),
        ("charges", charge("3.125", "c/GJ", "rate ($/GJ)"), "row 2, column 7"),
        ("charges", charge_book((3.125, "$0.000"), "c/GJ"), "row 2, column 7"),
        ("charges", charge_book((3.125, '0.000" ¢/m³"'), "c/GJ"), "row 2, column 7"),
    ],
    ids=lambda each: "book" if isinstance(each, bytes) else None,
)
def test_one_that_disagrees_or_is_in_doubt_is_refused_at_its_place(table, content, place):
    message = refusal(table, content)
    assert place in message
    assert "unit" in message or "scale" in message or "must be in" in message


def test_a_title_is_held_to_the_unit_of_the_area():
    columns = in_unit(TABLES["throughput"].columns, "GJ")
    [row] = read_table("f", b"(thousands of GJ)\nmonth,throughput\n2017-01,3", columns)
    assert row.values["throughput"] == 3 * 1000
