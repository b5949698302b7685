"""The Excel model, recalculated by LibreOffice."""

import re
from functools import partial

import pytest
from openpyxl.utils import get_column_letter, range_boundaries

from apps.documents.model.layout import lay_out
from tests.support.areas import SAMPLE_FILINGS, D, fernhollow, northfield, rhode_island, sample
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


def gas_as_debits():
    draft = sample("EB-2017-0355")
    return draft.write("area.toml", draft.text("area.toml").replace('"credit"', '"debit"'))


# A workbook, the input to change in it, and the same change made in its folder.
CHANGES = {
    "inflation": (sample, "input/inflation", ("filing", "3.3", "4.85")),
    "price": (
        lambda: sample("EB-2017-0355"),
        "input/purchase/2018-01/3/price",
        ("purchases.csv", "0.159153", "0.231007"),
    ),
    "price-in-debit-accounts": (
        gas_as_debits,
        "input/purchase/2018-01/3/price",
        ("purchases.csv", "0.159153", "0.231007"),
    ),
    "return": (rhode_island, "input/cost/return", ("filing", "8.18", "7.25")),
    "weight": (rhode_island, "input/cost/weight/SUBST/res", ("factors.csv", "948184", "500000")),
    "depreciation": (
        fernhollow,
        "input/cost/asset/mains/2025/cost",
        ("assets.csv", "30000000", "9500000"),
    ),
    "from-no-change": (no_cap, "input/inflation", ("filing", "0.5", "3.5")),
    "eligibility": (
        lambda: northfield().add("filing", CLAIMS),
        "input/earnings/2029/net_income",
        ("filing", "119000", "121000"),
    ),
}


MODELS = {docket: partial(sample, docket) for docket in SAMPLE_FILINGS}
MODELS |= {"rhode-island": rhode_island, "fernhollow": fernhollow}


def with_input(draft, key, value):
    book = workbook(document(draft, "model.xlsx"))
    sheet, row, column = lay_out(draft.case().data, draft.compute()).homes[key]
    book[sheet].cell(row + 1, column + 1).value = float(value)
    return saved(book)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    files = {
        f"{d}.xlsx": saved(workbook(document(draft(), "model.xlsx"))) for d, draft in MODELS.items()
    }
    for name, (draft, key, edit) in CHANGES.items():
        files[f"{name}.xlsx"] = with_input(draft(), key, edit[2])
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
@pytest.mark.parametrize("docket", MODELS)
def test_the_formulas_and_their_cached_values_both_give_the_engines_figures(recalculated, docket):
    result = MODELS[docket]().compute()
    assert assert_agrees(recalculated[f"{docket}.xlsx"], result).keys() == result.computed.keys()
    assert_agrees(document(MODELS[docket](), "model.xlsx"), result)


@pytest.mark.xdist_group("models")
@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_input_gives_what_the_engine_gives_for_that_change(recalculated, name):
    draft, _, edit = CHANGES[name]
    before, after = draft().compute(), draft().change(*edit).compute()
    figures = assert_agrees(recalculated[f"{name}.xlsx"], after)
    assert any(before[key] != after[key] for key in figures.keys() & after.figures.keys())
    assert {key for key in after.computed if key.startswith("rate/")} <= figures.keys()


REFERENCE = re.compile(r"(?:'([^']+)'!|(\w+)!)?\$?([A-Z]{1,2}\$?\d+(?::\$?[A-Z]{1,2}\$?\d+)?)")


def cells_read(book, sheet, formula):
    for quoted, bare, cells in REFERENCE.findall(formula):
        left, top, right, bottom = range_boundaries(cells)
        for column in range(left, right + 1):
            for row in range(top, bottom + 1):
                yield quoted or bare or sheet, f"{get_column_letter(column)}{row}"
    for word in re.findall(r"\b[a-z]\w+", re.sub(r"'[^']+'!", "", formula)):
        [(on, cell)] = book.defined_names[word].destinations
        yield on, cell.replace("$", "")


@pytest.mark.parametrize("docket", MODELS)
def test_the_model_can_be_audited_from_its_first_sheet_to_its_last(docket):
    book = workbook(document(MODELS[docket](), "model.xlsx"))
    names = book.sheetnames
    assert (names[0], names[-1]) == ("Contents", "Figures")
    assert len(names) <= 20
    assert max(map(len, names)) < 31
    links = {c.hyperlink.location for row in book["Contents"] for c in row if c.hyperlink}
    assert {link.rpartition("!")[0].strip("'") for link in links} == set(names[1:])

    typed, read = set(), set()
    for sheet in book:
        assert sheet.freeze_panes
        assert sheet.print_title_rows
        for cell in (cell for row in sheet for cell in row):
            if cell.data_type == "f":
                own = set(cells_read(book, sheet.title, cell.value))
                assert len(cell.value) <= 200
                assert all(names.index(on) <= names.index(sheet.title) for on, _ in own)
                read |= own
            elif isinstance(cell.value, int | float):
                typed.add((sheet.title, cell.coordinate))
            elif cell.value and sheet.title != "Figures" and cell.value.endswith("."):
                assert not re.search(r"\$\d|\d\.\d|\d basis", cell.value)
    assert all(on.startswith("Inputs") for on, _ in typed)
    assert typed - read == set()


def test_settings_keep_their_defined_names_and_monthly_inputs_are_grids():
    book = workbook(document(sample(), "model.xlsx"))
    [(sheet, cell)] = book.defined_names["inflation"].destinations
    assert (book[sheet][cell].value, book[sheet][cell].font.color.rgb) == (3.3, "FF0000FF")
    assert {"productivity", "stretch"} <= book.defined_names.keys()
    gas = workbook(document(sample("EB-2017-0355"), "model.xlsx"))["Inputs - gas"]
    rows = [row[1:4] for row in gas.iter_rows(values_only=True) if row[0] == "January 2018"]
    assert (rows[0], rows[1][:2]) == ((38.95, 8145577, 4066342), (84932, 0.3012))
