"""The Excel model, recalculated by LibreOffice."""

import pytest

from tests.support.areas import SAMPLE_FILINGS, D, northfield, sample
from tests.support.documents import document, figures_in, saved, through_libreoffice, workbook

CLAIMS = """[earnings]
approved_roe = 9
net_income = { 2029 = 119000 }
equity = { 2029 = 1000000 }
[incremental_capital]
budget = 900000
threshold = 600000
projects = { Main = 400000 }"""


def no_cap():
    return northfield().change("filing", "2.5", "0.5")


# A workbook, the input to change in it, and the same change made in its folder.
CHANGES = {
    "inflation": (sample, "input/inflation", ("filing", "3.3", "4.85")),
    "price": (
        lambda: sample("EB-2017-0355"),
        "input/purchase/2018-01/3/price",
        ("purchases.csv", "0.159153", "0.231007"),
    ),
    "from-no-change": (no_cap, "input/inflation", ("filing", "0.5", "3.5")),
    "eligibility": (
        lambda: northfield().add("filing", CLAIMS),
        "input/earnings/2029/net_income",
        ("filing", "119000", "121000"),
    ),
}


def with_input(content, key, value):
    book = workbook(content)
    rows = (row for sheet in book if sheet.title.startswith("Inputs") for row in sheet.iter_rows())
    next(row for row in rows if row[3].value == key)[1].value = float(value)
    return saved(book)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    files = {
        f"{d}.xlsx": saved(workbook(document(sample(d), "model.xlsx"))) for d in SAMPLE_FILINGS
    }
    for name, (draft, key, edit) in CHANGES.items():
        files[f"{name}.xlsx"] = with_input(document(draft(), "model.xlsx"), key, edit[2])
    assert set(figures_in(files["price.xlsx"]).values()) == {None}
    return through_libreoffice(tmp_path_factory.mktemp("models"), files, "xlsx")


def assert_agrees(content, result):
    """Every figure to half a cent, and every published rate exactly."""
    wrong, figures = [], figures_in(content)
    for key in figures.keys() & result.figures.keys():
        is_rate = key.startswith(("rate/", "supply/")) or key.endswith("/rate")
        error = abs(D(f"{figures[key]:.12g}" if is_rate else figures[key]) - result[key])
        if error > (0 if is_rate else D("0.005")):
            wrong.append((key, figures[key], result[key]))
    assert wrong == []
    return figures


@pytest.mark.xdist_group("models")
@pytest.mark.parametrize("docket", SAMPLE_FILINGS)
def test_the_formulas_and_their_cached_values_both_give_the_engines_figures(recalculated, docket):
    result = sample(docket).compute()
    assert assert_agrees(recalculated[f"{docket}.xlsx"], result).keys() == result.computed.keys()
    assert_agrees(document(sample(docket), "model.xlsx"), result)


@pytest.mark.xdist_group("models")
@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_input_gives_what_the_engine_gives_for_that_change(recalculated, name):
    draft, _, edit = CHANGES[name]
    before, after = draft().compute(), draft().change(*edit).compute()
    figures = assert_agrees(recalculated[f"{name}.xlsx"], after)
    assert any(before[key] != after[key] for key in figures.keys() & after.figures.keys())
    assert {key for key in after.computed if key.startswith("rate/")} <= figures.keys()


def test_the_model_is_laid_out_for_an_analyst():
    book, result = workbook(document(sample(), "model.xlsx")), sample().compute()
    assert book.sheetnames[-1] == "Figures"
    assert sum(name[0].isdigit() for name in book.sheetnames) == len(result.schedules)
    [(sheet, cell)] = book.defined_names["inflation"].destinations
    assert (book[sheet][cell].value, book[sheet][cell].font.color.rgb) == (3.3, "FF0000FF")
    assert {"productivity", "stretch"} <= book.defined_names.keys()
    for sheet in book:
        assert sheet.freeze_panes
        assert sheet.print_title_rows
        typed = [
            cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, int | float)
        ]
        assert sheet.title.startswith("Inputs") or typed == []
