import pytest

from apps.documents.parts.pdf import to_pdf
from tests.support.areas import northfield, sample
from tests.support.documents import document
from tests.support.site import pdf_pages


def render(draft, name, stage="filed"):
    return pdf_pages(document(draft, name, stage))


@pytest.fixture(scope="module")
def book():
    return render(sample(), "rate-schedules.pdf")


def page(book, title):
    return next(text for text in book[1:] if f"of {len(book)} {title}" in text)


def test_bill_32_is_inside_the_fixed_charge_with_its_footnote(book):
    text = page(book, "Rate 1 –")
    assert "$20.50 per month" in text
    assert "Includes $1.00 per month: Natural gas expansion charge (Bill 32)" in text


def test_seasons_stand_side_by_side_with_blocks_in_words(book):
    text = page(book, "Rate 2 –")
    assert "April 1 to October 31 November 1 to March 31" in text
    assert "First 1,000 m³ per month 17.8774 ¢ per m³ 22.5341 ¢ per m³" in text
    assert "Next 24,000 m³ per month 9.2503" in text
    assert "All over 25,000 m³ per month 7.3155" in text


def test_riders_have_their_end_dates_and_lapsed_ones_are_gone(book):
    text = page(book, "Rate 1 –")
    assert "PGTVA recovery – ends December 31, 2023 0.4355" in text
    assert "SICDA" not in text


def test_a_negotiated_charge_shows_its_band_and_not_the_class_average(book):
    text = page(book, "Rate 5 –")
    assert "6.4458 to 9.9868" in text
    assert "8.2163" not in text


def test_schedule_a_has_its_credit_in_parentheses_its_dockets_and_its_total(book):
    text = page(book, "Schedule A")
    assert "GPRA recovery rate – EB-2022-0173 (4.3605)" in text
    assert "System gas fee – EB-2018-0336" in text
    assert "Total gas supply charge 26.6093" in text


def test_service_charges_and_terms_are_printed(book):
    assert "Reconnection $85.00" in page(book, "Miscellaneous")
    assert "at least 113,000 m³ a year" in page(book, "Rate 3 –")


def test_every_page_has_the_effective_date_implementation_date_and_docket():
    pages = render(northfield().set("implemented = 2031-03-01"), "rate-schedules.pdf", "draft")
    footer = "Effective: January 1, 2031 Implementation: bills dated March 1, 2031 or later N-2"
    assert all(footer in text and "DRAFT" in text for text in pages)
    assert "from March 1, 2031 to February 29, 2032" in pages[1]


@pytest.mark.parametrize(("inflation", "direction"), [("3.3", "decrease"), ("6.3", "increase")])
def test_the_notices_amount_and_direction_come_from_the_figures(inflation, direction):
    draft = sample().change("filing", "3.3", inflation)
    change = abs(draft.compute()["bill/annual/1.residential/total/change"])
    [text] = render(draft, "customer-notice.pdf")
    assert f"{direction} by ${change:.2f} a year" in text
    assert f"about ${change / 12:.2f} a month" in text


def test_users_text_stays_text():
    hostile = "<img src=x.png>{{ 7|add:7 }}"
    draft = northfield().change("charges.csv", "Expansion levy", hostile)
    draft.change("terms.csv", "Anyone on the mains.", hostile).change(
        "area.toml", "Residential", hostile
    )
    assert render(draft, "rate-schedules.pdf")[1].count(hostile) == 3


def test_rendering_reads_nothing_but_the_products_own_files(tmp_path):
    (tmp_path / "x.css").write_text("p { color: red }")
    for url in ((tmp_path / "x.css").as_uri(), "../manage.py"):
        with pytest.raises(ValueError, match=r"own files|Error fetching"):
            to_pdf(f'<link rel="stylesheet" href="{url}"><p>x</p>')
