"""What is published of an attachment is what a viewer shows of it."""

import hashlib
import io
import zipfile

import docx
import pikepdf
import pypdfium2
import pytest
from pikepdf import Dictionary, Name
from PIL import Image, ImageChops

from apps.documents import attachments
from apps.documents.catalogue import render
from apps.documents.parts.logo import as_png
from apps.folders.files import files_in_zip
from apps.folders.reader import read_folder
from tests.support import site
from tests.support.areas import northfield
from tests.support.documents import subject
from tests.support.pdfs import annotated, everything_in, form, layered, page_of, saved, words


def picture(content):
    pdf = pypdfium2.PdfDocument(content)
    pdf.init_forms()
    if pdf.formenv:
        pypdfium2.raw.FPDF_RemoveFormFieldHighlight(pdf.formenv)
    return pdf[0].render(scale=1).to_pil().convert("L")


def assert_looks_the_same(source, shown):
    before, after = picture(source), picture(shown)
    assert before.size == after.size
    assert sum(ImageChops.difference(before, after).histogram()[128:]) < 40


def test_a_plain_pdf_keeps_its_text_and_its_looks():
    source = saved(page_of("1 g -50 -50 900 900 re f 0 g", words("Audited")))
    shown = attachments.as_shown(source)
    assert (site.pdf_pages(shown), b"/Image" in everything_in(shown)) == (["Audited"], False)
    assert_looks_the_same(source, shown)


def test_nothing_is_left_of_a_deleted_page_or_of_who_made_the_file():
    pdf = page_of("/Pattern cs /Kept scn 0 0 50 50 re f 0 g", words("Shown"))

    def tile(drawing):
        cell = {"PatternType": 1, "PaintType": 1, "TilingType": 1, "XStep": 9, "YStep": 9}
        return pdf.make_stream(drawing, BBox=[0, 0, 9, 9], Resources=Dictionary(), **cell)

    shared = pdf.make_indirect(pdf.pages[0].Resources)
    shared.Pattern = Dictionary(Kept=tile(b"0 0 5 5 re f"), Gone=tile(words("Secret").encode()))
    shared.Properties = Dictionary(Said=Dictionary(ActualText="Secret"))
    shared.Font.Helv = pdf.make_indirect(shared.Font.Helv)
    shared.Font.Helv.Metadata = pdf.make_stream(b"Secret")
    second = pdf.add_blank_page()
    pdf.pages[0].Resources = second.Resources = shared
    second.Contents = pdf.make_stream(words("Secret").encode())
    with pdf.open_outline() as outline:
        outline.root.append(pikepdf.OutlineItem("Secret", 1))
    pdf.docinfo.Author, pdf.pages[0].Thumb = "Secret", pdf.make_stream(b"Secret")
    del pdf.pages[1]

    shown = attachments.as_shown(source := saved(pdf))
    assert (b"Secret" in everything_in(source), b"Secret" in everything_in(shown)) == (True, False)
    assert_looks_the_same(source, shown)


@pytest.mark.parametrize("stale", [False, True])
def test_a_form_that_leaves_its_values_to_the_viewer_keeps_them(stale):
    source = saved(form("Révisé 41,250.00", stale=stale))
    shown = attachments.as_shown(source)
    assert "Révisé 41,250.00" in site.pdf_pages(shown)[0]
    assert b"Secret" not in everything_in(shown)
    assert b"/Image" not in everything_in(shown)
    assert_looks_the_same(source, shown)


@pytest.mark.filterwarnings("ignore:This document has 1 form widget")
def test_a_field_is_kept_though_the_file_has_lost_its_form():
    pdf = form("", stale=True)
    pdf.pages[0].Annots[0].AP.N.write(words("Signed", 9).encode())
    pdf.pages[0].Annots[0].AP.N.BBox = [0, 0, 300, 24]
    del pdf.Root.AcroForm
    shown = attachments.as_shown(saved(pdf))
    assert site.pdf_pages(shown) == ["Shown Signed"]
    assert picture(shown).crop((100, 468, 400, 492)).getextrema()[0] < 50


@pytest.mark.parametrize("way", ["off", "base", "usage", "rule", "expression", "object", "nested"])
def test_a_hidden_layer_is_left_out_of_the_file(way):
    shown = attachments.as_shown(source := saved(layered(way)))
    assert site.pdf_pages(shown) == ["Shown Layered"]
    assert b"Secret" not in everything_in(shown)
    assert b"/Image" not in everything_in(shown)
    assert_looks_the_same(source, shown)


@pytest.mark.parametrize("box", ["/CropBox", "/MediaBox"])
@pytest.mark.parametrize("rotation", [0, 90])
def test_what_is_cropped_is_left_out_of_the_file(box, rotation):
    pdf = page_of(words("Shown in full"), words("Secret", 100))
    pdf.pages[0][box], pdf.pages[0].Rotate = [20, 400, 500, 792], rotation
    shown = attachments.as_shown(source := saved(pdf))
    assert site.pdf_pages(shown) == ["Shown in full"]
    assert b"Secret" not in everything_in(shown)
    assert_looks_the_same(source, shown)
    assert_looks_the_same(source, attachments.as_shown(shown))


def test_a_cropped_drawing_is_left_out_too():
    pdf = page_of(words("Shown"), "123 45 67 89 re f")
    pdf.pages[0].CropBox = [0, 400, 612, 792]
    assert b"123 45" not in everything_in(attachments.as_shown(saved(pdf)))


def test_markup_is_drawn_as_on_the_screen_and_its_notes_are_dropped():
    pdf = annotated(Subtype=Name.Square, IC=[0, 0, 0], Contents="Secret note")
    hidden = Dictionary(Subtype=Name.FreeText, F=2, Rect=[0, 0, 9, 9], Contents="Secret")
    pdf.pages[0].Annots.append(pdf.make_indirect(hidden))
    pdf.attachments["working.txt"] = b"Secret"
    shown = attachments.as_shown(source := saved(pdf))
    assert picture(shown).getpixel((150, 792 - 310)) == 0
    assert b"Secret" not in everything_in(shown)
    assert_looks_the_same(source, shown)


def test_a_pdf_that_only_restricts_editing_is_taken():
    source = saved(form("41,250.00"), encryption=pikepdf.Encryption(owner="owner", user=""))
    assert "41,250.00" in site.pdf_pages(attachments.as_shown(source))[0]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: annotated(Subtype=Name.Redact), "Page 1 has text marked for redaction"),
        (lambda: annotated(Subtype=Name.FreeText), r"Page 1 has a comment \(FreeText\)"),
        (lambda: form("\U00013000\U00013001"), "“amount” on page 1 cannot be drawn"),
    ],
)
def test_what_cannot_be_shown_faithfully_is_refused(make, reason):
    with pytest.raises(ValueError, match=reason):
        attachments.as_shown(saved(make()))


def test_the_application_and_the_package_hold_only_what_is_shown():
    pdf = layered("off")
    pdf.pages[0].TrimBox = [0, 0, 100, 100]
    draft = northfield().add(
        "filing", "[[attachments]]", 'title = "Audit"', 'file = "uploads/a.pdf"'
    )
    draft.files["uploads/a.pdf"] = saved(pdf)
    made = render(subject(draft))
    assert "Shown Layered" in site.pdf_pages(made["application.pdf"])[-1]
    package = zipfile.ZipFile(io.BytesIO(made["package.zip"]))
    [upload] = (name for name in package.namelist() if name.endswith("/a.pdf"))
    assert package.read(upload) == made["attachment-1.pdf"]
    [again] = read_folder(files_in_zip("p.zip", made["package.zip"])).data.filings
    assert again.attachments[0].file.sha256 == hashlib.sha256(made["attachment-1.pdf"]).hexdigest()
    assert not any(
        b"Secret" in everything_in(made[n]) for n in ("application.pdf", "attachment-1.pdf")
    )

    bound = pikepdf.open(io.BytesIO(made["application.pdf"]))
    pages = {page.objgen for page in bound.pages}
    named = [
        each.Pg.objgen for each in bound.objects if isinstance(each, Dictionary) and "/Pg" in each
    ]
    assert len(named) > 1000
    assert set(named) <= pages


def jpeg(mode="RGB", without_header=False, **options):
    content = io.BytesIO()
    Image.new("RGB", (60, 20), "red").convert(mode).save(content, "JPEG", **options)
    content = content.getvalue()
    return content[:2] + content[20:] if without_header else content


@pytest.mark.parametrize(
    "content",
    [jpeg("CMYK"), jpeg(without_header=True), jpeg()[:13] + b"\1\0\0\0\0" + jpeg()[18:]],
    ids=["CMYK", "no JFIF header", "0 dpi"],
)
def test_any_logo_that_is_accepted_goes_into_word(content):
    draft = northfield().change(
        "area.toml", "energy_content", 'logo.file = "uploads/logo.jpg"\nenergy_content'
    )
    draft.files["uploads/logo.jpg"] = content
    logo = subject(draft).logo()
    shape = docx.Document().add_picture(io.BytesIO(logo), height=100_000)
    assert shape.width == 300_000
    assert Image.open(io.BytesIO(logo)).getpixel((9, 9)) == pytest.approx((255, 0, 0), abs=2)


def test_a_logo_is_turned_as_its_camera_says():
    exif = Image.Exif()
    exif[0x0112] = 6
    assert Image.open(io.BytesIO(as_png(jpeg(exif=exif)))).size == (20, 60)
