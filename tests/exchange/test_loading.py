from datetime import date

import pytest
from django.apps import apps
from django.core.management import CommandError

from apps.core.models import Job
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.models import Filing, PriceCap
from apps.filings.selectors import area_data
from apps.folders.reader import read_folder
from apps.tables.errors import ReadError
from apps.tariffs.models import Area
from tests.support import site
from tests.support.areas import SAMPLE_FILINGS, assert_ties_out, northfield, sample

pytestmark = pytest.mark.django_db


def every_row():
    return {model: list(model.objects.order_by("pk").values()) for model in apps.get_models()}


@pytest.mark.parametrize("docket", ["EB-2022-0183", "EB-2018-0264"])
def test_a_sample_loads_whole(docket):
    folder = sample(docket).read()
    load(folder=folder)
    assert area_data(Area.objects.get()) == folder.data


@pytest.mark.parametrize("docket", SAMPLE_FILINGS)
def test_the_database_gives_the_same_figures_as_the_folder(docket):
    draft = sample(docket)
    load(folder=draft.read())
    standing = site.standing(docket)
    result = (standing if standing.filing.locked else site.recompute(docket)).run.result
    assert result == draft.compute()
    assert_ties_out(result.computed, draft.case().filing.printed)


def test_a_filed_filing_is_frozen_as_it_is_loaded_and_its_documents_are_queued(aylmer):
    assert {f.docket: f.revisions.count() for f in Filing.objects.all()} == {
        "EB-2017-0355": 1,
        "EB-2018-0235": 1,
        "EB-2022-0183": 0,
    }
    assert Job.objects.filter(title="Render redline.pdf for EB-2018-0235", status="queued")


@pytest.mark.parametrize("approved", [False, True])
def test_load_export_and_load_again_changes_nothing(aylmer, tmp_path, approved):
    if approved:
        site.approve("EB-2018-0235", date(2018, 12, 6), reissued=True)
        site.file("EB-2022-0183")
        site.approve("EB-2022-0183")
    site.command("export", "aylmer", tmp_path / "out")
    before = every_row()
    assert "nothing changed" in site.command("load", tmp_path / "out")
    assert every_row() == before


@pytest.mark.starts_from("migrated")
def test_an_export_after_approvals_makes_the_same_area_in_another_installation(
    aylmer, installation
):
    site.approve("EB-2018-0235", date(2018, 12, 6), reissued=True)
    site.file("EB-2022-0183")
    site.approve("EB-2022-0183", interim=True)
    first, second = installation.home / "first.zip", installation.home / "second"
    site.command("export", "aylmer", first)
    for arguments in (["load", first], ["export", "aylmer", second]):
        installation.manage(*arguments)
    exported = {str(p.relative_to(second)): p.read_bytes() for p in second.rglob("*.*")}
    assert exported == area_files(aylmer)


def test_loading_the_original_again_changes_nothing_even_without_its_terms(aylmer):
    assert load(folder=sample().read()) == []
    assert load(folder=sample().remove("terms.csv").read()) == []


def test_an_edited_folder_changes_just_what_was_edited_and_history_keeps_the_old_value(area):
    draft = northfield().change("filing", "2.5", "3.5").change("ledger.csv", "10000.00", "11000.00")
    *changes, removed = load(folder=draft.read(), remove=True)
    assert changes == ["Changed ledger of costs", "Changed filing N-2"]
    assert removed.startswith("Removed from ledger.csv")
    assert area_data(area) == draft.read().data
    assert {str(row.inflation) for row in PriceCap.history.all()} == {"2.5", "3.5"}


def test_what_a_folder_does_not_mention_is_kept(area):
    before = area_data(area)
    assert load(folder=northfield().remove("filing").remove("profiles.csv").read()) == []
    assert area_data(area) == before


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("charges.csv", "c/m3", "c/litre"), r"charges.csv, row 3, column 14 \(unit\)"),
        (("filing", '"y2029"', '"missing"'), r"N-2.toml, row 3, column 1 \(determinants\)"),
        (("determinants.csv", "600000", "lots"), r"determinants.csv, row 4, column 6 \(value\)"),
    ],
)
def test_a_broken_folder_loads_nothing(tmp_path, edit, message):
    with pytest.raises(CommandError, match=message):
        site.command("load", northfield().change(*edit).save(tmp_path / "broken"))
    assert not Area.objects.exists()


def test_a_filed_filing_that_cannot_be_computed_undoes_the_whole_load():
    draft = northfield().set('status = "filed"').change("filing", '["fixed"]', '["nothing"]')
    with pytest.raises(ReadError, match=r"N-2.toml, row 12"):
        load(folder=draft.read())
    assert not Area.objects.exists()
    assert not Job.objects.exists()


def test_a_folder_cannot_change_an_approved_order(area):
    before = every_row()
    draft = (
        northfield()
        .change("area.toml", "Residential", "Homes")
        .change("charges.csv", "20.00", "19.00")
    )
    with pytest.raises(ReadError, match=r"charges.csv, row 2, column 11 .* never edited"):
        load(folder=draft.read())
    assert every_row() == before


def test_a_folder_cannot_turn_a_filed_filing_back_into_a_draft(area):
    site.file("N-2")
    with pytest.raises(ReadError, match="N-2 is already filed"):
        load(folder=northfield().read())


def test_a_dry_run_says_what_would_change_and_saves_nothing():
    assert "Added order N-1" in load(folder=northfield().read(), dry_run=True)
    assert not Area.objects.exists()


def test_export_does_not_mix_itself_with_other_files_unless_told_to_replace_them(area, tmp_path):
    path = (
        northfield().write("filings/N-3.toml", "").write("notes.txt", "mine").save(tmp_path / "f")
    )
    with pytest.raises(CommandError, match=r"filings/N-3\.toml"):
        site.command("export", "northfield", path)
    site.command("export", "northfield", path, "--replace")
    assert [p.name for p in (path / "filings").iterdir()] == ["N-2.toml"]
    assert (path / "notes.txt").read_text() == "mine"


def test_an_exported_revision_keeps_its_figures_when_the_area_moves_on(area):
    site.file("N-2")
    area.interest_rates.update(percent="1")
    folder = read_folder(area_files(area))
    assert folder.inputs_of("N-2").data.interest != folder.data.interest
    assert folder.inputs_of("N-2").case("N-2") == site.standing("N-2").run.case


def test_a_filing_approved_in_its_folder_posts_what_it_records_once(aylmer):
    draft = sample("EB-2018-0235").change("filing", '"filed"', '"approved"\ndecided = 2018-12-06')
    draft.add(
        "charges.csv",
        "EB-2018-0235,1,delivery_1,,Delivery charge,delivery,volume,1,1000,,16.6436,,,c/m3",
    )
    changes = load(folder=draft.read())
    assert "Posted Unrecovered IRM adjustment 2016-2017 to unrecovered_irm" in changes
    in_force = {each.identity for each in area_data(aylmer).order("EB-2018-0235").charges}
    assert {each.identity for each in site.standing("EB-2018-0235").run.result.charges} <= in_force
    assert load(folder=draft.read()) == []


def test_a_filing_cannot_be_moved_from_the_date_that_its_revision_has(area):
    draft = northfield().set('status = "filed"').change("filing", "2031-01-01", "2031-04-01")
    draft.files |= {f"filings/N-2/r1/{name}": data for name, data in northfield().files.items()}
    with pytest.raises(ReadError, match="Revision 1 was filed with 2031-01-01"):
        load(folder=draft.read())
