"""Exactly the approved amount leaves an account, and the rest stays open for a later rider."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.deferrals.models import Billed, Recovery
from apps.deferrals.services import ledger
from apps.filings.services import lifecycle
from apps.ratemaking.records.tariff import Charge
from tests.support.areas import D, found
from tests.support.years import M, day, rider, takes


def test_interest_that_turns_out_higher_than_filed_stays_open(years):
    years.post("pgtva", "2021-12", 500_000)
    years.interest(q2022_04="1.02")
    years.draft("A", "2023-01-01", takes("pgtva", [2021], "2022-12"))
    years.file("A")
    years.interest(q2022_07="2.20", q2022_10="3.87")
    years.approve("A")
    books = years.books("pgtva", "2023-06")
    assert (books["179-90"], books["179-2"], books.get("179-1")) == (
        D("504537.50"),
        D("5037.51"),
        None,
    )

    assert not [note for note in years.following("A", "B") if "Still open" in note]
    result = years.result("B")
    assert (result["rider/pgtva_next/amount"], result.errors) == (D("5037.51"), [])
    years.approve("B")
    assert years.position("pgtva", "2024-01").still_open == 0


def test_an_entry_made_after_filing_stays_open_and_the_approval_page_says_so(years, admin_client):
    years.post("reda", "2021-12", 100_000)
    assert (
        years.draft("A", "2023-01-01", takes("reda", [2021], "2022-12"))["rider/reda/amount"]
        == 100_570
    )
    years.file("A")
    years.post("reda", "2022-08", 25_000, vintage=2021)
    assert "$25,047.52 owed by customers" in admin_client.get("/admin/cases/A/approve/").text
    years.approve("A")
    position = years.position("reda", "2022-12")
    assert (position.uncollected, position.still_open) == (100_570, D("25047.52"))


def test_a_late_approval_moves_no_closed_month_and_leaves_the_same_balance(years):
    years.post("reda", "2021-12", "100000.37")
    years.interest(q2023_01="4.73", q2023_04="4.98")
    for docket, effective in ("A", "2023-01-01"), ("B", "2024-01-01"):
        years.draft(docket, effective, takes("reda", [2021], f"{int(effective[:4]) - 1}-12"))
    years.file("A")
    years.post("reda", "2022-08", "25000.11", vintage=2021)
    years.close("reda", "2023-05")
    closed = years.statement("reda", "2023-05").journal
    years.approve("A")
    assert years.statement("reda", "2023-05").journal == closed
    assert years.position("reda", "2023-12").still_open == years.result("B")["rider/reda/amount"]
    years.approve("B")
    assert years.position("reda", "2024-06").still_open == 0


def disallowing(years, account, principal):
    years.post(account, "2021-12", principal)
    settings = takes(account, [2021], "2022-12", "disallowed = 20000", code="r", classes='["R"]')
    return years.draft("A", "2023-01-01", settings)


def test_a_disallowed_amount_and_its_interest_are_written_off(years):
    assert disallowing(years, "reda", 100_000)["rider/r/amount"] == 80_456
    years.approve("A")
    assert years.books("reda", "2023-01") == {
        "179-91": 80_456,
        "reda written off": 20_114,
        "601": -100_000,
        "320": -570,
    }


def test_a_stated_rate_is_the_schedules_and_leaves_only_its_rounding(years):
    assert disallowing(years, "esm", -100_000)["rider/r/amount"] == 80_000
    stated = Charge(
        order="A", rate_class="R", code="r", label="Rider r", group="rider", basis="volume",
        rate=D("1.3333"), unit="c/m3", until=day("2023-12-31"),
    )  # fmt: skip
    [allowed] = years.filing("A").to_record().riders
    result = years.change("A", charges=(stated,), riders=(replace(allowed, disallowed=None),))
    assert result["rider/r/R/rate"] == D("1.3333")
    assert "$20,002.00 less than its amount" in found(result, "off-target")[0].message

    assert not found(years.change("A", riders=(allowed,)), "off-target")
    years.approve("A")
    years.bill("A/r", "2023-01", "2023-12", R=500_000)
    position = years.position("esm", "2023-12")
    assert (position.collected, position.uncollected, position.written_off) == (79_998, 2, 20_000)

    options = {"recovery": Recovery.objects.get(), "reason": "Too small", "data": years.data}
    with pytest.raises(RefusedError, match="on bills until December 2023"):
        ledger.write_off(month=M("2023-11"), **options)
    ledger.write_off(month=M("2024-01"), **options)
    assert years.books("esm", "2024-01") == {
        "esm collected": 79_998,
        "esm written off": 20_002,
        "esm offset": -100_000,
    }


def test_more_than_the_principal_cannot_be_disallowed(years):
    with pytest.raises(AssertionError, match=r"principal of \$19,000.00, so \$20,000.00 cannot"):
        disallowing(years, "reda", 19_000)


@pytest.fixture
def collecting(years):
    """$120,000 from class R at 2 c/m3, through 2022."""
    years.post("esm", "2021-12", -120_000)
    years.draft("A", "2022-01-01", takes("esm", [2021], "2021-12", code="r", classes='["R"]'))
    years.approve("A")
    return years


def residual(code):
    return rider(code, "residual", 'residual_of = "A/r"', classes='["R"]')


def test_what_is_billed_after_a_residual_was_filed_remains_as_a_residual(collecting):
    years = collecting
    years.bill("A/r", "2022-01", "2022-05", R=948_000)
    years.bill("A/r", "2022-06", "2022-12", R=0)
    assert years.draft("B", "2023-01-01", residual("b"))["rider/b/amount"] == 25_200
    years.file("B")
    Billed.objects.filter(quantity=0).delete()
    years.bill("A/r", "2022-06", "2022-11", R=150_000)
    years.approve("B")
    years.close("esm", "2022-12")
    years.bill("A/r", "2022-12", "2022-12", R=300_000)
    assert Billed.objects.get(month=M("2022-12")).booked == M("2023-01")

    result = years.draft("C", "2024-01-01", residual("c"))
    assert (result["rider/c/amount"], result.errors) == (-24_000, [])
    years.approve("C")
    assert found(years.draft("D", "2025-01-01", residual("d")), "disposed-twice")
    assert years.position("esm", "2024-01").uncollected == 1_200


@pytest.mark.parametrize(
    ("months", "amount", "is_ended"), [(24, 120_000, False), (36, 90_000, True)]
)
def test_a_rider_that_is_cut_short_is_found_and_leaves_a_residual(years, months, amount, is_ended):
    long = rider("r", "amount", f"amount = {amount}", f"months = {months}", classes='["R"]')
    years.draft("A", "2022-01-01", long)
    years.approve("A")
    if is_ended:
        result = years.draft("B", "2023-01-01", top='ends = ["r"]')
    else:
        result = years.draft("B", "2023-01-01", rider("r", "amount", "amount = 6", classes='["R"]'))
    [finding] = found(result, "rider-cut-short")
    assert (finding.severity, "$60,000.00" in finding.message) == ("warning", True)

    years.approve("B")
    years.bill("A/r", "2022-01", "2022-12", R=500_000)
    result = years.draft("C", "2024-01-01", residual("c"))
    assert (result["rider/c/amount"], found(result, "residual-early")) == (60_000, [])


def test_a_z_factor_is_assessed_on_what_has_not_been_disposed_of(years):
    years.post("reda", "2021-12", 80_000)
    years.draft("A", "2023-01-01", takes("reda", [2021], "2022-12"))
    years.approve("A")
    years.post("reda", "2023-03", 5_000)
    claim = '[z_factors.z]\nlabel = "Z"\naccount = "reda"\noccurred = 2023-03-01\n'
    claim += "notified = 2023-03-02\n"
    result = years.draft(
        "B", "2024-01-01", claim, "causation = true\nprudence = true\noutside_control = true"
    )
    assert (result["z_factor/z/amount"], result["z_factor/z/qualifies"]) == (5_000, 0)


@pytest.mark.parametrize(("is_withdrawn", "vintages"), [(True, (2021, 2022)), (False, (2022,))])
def test_the_next_filing_takes_every_open_vintage_that_is_due(
    years, admin_client, is_withdrawn, vintages
):
    for account, month in (
        ("reda", "2021-12"),
        ("reda", "2022-12"),
        ("reda", "2023-03"),
        ("pgtva", "2022-12"),
    ):
        years.post(account, month, 1_000)
    years.draft("A", "2023-01-01", takes("reda", [2021], "2022-12"))
    years.file("A")
    if is_withdrawn:
        lifecycle.withdraw(filing=years.filing("A"))
    notes = " ".join(years.following("A", "B"))
    [taken] = years.filing("B").to_record().riders
    assert taken.vintages == vintages
    assert "2022 vintage of the Transportation Variance, $1,005.76 owed by customers" in notes
    assert "source=account" in admin_client.get("/admin/cases/B/inputs/").text

    result = years.change("B", riders=(replace(taken, vintages=(2022,)),))
    assert "2021 vintage" in found(result, "left-open")[0].message


def test_an_amount_that_is_moved_to_another_account_is_in_one_of_them(years):
    years.post("reda", "2021-12", 1_000)
    years.draft(
        "A",
        "2022-01-01",
        takes("reda", [2021], "2021-12", "publish = false", 'record_in = "pgtva"'),
    )
    years.approve("A")
    assert [years.position(code, "2022-01").deferred for code in ("reda", "pgtva")] == [0, 1_000]


def test_a_rider_that_lapses_before_it_is_billed_keeps_its_amount(years):
    years.post("reda", "2021-12", 1_000)
    lapsing = takes("reda", [2021], "2021-12", "starts = 2022-01-01", "months = 3")
    years.draft("A", "2022-01-01", lapsing, top="implemented = 2022-06-01")
    years.approve("A")
    assert "residual of Rider reda (A), $1,000.00" in " ".join(years.following("A", "B"))


@pytest.mark.parametrize("is_published", [False, True])
def test_memos_are_published_only_if_staff_say_so(years, is_published):
    years.post("reda", "2021-12", 1_000, memo="Lawyer's bill, disputed")
    years.draft("A", "2023-01-01", takes("reda", [2021], "2022-12"), publish_memos=is_published)
    run = years.file("A").run
    assert ["disputed" in str(each) for each in (run.inputs, run.output)] == [is_published] * 2


def _rolled_with_no_balance(years):
    years.post("pgtva", "2021-12", 500_000)
    years.draft("A", "2023-01-01", takes("pgtva", [2021], "2022-12"))
    years.approve("A")
    years.following("A", "B")


def test_a_rider_waits_for_its_balance_and_then_takes_it(years):
    _rolled_with_no_balance(years)
    result = years.result("B")
    assert "2022 balance" in found(result, "waiting")[0].message
    assert not [key for key in result.figures if "pgtva_next" in key]

    years.post("pgtva", "2022-12", 24_000)
    result = years.result("B")
    assert found(result, "waiting") == []
    assert result["rider/pgtva_next/amount"] >= 24_000
    years.approve("B")
    assert not years.filing("B").riders.get().waits
    assert years.position("pgtva", "2024-01").still_open == 0


def test_a_filing_that_goes_in_without_the_balance_leaves_it_for_the_next(years):
    _rolled_with_no_balance(years)
    years.file("B")
    years.post("pgtva", "2022-12", 24_000)
    lifecycle.amend(filing=years.filing("B"), user=None)
    lifecycle.abandon_amendment(filing=years.filing("B"))
    years.following("B", "C")
    assert years.filing("C").riders.get().vintages == (2022,)
    years.approve("B")
    assert years.position("pgtva", "2024-01").still_open >= 24_000
