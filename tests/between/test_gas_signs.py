"""A gas supply account's amounts are in its own sign, like any other account's."""

import importlib
import pkgutil
import re

import pytest
from django.apps import apps
from django.db import connection

from apps.core.history import freezing
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings import migrations
from apps.folders.reader import read_case, read_folder
from apps.folders.writer import write_area
from apps.ratemaking.compute import compute
from apps.tariffs.models import Area
from tests.support.areas import D, closed_gas, maple
from tests.support.documents import said
from tests.support.footing import footing_faults
from tests.support.years import GAS, M, Years

VOLUME = 850_000


def owing_a_refund(positive):
    """Customers are owed 15,000 from the PGCVA and owe 6,000 to the GPRA. No interest runs."""
    sign = f', positive = "{positive}"' if positive else ""
    draft, owed = maple(), 1 if positive == "credit" else -1
    for _ in range(2):
        draft.change("area.toml", 'A", positive = "credit" }', f'A", interest = false{sign} }}')
    rows = f"pgcva,2021-12,principal,{15_000 * owed}\ngpra,2021-12,principal,{-6_000 * owed}\n"
    draft.write("ledger.csv", f"account,month,part,amount\n{rows}")
    months = list(M("2022-01").through(M("2023-03")))
    draft.write("purchases.csv", "month,source,volume,price\n")
    draft.add("purchases.csv", *(f"{month},Hub,{VOLUME},0.18" for month in months))
    draft.write("throughput.csv", "month,throughput\n")
    draft.add("throughput.csv", *(f"{month},{VOLUME}" for month in months))
    draft.docket = "Q"
    return draft.write("filing", f'title = "T"\neffective = 2022-01-01\n{GAS.format(0)}')


PRICE = round(D("0.18") - D(15_000) / (12 * VOLUME), 6)
REVALUATION = (PRICE - D("0.16")) * 1_000_000


@pytest.mark.parametrize(("positive", "owed"), [("", -1), ("debit", -1), ("credit", 1)])
def test_a_refund_lowers_the_price_in_either_sign(positive, owed):
    result = owing_a_refund(positive).compute()
    assert result["supply/reference_price"] == PRICE
    assert result["supply/gpra"] == round(D(6_000) / (12 * VOLUME), 6)
    assert result["pgcva/2022-01/balance"] == owed * (15_000 + (PRICE - D("0.18")) * VOLUME)
    assert footing_faults(result) == []
    assert "hold $15,000.00, owed to customers" in said(owing_a_refund(positive))
    note = f"A positive balance is owed {'to' if owed > 0 else 'by'} customers"
    assert any(note in each for schedule in result.schedules for each in schedule.notes)


@pytest.mark.parametrize("positive", ["", "credit"])
def test_the_books_are_the_same_in_either_sign(db, positive):
    draft = owing_a_refund(positive).change("ledger.csv", "gpra,2021-12", "gpra,2021-11")
    draft.add("purchases.csv", f"2021-12,Hub,{VOLUME},0.18")
    load(folder=draft.add("throughput.csv", f"2021-12,{VOLUME}").read())
    years = Years(Area.objects.get())
    years.approve("Q")
    # December's sales at the old rate of 0.1 cents, and its inventory at the new price.
    december = D("0.001") * VOLUME + REVALUATION
    rate = round((6_000 - december) / (12 * VOLUME), 6)
    assert years.rate("2022-01-01", "gpra") == rate * 100
    owed = {
        "pgcva": 15_000 + 2 * (PRICE - D("0.18")) * VOLUME,
        "gpra": -6_000 + december + 2 * rate * VOLUME,
    }
    for account, amount in owed.items():
        years.close(account, "2022-02")
        assert years.books(account, "2022-02")[account] == -amount  # a credit
        assert years.position(account, "2022-02").still_open == -amount
    assert years.position("gpra", "2022-02").collected == (D("0.001") + 2 * rate) * VOLUME
    years.assert_sound()


def without_signs(text):
    """As an earlier version wrote accounts that had the default sign."""
    return re.sub(r'(name = "(PGCVA|GPRA)"\n)positive = "credit"\n', r"\1", text)


def test_a_revision_that_was_frozen_with_no_sign_keeps_its_figures():
    case = closed_gas().read().inputs_of("Q").case("Q")
    texts = write_area(case.data)
    old = texts | {"area.toml": without_signs(texts["area.toml"])}
    assert old != texts
    assert compute(read_case(old))["supply/reference_price"] == D("5.2566")


def test_an_earlier_export_with_no_signs_opens_as_it_was_worked(db):
    draft = closed_gas()
    for name in ("area.toml", "filings/Q/r1/area.toml"):
        draft.write(name, without_signs(draft.text(name)))
    assert draft.files != closed_gas().files
    assert draft.read().data == closed_gas().read().data
    load(folder=draft.read())
    years = Years(Area.objects.get())
    years.approve("Q")
    assert years.rate("2021-04-01", "reference_price", "RES") == D("5.2566")
    years.assert_sound()


def test_a_debit_account_that_is_filed_now_is_exported_as_one(db):
    load(folder=owing_a_refund("").read())
    Years(area := Area.objects.get()).file("Q")
    exported = read_folder(area_files(area))
    assert exported.data.account("pgcva").positive == "debit"
    assert compute(exported.inputs_of("Q").case("Q"))["supply/reference_price"] == PRICE


@pytest.mark.parametrize(
    ("done", "signs"),
    [("", ["debit", "debit"]), ("closed", ["debit", "credit"]), ("filed", ["credit", "credit"])],
)
def test_upgrading_keeps_the_sign_of_what_was_closed_or_filed(db, done, signs):
    load(folder=owing_a_refund("").read())
    years = Years(Area.objects.get())
    if done == "closed":
        years.close("pgcva", "2022-01")
    elif done == "filed":
        years.file("Q")
    freezing.remove(connection)  # as `migrate` does
    [name] = (m.name for m in pkgutil.iter_modules(migrations.__path__) if "signs_of_gas" in m.name)
    importlib.import_module(f"{migrations.__name__}.{name}").keep_signs(apps, None)
    assert [years.data.account(code).positive for code in ("gpra", "pgcva")] == signs
    assert years.data.account("pgtva").positive == "debit"
