import pytest

from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings import models
from apps.folders.reader import read_folder
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import D


def add(client, model, rows=None, **fields):
    filing = models.Filing.objects.order_by("pk").last()
    return site.submit(client, admin_url(model, "add", filing=filing.pk), rows, **fields)


def rider(area, **changes):
    fields = {"code": "extra", "label": "Extra", "classes": [area.classes.first().pk]}
    amount = {"source": "amount", "amount": "(12,000)", "allocate_by": "customers"}
    return fields | amount | {"recover_by": "month"} | changes


def test_a_filing_can_be_entered_wholly_through_forms(area, admin_client):
    determinants, r = area.determinant_sets.get().pk, area.classes.get(code="R").pk
    fields = {
        "docket": "N-3",
        "title": "Typed",
        "effective": "2031-01-01",
        "determinants": determinants,
    }
    brackets = [
        {"year": "base", "rate": "8"},
        {"year": "base", "up_to": "50,000", "rate": "2"},
        {"year": "current", "rate": "10"},
    ]
    tax = {"taxable_income": "100000", "base_federal": "15", "current_federal": "15"}
    rule = {
        "rate_class": r,
        "code": "fixed",
        "rule": "restate",
        "amount": "10",
        "past_caps": "10, 10",
    }
    responses = [
        site.submit(admin_client, admin_url(models.Filing, "add"), **fields),
        add(admin_client, models.PriceCap, {"rules": [rule]}, inflation="10"),
        add(admin_client, models.SharedTax, {"brackets": brackets}, **tax),
        add(
            admin_client,
            models.Earnings,
            {"years": [{"year": 2029, "actual_roe": "8"}]},
            approved_roe="9",
        ),
        add(admin_client, models.Rider, **rider(area)),
        add(admin_client, models.ZFactor, code="z", label="Z", amount="9", occurred="2030-01-01"),
        add(
            admin_client,
            models.IncrementalCapital,
            {"projects": [{"name": "Main", "cost": "70"}]},
            budget="900",
            threshold="100",
        ),
        add(
            admin_client,
            models.BillComparison,
            {"subtotals": [{"name": "monthly", "members": "fixed extra"}]},
            name="b",
            determinants=determinants,
        ),
    ]
    assert [site.errors(each) or each.url for each in responses] == ["/admin/cases/N-3/"] * 8
    result = site.recompute("N-3").run.result
    assert (result["rate/R/fixed"], result["rate/R/extra"]) == (D("13.31"), -1)
    assert (result["z_factor/z/qualifies"], result["capital/eligible"]) == (0, 70)
    assert load(folder=read_folder(area_files(area))) == []
    assert (result["tax/base"], result["bill/b/R/monthly/after"]) == (25_000, D("147.72"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"amount": ""}, "needs amount"),
        ({"source": "account"}, "needs account"),
        ({"vintages": "2029"}, "only for a rider whose source is account"),
        ({"allocate_by": ""}, "Say how the amount is allocated"),
        ({"months": "0"}, "out of range"),
        ({"code": "costs_2031"}, "already exists"),
        ({"interest_through": "soon"}, "not a month"),
    ],
)
def test_a_wrong_rider_is_refused_with_its_reason(area, admin_client, changes, message):
    assert message in site.errors(add(admin_client, models.Rider, **rider(area, **changes)))


def test_a_charge_cannot_have_two_rules(area, admin_client):
    rule = {"rate_class": area.classes.get(code="R").pk, "code": "fixed", "rule": "escalate"}
    response = site.submit(
        admin_client, admin_url(models.PriceCap.objects.get()), {"rules": [rule]}
    )
    assert "two rules" in site.errors(response)


def test_nothing_of_a_filed_filing_can_be_changed_added_or_deleted(area, admin_client):
    site.file("N-2")
    for record in (area.filings.get(), models.PriceCap.objects.get(), models.Rider.objects.get()):
        assert admin_client.post(admin_url(record), {}).status_code == 403
        assert admin_client.post(admin_url(record, "delete"), {"post": "yes"}).status_code == 403
    response = add(admin_client, models.Rider, filing=area.filings.get().pk, **rider(area))
    assert "valid choice" in site.errors(response)


def test_a_draft_can_be_deleted_with_its_results(area, admin_client):
    site.recompute("N-2")
    admin_client.post(admin_url(area.filings.get(), "delete"), {"post": "yes"})
    assert not models.Filing.objects.exists()
    assert not models.Run.objects.exists()
