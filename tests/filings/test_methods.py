"""Every method's settings are declared once, and reach the folder and the database from there."""

from dataclasses import field, make_dataclass
from decimal import Decimal

import pytest

from apps.exchange.loading import load
from apps.filings.models import Filing, GasSupply, Rider
from apps.filings.selectors import area_data
from apps.filings.services.settings import save_filing
from apps.folders.files import as_bytes
from apps.folders.reader import read_folder
from apps.folders.writer import write_area
from apps.ratemaking.methods import METHODS, methods_of
from apps.tariffs.models import Area
from tests.support.areas import fernhollow, northfield

SETTINGS = """
[shared_tax]
taxable_income = 100000
share = 50
base = {federal = 15, provincial = [{up_to = 500, rate = 4}, {rate = 11}]}
current = {federal = 14.50}
[earnings]
approved_roe = 9
net_income = {2027 = 120, 2026 = 130}
equity = {2027 = 1000, 2026 = 1000}
[gas_supply]
opening_inventory = 5000
past_profile = "home"
[incremental_capital]
budget = 1000
threshold = 100
projects = {Mains = 50, Meters = 70}
[z_factors.flood]
label = "Flood"
amount = 60000
occurred = 2029-01-01
[riders.flood]
label = "Flood rider"
source = "z_factor"
claim = "flood"
classes = ["S", "R"]
allocate_by = "revenue"
recover_by = "volume"
volumes = {R = 7}
period_volumes = {S = 5}
[bills.old]
before = 2029-06-01
subtotals = {pipes = ["delivery", "rider"]}
"""


@pytest.fixture
def folder():
    return northfield().add("filing", SETTINGS).read()


def test_every_method_survives_the_folder_and_the_database(db, folder):
    folders = folder, fernhollow().read()  # no filing has both a price cap and a cost of service
    used = {type(method) for each in folders for method in methods_of(each.data.filings[0])}
    assert used == set(METHODS)
    for each in folders:
        load(folder=each)
        stored = area_data(Area.objects.get(code=each.data.area.code))
        assert stored == each.data
        assert read_folder(as_bytes(write_area(stored))).data == each.data


def test_saving_what_is_unchanged_keeps_its_rows(db, folder):
    load(folder=folder)
    rows = [each.pk for each in Rider.objects.all()], GasSupply.objects.get().pk
    edited = northfield().add("filing", SETTINGS.replace("5000", "6000")).read()
    save_filing(area=Area.objects.get(), record=edited.data.filings[0])
    assert ([each.pk for each in Rider.objects.all()], GasSupply.objects.get().pk) == rows
    assert Filing.objects.get().to_record().gas_supply.opening_inventory == 6000


def gas_supply_with(**changes):
    fields = {
        "opening_inventory": (Decimal,),
        "unaccounted_for_gas": (Decimal, field(default=Decimal(0))),
        "forecast": (str, field(default="")),
        "past_profile": (str, field(default="")),
    } | changes
    return make_dataclass("R", [(n, *each) for n, each in fields.items() if each], kw_only=True)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({}, []),
        ({"shrinkage": (Decimal,)}, ["shrinkage"]),
        ({"forecast": None}, ["forecast"]),
        ({"opening_inventory": (int,)}, ["opening_inventory"]),
        ({"opening_inventory": (Decimal | None,)}, ["opening_inventory"]),
        ({"unaccounted_for_gas": (Decimal, field(default=Decimal(1)))}, ["unaccounted_for_gas"]),
    ],
)
def test_a_model_that_differs_from_its_record_fails_a_check(monkeypatch, changes, named):
    monkeypatch.setattr(GasSupply, "record", gas_supply_with(**changes))
    errors = GasSupply.check()
    assert len(errors) == len(named)
    assert all(name in error.msg for name, error in zip(named, errors, strict=True))
