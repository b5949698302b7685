import shutil

import pytest

from apps.folders.files import as_bytes
from apps.folders.reader import open_folder, read_folder
from apps.folders.writer import write_area
from apps.tables.errors import ReadError
from tests.support.areas import northfield, sample


@pytest.mark.parametrize("draft", [northfield(), sample(), sample("EB-2018-0264")])
def test_what_is_written_reads_back_the_same_to_the_digit(draft):
    data = draft.read().data
    texts = write_area(data)
    again = read_folder(as_bytes(texts)).data
    assert again == data
    assert write_area(again) == texts


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (
            ("charges.csv", "20.0000,,,c/m3", "20.0000,,,c/litre"),
            r'charges.csv, row 3, column 14 \(unit\): Unknown unit "c/litre"',
        ),
        (
            ("charges.csv", "20.00,", "twenty,"),
            r'charges.csv, row 2, column 11 \(rate\): "twenty" is not a number',
        ),
        (("charges.csv", "20.00,,,$/month", "20.00,,,c/m3"), r"row 2, column 14 .* is in \$/month"),
        (
            ("charges.csv", "N-1,R S,", "N-1,R X,"),
            r'row 12, column 2 \(classes\): Unknown class "X"',
        ),
        (
            ("charges.csv", "N-1,R,fixed", "N-7,R,fixed"),
            r"row 2, column 1 \(order\): Unknown order",
        ),
        (
            ("charges.csv", "delivery,warm", "delivery,wram"),
            r'row 6, column 4 .*Did you mean "warm"',
        ),
        (("charges.csv", "delivery,warm", "delivery,cold"), "row 7, .* same thing as row 6"),
        (
            ("determinants.csv", "customers,1000", "customers,-1"),
            "determinants.csv, row 2, column 6",
        ),
        (("determinants.csv", "S,,warm,volume", "S,,,volume"), "row 7, column 4 .* name a season"),
        (("profiles.csv", "home,R,7,50\n", ""), "no volume for month 7"),
        (("ledger.csv", "costs", "cost"), 'ledger.csv, row 2, column 1 .*Did you mean "costs"'),
        (
            ("filing", '"y2029"', '"y2028"'),
            r'N-2.toml, row 3, column 1 \(determinants\): Unknown determinant set "y2028"',
        ),
        (("filing", "inflation", "inflaton"), r'row 6, column 1 .*Did you mean "inflation"'),
        (
            ("filing", "2.5", '"high"'),
            r'row 6, column 1 \(price_cap.inflation\): "high" is not a number',
        ),
        (("filing", "2.5", "nan"), "row 6, column 1 .* not a number"),
        (("filing", "2.5", "2,5"), "row 6, column 14"),
        (("filing", "R = { hold", "R = { holds"), r'row 11, column 7 .*Did you mean "hold"'),
        (
            ("filing", 'source = "account"', 'source = "acount"'),
            r'row 17, column 1 .*Did you mean "account"',
        ),
        (("filing", 'allocate_by = "volume"\n', ""), "row 15, column 9 .* allocated"),
        (("filing", "effective = 2031-01-01\n", ""), "effective is missing"),
        (("area.toml", "format = 1", "format = 2"), "reads format 1"),
        (("area.toml", '"10-31"', '"10-32"'), "area.toml, row 12, column 38 .* not a day"),
        (("area.toml", '"Northfield"', "“Northfield”"), "row 4, column 8: Curly"),
    ],
)
def test_a_broken_folder_is_refused_with_file_row_and_column(edit, message):
    with pytest.raises(ReadError, match=message):
        northfield().change(*edit).read()


def test_faults_in_several_files_are_reported_together():
    draft = northfield().change("ledger.csv", "10000.00", "x").change("filing", "stretch", "strech")
    with pytest.raises(ReadError) as error:
        draft.read()
    assert [fault.place.file for fault in error.value.faults] == ["ledger.csv", "filings/N-2.toml"]


def test_a_misnamed_table_is_not_taken_for_an_absent_one_but_other_files_are_ignored():
    draft = northfield().write("notes.csv", "anything")
    assert draft.read().data == northfield().read().data
    with pytest.raises(ReadError, match=r"ledgers.csv: .*Save it as ledger.csv"):
        draft.write("ledgers.csv", draft.text("ledger.csv")).remove("ledger.csv").read()


def test_a_zip_of_the_folder_is_the_same_thing(tmp_path):
    folder = northfield().save(tmp_path / "north")
    wrapped = shutil.make_archive(tmp_path / "wrapped", "zip", tmp_path, "north")
    for path in (tmp_path / wrapped, northfield().save(tmp_path / "flat.zip")):
        assert open_folder(path).data == open_folder(folder).data


def test_a_filing_is_computed_from_its_latest_frozen_revision():
    draft = northfield()
    for number, inflation in ((1, "1.5"), (2, "4.5")):
        for name, data in northfield().change("filing", "2.5", inflation).files.items():
            draft.files[f"filings/N-2/r{number}/{name}"] = data
    assert draft.set('status = "filed"').compute()["price_cap/percent"] == 4


def test_a_case_holds_no_other_filing_and_no_unused_table():
    texts = write_area(sample().case().data)
    assert "EB-2018-0235" not in "".join([*texts, *texts.values()])
    assert "purchases.csv" not in texts
