"""A package holds the inputs that its figures rest on, and no others."""

import io
import zipfile

import pytest

from apps.documents.package.archive import package_zip
from apps.folders.files import files_in_zip
from apps.folders.reader import read_folder
from apps.ratemaking.compute import compute
from apps.ratemaking.publishing import few_customers
from tests.support.areas import SAMPLE_FILINGS, northfield, sample
from tests.support.documents import subject

MARK = "7654321"


def with_row(draft, table, **cells):
    """Add a row, which is the table's last but for `cells`."""
    lines = draft.text(table).splitlines()
    row = dict(zip(lines[0].split(","), lines[-1].split(","), strict=True)) | cells
    return draft.add(table, ",".join(row.values()))


UNUSED = {
    "a later entry": lambda: northfield().add(
        "ledger.csv", f"costs,2031,2031-05,principal,{MARK},"
    ),
    "a later entry in its vintage": lambda: northfield().add(
        "ledger.csv", f"costs,2029,2031-05,principal,{MARK},"
    ),
    "a later variance": lambda: with_row(sample(), "variances.csv", month="2024-01", cost=MARK),
    "a later purchase": lambda: with_row(
        sample("EB-2017-0355"), "purchases.csv", month="2019-06", source=MARK
    ),
    "later throughput": lambda: with_row(
        sample("EB-2017-0355"), "throughput.csv", month="2019-06", throughput=MARK
    ),
    "another draft's class": lambda: northfield().add(
        "area.toml", "[classes.X]", f'name = "{MARK}"'
    ),
}
SAMPLES = {docket: lambda docket=docket: sample(docket) for docket in SAMPLE_FILINGS}


@pytest.mark.parametrize("name", [*UNUSED, *SAMPLES])
def test_what_no_figure_uses_is_left_out_and_the_rest_gives_the_same_figures(name):
    draft = (UNUSED | SAMPLES)[name]()
    content = package_zip(subject(draft), {}, {})
    package = zipfile.ZipFile(io.BytesIO(content))
    assert [each for each in package.namelist() if MARK.encode() in package.read(each)] == []
    again = compute(read_folder(files_in_zip("p.zip", content)).case(draft.docket))
    assert again.computed == draft.compute().computed


@pytest.mark.parametrize(
    ("draft", "few"),
    [(northfield(), [("Rate C", 2)]), (sample(), [("Rate 6", 1)]), (sample("EB-2018-0264"), [])],
    ids=["two", "one", "typical customers"],
)
def test_a_class_of_fewer_than_three_real_customers_is_named(draft, few):
    assert [(each.name, each.customers) for each in few_customers(draft.case())] == few
