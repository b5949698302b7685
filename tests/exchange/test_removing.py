"""A folder that lacks something stored removes it only when asked to."""

import io

import pikepdf
import pytest
from django.core.management import CommandError

from apps.deferrals.models import LedgerEntry
from apps.exchange.loading import load
from apps.exchange.loading.removals import RemovalError
from apps.filings.selectors import area_data
from apps.tariffs.models import Area
from tests.exchange.test_loading import every_row
from tests.exchange.test_uploads import ENTRIES, FILES, fetch, preview
from tests.support import site
from tests.support.areas import fernhollow, northfield

pytestmark = pytest.mark.django_db

CHARGE = "{},R,fee,,Fee,service,event,,,,{},,,$,,,"
PROFILE = [f"added,{{}},{month},10" for month in range(1, 13)]


def with_every_part():
    """Northfield, with a row in each part from which a load could take others."""
    draft = northfield().add("area.toml", 'P = { effective = 2032-01-01, status = "proposed" }')
    draft.add("profiles.csv", *(row.format("R") for row in PROFILE))
    draft.write("purchases.csv", "month,source,volume,price\n2030-01,North,10,0.15\n")
    return draft.write("terms.csv", "order,classes,code,heading,text\nN-1,R,who,Who,Anyone.\n")


def assert_removed_only_when_asked(older, later, listed):
    load(folder=later.read())
    before = every_row()
    with pytest.raises(RemovalError) as raised:
        load(folder=older.read())
    assert every_row() == before
    assert all(line.startswith(listed) for line in raised.value.removals), raised.value

    changes = load(folder=older.read(), remove=True)
    assert f"Removed from {raised.value.removals[0]}" in changes
    assert area_data(Area.objects.get()) == older.read().data


@pytest.mark.parametrize(
    ("file", "lines", "listed"),
    [
        ("ledger.csv", ["costs,,2030-03,principal,5,"], "account costs, month 2030-03"),
        ("ledger.csv", ["costs,2029,2029-12,principal,10000.00,Hearing costs"], "account costs"),
        ("determinants.csv", ["y2029,R,,,event,4"], "set y2029, class R, quantity event"),
        ("profiles.csv", [row.format("S") for row in PROFILE], "profile added, class S"),
        ("purchases.csv", ["2030-01,South,10,0.15"], "month 2030-01, source South"),
        ("charges.csv", [CHARGE.format("N-2", 5)], "order N-2, classes R, code fee"),
        ("charges.csv", [CHARGE.format("P", 5)], "order P, classes R, code fee"),
        ("terms.csv", ["N-2,R,when,When,Always."], "order N-2, classes R, code when"),
        ("terms.csv", ["P,R,when,When,Always."], "order P, classes R, code when"),
        ("area.toml", ["[labels]", '"profile/added" = "Mine"'], "labels"),
        ("filings/N-2.toml", ["[narrative.plan]", 'text = "Ours."'], "narrative"),
        ("filings/N-2.toml", ["[bills.more]", 'determinants = "y2029"'], "bills.more"),
        ("filings/N-2.toml", ['exclude = ["levy"]'], "levy in bills.annual.exclude"),
        ("filings/N-2.printed.csv", ["figure,printed", "price_cap/percent,2"], "figure price_cap"),
    ],
)
def test_what_was_added_since_is_removed_only_when_asked(file, lines, listed):
    later = with_every_part().add(file, *lines)
    assert_removed_only_when_asked(with_every_part(), later, f"{file}: {listed}")


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("costs.csv", "test-2026,999,expense,999,Later,1000,customers,,General"),
        ("assets.csv", "test-2026,mains,475,Mains,2027,,,2000000,0,2,mains,plant,Mains"),
        ("factors.csv", "test-2026,later,demand,1,5"),
    ],
)
def test_a_studys_later_rows_are_removed_only_when_asked(file, line):
    later = fernhollow().add(file, line)
    assert_removed_only_when_asked(fernhollow(), later, f"{file}: study test-2026")


def test_an_attachment_is_removed_only_when_asked():
    later = northfield().set('attachments = [{ title = "Audit", file = "uploads/audit.pdf" }]')
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(content := io.BytesIO())
    later.files["uploads/audit.pdf"] = content.getvalue()
    assert_removed_only_when_asked(northfield(), later, "filings/N-2.toml: Audit in attachments")


def test_a_corrected_ledger_entry_is_never_counted_twice(area):
    corrected = northfield().change("ledger.csv", "10000.00", "11000.00")
    entries = LedgerEntry.objects.filter(account__code="costs").values_list("amount", flat=True)
    with pytest.raises(RemovalError, match=r"amount 10000\.00, memo Hearing costs"):
        load(folder=corrected.read())
    assert list(entries.all()) == [10000]
    load(folder=corrected.read(), remove=True)
    assert list(entries.all()) == [11000]


@pytest.mark.parametrize(
    "edit",
    [
        ("ledger.csv", "\nrefunds", "\ncosts,,2030-03,principal,5,\nrefunds"),
        ("determinants.csv", "600000", "700000"),
        ("purchases.csv", "0.15", "0.16"),
        ("charges.csv", CHARGE.format("N-2", 5), CHARGE.format("N-2", 6)),
        ("filing", "2.5", "3.5"),
        ("filing", '["fixed", "delivery"]', '["delivery"], hold = ["fixed"]'),
    ],
)
def test_a_new_row_or_another_value_is_no_removal(edit):
    draft = with_every_part().add("charges.csv", CHARGE.format("N-2", 5))
    load(folder=draft.read())
    assert load(folder=draft.change(*edit).read())
    assert area_data(Area.objects.get()) == draft.read().data


def enter_later(client):
    shown = preview(client, f"{FILES}ledger/", ENTRIES)
    client.post(f"{FILES}ledger/", site.form_data(shown))
    return LedgerEntry.objects.filter(month="2030-03")


def test_the_command_lists_what_an_older_export_would_remove(area, admin_client, tmp_path):
    site.command("export", "northfield", tmp_path / "older")
    later = enter_later(admin_client)
    with pytest.raises(CommandError, match=r"(?s)amount 1250\.50.*add --remove") as raised:
        site.command("load", tmp_path / "older")
    assert raised.value.returncode == 2
    assert "amount 1250.50" in site.command("load", tmp_path / "older", "--remove", "--dry-run")
    assert later.exists()
    assert "Removed from ledger.csv" in site.command("load", tmp_path / "older", "--remove")
    assert not later.exists()


def test_an_uploaded_folder_removes_nothing_until_the_box_is_ticked(area, admin_client):
    older = fetch(admin_client, f"{FILES}csv.zip")
    later = enter_later(admin_client)
    shown = preview(admin_client, "/admin/upload/", older, "older.zip")
    assert "amount 1250.50" in shown.text
    assert "did not tick" in admin_client.post("/admin/upload/", site.form_data(shown)).text
    assert later.exists()
    ticked = site.form_data(shown) | {"remove": "on"}
    assert admin_client.post("/admin/upload/", ticked).status_code == 302
    assert not later.exists()
