"""Each sample's whole package, and what staff can add to it."""

import hashlib
import io
import json
import re
import zipfile

import pikepdf
import pypdf
import pytest
from PIL import Image

from apps.documents.catalogue import catalogue, render
from apps.documents.package.redline import redline_html, revision_redline_html
from apps.documents.parts.pdf import to_pdf
from apps.ratemaking.graph.display import padded, rounded
from apps.tables.errors import ReadError
from tests.support import site
from tests.support.areas import SAMPLE_FILINGS, D, found, northfield, sample
from tests.support.documents import document, subject, through_libreoffice, workbook


def text_of(content):
    return " ".join(site.pdf_pages(content))


def missing_from(content, numbers):
    """Reading a page is slow, so it stops at the one that has the last of them."""
    for page in pypdf.PdfReader(io.BytesIO(content)).pages:
        text = page.extract_text()
        if not (numbers := [number for number in numbers if number not in text]):
            break
    return numbers


@pytest.mark.parametrize("docket", SAMPLE_FILINGS)
def test_a_samples_package_agrees_with_its_figures_and_can_be_computed_again(docket, tmp_path):
    about = subject(sample(docket))
    documents, result = render(about), about.result
    word = through_libreoffice(tmp_path, {"a.docx": documents["application.docx"]}, "pdf")["a.docx"]

    charges = [entry.charge for entry in result.books[0].sheets[0].entries]
    rates = [f"{abs(padded(c.rate, c.unit))}" for c in charges if c.unit == "c/m3"]
    impact = f"{abs(rounded(result[result.impact.change], 2)):,}"
    assert len(rates) > 3
    assert missing_from(word, rates) == []
    for content in (documents["application.pdf"], documents["rate-schedules.pdf"]):
        text = text_of(content)
        assert [rate for rate in rates if rate not in text] == []
    assert rates[0] in text_of(documents["redline.pdf"])
    [notice] = site.pdf_pages(documents["customer-notice.pdf"])
    assert impact in notice

    pages = site.pdf_pages(documents["application.pdf"])
    whole = " ".join(pages)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert docket in page
    changes = (value for key, value in result.computed.items() if key.endswith("/total/change"))
    assert [each for each in changes if f"{abs(rounded(each, 2)):,}" not in whole] == []
    assert "[[" not in whole
    assert "not available" not in whole

    with zipfile.ZipFile(io.BytesIO(documents["package.zip"])) as package:
        listed = dict(
            line.split("  ")[::-1] for line in package.read("manifest.sha256").decode().splitlines()
        )
        assert listed == {
            name: hashlib.sha256(package.read(name)).hexdigest() for name in package.namelist()[:-1]
        }
        assert package.read("model.xlsx") == documents["model.xlsx"]
    (tmp_path / "package.zip").write_bytes(documents["package.zip"])
    again = json.loads(site.command("compute", tmp_path / "package.zip", docket, "--json"))
    assert {key: D(value) for key, value in again["figures"].items()} == result.computed


def png():
    content = io.BytesIO()
    Image.new("RGB", (300, 80), "navy").save(content, "PNG")
    return content.getvalue()


def audited():
    draft = northfield().add(
        "filing", "[[attachments]]", 'title = "Audit"', 'file = "uploads/audit.pdf"'
    )
    report = '<html lang="en"><p>No exceptions.</p><p style="break-before: page">Second sheet.</p>'
    draft.files |= {"uploads/audit.pdf": to_pdf(report), "uploads/logo.png": png()}
    return draft.change(
        "area.toml",
        "energy_content",
        'logo.file = "uploads/logo.png"\ncontact = "555-0100"\nenergy_content',
    )


@pytest.fixture(scope="module")
def application():
    text = (
        "Delivery will [[bill/annual/R/distribution/change|direction]] by "
        "[[rate_change/R/delivery_1]]."
    )
    draft = audited().add("filing", "[narrative.background]", f'text = "{text}"')
    return document(draft, "application.pdf", "draft")


@pytest.mark.xdist_group("application")
def test_contents_and_bookmarks_lead_to_their_pages(application):
    pages, reader = site.pdf_pages(application), pypdf.PdfReader(io.BytesIO(application))
    chapters = [item for item in reader.outline if not isinstance(item, list)][2:]
    assert len(chapters) > 10
    for chapter in chapters:
        index = reader.get_destination_page_number(chapter)
        assert chapter.title in pages[index]
        assert re.search(rf"{re.escape(chapter.title)}[ .]+{index + 1}\b", pages[1])
    links = [
        reader.named_destinations[link.get_object()["/Dest"]] for link in reader.pages[1]["/Annots"]
    ]
    assert {reader.get_destination_page_number(link) for link in links} == set(
        map(reader.get_destination_page_number, chapters)
    )


@pytest.mark.xdist_group("application")
def test_the_application_is_letter_sized_marked_as_a_draft_and_tagged_throughout(application):
    assert all("DRAFT" in page for page in site.pdf_pages(application))
    with pikepdf.open(io.BytesIO(application)) as pdf:
        assert {tuple(sorted(page.mediabox)[2:]) for page in pdf.pages} == {(612, 792)}
        numbers = pdf.Root.StructTreeRoot.ParentTree.Nums
        for page in pdf.pages[:-2]:  # the attachment's two pages are as their author left them
            owners = numbers[page.StructParents * 2 + 1]
            assert {owner.Pg.objgen for owner in owners} == {page.objgen}


@pytest.mark.xdist_group("application")
def test_staffs_words_quote_figures_and_their_attachment_is_bound_in(application):
    pages = site.pdf_pages(application)
    assert re.search(r"Background \d+\. Delivery will increase by 0.7692 ¢/m³.", " ".join(pages))
    assert "No exceptions." in pages[-2]
    assert f"Page {len(pages)} of" in pages[-1]


def test_the_notice_has_the_logo_and_contact_and_stays_on_one_page_however_many_rates_change():
    draft = audited().change(
        "filing", 'subtotals = { distribution = ["delivery"], other = ["rider", "supply"] }', ""
    )
    rows = (
        f"N-2,R,r{n},,A rider with quite a long name {n},rider,month,,,,1,,,$/month,,2031-12-31,"
        for n in range(30)
    )
    content = document(draft.add("charges.csv", *rows), "customer-notice.pdf")
    [page] = pypdf.PdfReader(io.BytesIO(content)).pages
    assert "555-0100" in page.extract_text()
    assert len(page.images) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[price_cap/percnt]]", 'Did you mean "price_cap/percent"'),
        ("[[docket", "does not close"),
        ("[[docket|upper]]", "form"),
    ],
)
def test_an_unknown_placeholder_is_an_error(text, message):
    result = northfield().add("filing", "[narrative.summary]", f'text = "{text}"').compute()
    assert [error.code for error in result.errors] == ["placeholder"]
    assert message in result.errors[0].message


def test_a_term_quotes_the_rates_of_whichever_book_it_is_in():
    draft = northfield().change("terms.csv", "Anyone on the mains.", "Pay [[rate/S/fixed]].")
    result = draft.compute()
    texts = [book.sheets[0].terms[0].text for book in (result.current_book, result.books[0])]
    assert texts == ["Pay $30.00 per month.", "Pay $30.60 per month."]
    assert found(draft.change("terms.csv", "S/fixed", "R/old_refund").compute(), "placeholder")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("uploads/audit.pdf", b"hello", "not a PDF"),
        ("uploads/audit.pdf", b"%PDF-1.7 no", "damaged"),
        ("uploads/logo.png", b"<svg/>", "PNG or JPEG"),
    ],
)
def test_an_upload_that_cannot_be_used_is_refused(name, content, message):
    draft = audited()
    draft.files[name] = content
    with pytest.raises(ReadError, match=f"{name}: .*{message}"):
        draft.read()


def test_the_redline_marks_rates_and_terms_against_the_current_schedules():
    draft = northfield().add(
        "terms.csv", "N-2,R,eligibility,Who qualifies,before,Any home on the mains."
    )
    html = redline_html(subject(draft))
    assert "<del>20.0000 ¢ per m³</del> <ins>20.7692 ¢ per m³</ins>" in html
    assert "<del>Anyone </del> <ins>Any home </ins>on the mains." in html
    assert "<del>(0.5000) ¢ per m³</del>" in html
    assert "not repeated here: Schedule A" in html


def test_a_revision_is_marked_against_the_one_before():
    first, second = subject(northfield()), subject(northfield().change("filing", "2.5", "3.5"))
    assert "<del>20.7692 ¢ per m³</del> <ins>21.1538 ¢ per m³</ins>" in revision_redline_html(
        second, first
    )
    assert "No rate or term differs" in revision_redline_html(first, first)


def test_users_text_stays_text_in_every_output():
    hostile = "=1+1 <img src=x.png> {{ x }} & [[y]]"
    draft = (
        northfield()
        .change("filing", "Cost recovery", hostile)
        .change("filing", "2031 rate adjustment", hostile)
    )
    draft.change("area.toml", "Residential", hostile).change(
        "area.toml", "Cost Deferral Account", hostile
    )
    draft.change("area.toml", "Northfield Gas Ltd.", hostile).change(
        "charges.csv", "Expansion levy", hostile
    )
    documents = render(subject(draft))
    for name, content in documents.items():
        if name.endswith(".pdf"):
            assert hostile in text_of(content), name
            assert "not available" not in text_of(content)
    cells = [cell for sheet in workbook(documents["model.xlsx"]) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if "1+1" in str(cell.value)} == {"s"}
    with zipfile.ZipFile(io.BytesIO(documents["application.docx"])) as word:
        assert b"=1+1 &lt;img src=x.png&gt; {{ x }} &amp; [[y]]" in word.read("word/document.xml")
    with zipfile.ZipFile(io.BytesIO(documents["package.zip"])) as package:
        assert b",'=1+1 <img" in package.read("area/charges.csv")


def test_the_consolidated_tariff_is_of_its_date(tmp_path):
    site.command(
        "tariff", sample().save(tmp_path / "f"), "--on", "2019-11-15", "--out", tmp_path / "t.pdf"
    )
    text = text_of((tmp_path / "t.pdf").read_bytes())
    assert all(
        each in text
        for each in ("In force from October 1, 2019", "EB-2018-0331 (final", "(1.7172)")
    )


@pytest.mark.parametrize("name", ["rate-schedules.pdf", "rate-schedules-2017-04-01.pdf"])
def test_a_book_bound_from_its_appendix_is_the_book_laid_out_by_itself(name):
    def read(content):
        reader = pypdf.PdfReader(io.BytesIO(content))
        _, sheets = reader.outline
        links = (link.get_object()["/Dest"] for link in reader.pages[0]["/Annots"])
        return (
            [sorted(page.split()) for page in site.pdf_pages(content)],
            [(each.title, reader.get_destination_page_number(each)) for each in sheets],
            {k: reader.get_destination_page_number(reader.named_destinations[k]) for k in links},
        )

    about = subject(sample("EB-2018-0235"), "draft")
    [item] = (each for each in catalogue(about) if each.name == name)
    assert item.needs
    assert read(render(about, name)[name]) == read(to_pdf(item.source()))
