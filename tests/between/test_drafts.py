"""What a draft must not get wrong by omission or by inheritance."""

from dataclasses import replace

from apps.filings.services import lifecycle
from tests.support.areas import found
from tests.support.years import BILLS, cap


def test_a_price_cap_with_no_rules_is_an_error(years):
    assert [each.code for each in years.draft("A", "2022-01-01", cap(2, classes="")).errors] == [
        "no-rules"
    ]


def test_inherited_inputs_are_findings_until_they_are_changed_or_confirmed(years, admin_client):
    def inherited(result):
        return [each.message.partition(" is still")[0] for each in found(result, "carried-over")]

    years.draft("A", "2022-01-01", cap(2), BILLS)
    years.approve("A")
    years.following("A", "B")
    assert inherited(years.result("B")) == ["The set of billing determinants", "Inflation"]

    rows = years.area.determinant_sets.get().rows.values("rate_class_id", "quantity", "value")
    newer = years.area.determinant_sets.create(name="y2")
    for row in rows:
        newer.rows.create(**row)
    result = years.change("B", determinants="y2")
    assert inherited(result) == [
        "Inflation",
        "The set of determinants in the bill comparison annual",
    ]

    assert 'value="price_cap.inflation"' in admin_client.get("/admin/cases/B/checks/").text
    admin_client.post("/admin/cases/B/confirm/", {"key": "price_cap.inflation"})
    [bill] = years.filing("B").to_record().bills
    assert inherited(years.change("B", bills=(replace(bill, determinants="y2"),))) == []


def test_next_years_cap_says_that_this_years_is_undecided(years):
    years.draft("A", "2022-01-01", cap(2))
    years.file("A")
    years.following("A", "B")
    assert [each.severity for each in found(years.result("B"), "pending-filing")] == ["warning"]
    lifecycle.withdraw(filing=years.filing("A"))
    assert not found(years.result("B"), "pending-filing")
