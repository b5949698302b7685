"""Where lines and pages end, and what one document leaves behind for the next."""

import gc
import io
import resource
import tempfile
import weakref

import pypdf
import pytest

from apps.documents.application.as_pdf import appendix_html
from apps.documents.application.outline import Chapter
from apps.documents.parts import pdf
from apps.documents.parts.blocks import Bullets, Paragraph, TableBlock
from apps.documents.parts.collector import collecting_afterwards
from apps.documents.parts.stack import with_stack_room
from apps.documents.parts.tables import plain_table
from apps.documents.parts.unbroken import unbroken
from tests.support.site import pdf_pages


def table(caption, rows):
    return TableBlock(plain_table("", ("Month", "Cost"), [("May", "1.00")] * rows), caption)


def pages_of(*blocks):
    return pdf_pages(pdf.to_pdf(appendix_html(Chapter("Model", list(blocks)))))


def test_a_table_is_named_on_the_pages_that_it_runs_on_to_and_no_others():
    pages = pages_of(table("Table 1", 120), table("Table 2", 2), *[Paragraph("Words")] * 40)
    assert ["Table 1, continued" in page for page in pages] == [False, True, True, False]
    assert "Table 2, continued" not in " ".join(pages)


@pytest.mark.parametrize(("rows", "expected"), [(12, [3, 1]), (22, [2, 2]), (26, [1, 1, 1, 1])])
def test_short_tables_share_a_page_where_they_fit(rows, expected):
    pages = pages_of(*[table("Table", rows)] * 4)
    assert [page.count("Table") for page in pages] == expected


def test_a_rate_stays_on_one_line_with_its_unit():
    html = '<html lang="en"><p style="width: 24mm">It is now 0.0019 $/m³ for Apr–Oct'
    [page] = pypdf.PdfReader(io.BytesIO(pdf.to_pdf(html))).pages
    assert "\n0.0019 $/m³" in page.extract_text()
    kept = '<title>In $/m³</title><p title="In $/m³"><td>¢/m³</td>'
    assert unbroken(kept) == kept
    assert unbroken("<th>Price ($/GJ)") == '<th>Price <span class="unbroken">($/GJ)</span>'


def test_documents_share_fonts_without_affecting_each_other(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    pdf.release_fonts()
    html = '<html lang="en"><p>One'
    first = pdf.to_pdf(html)
    pdf.to_pdf('<html lang="en"><style>@page { size: A5 } p { color: red }</style><p><b>Two')
    assert pdf.to_pdf(html) == first
    assert len(list(tmp_path.iterdir())) == 1
    pdf.release_fonts()
    assert list(tmp_path.iterdir()) == []


def test_garbage_is_collected_when_the_outermost_work_ends_even_by_failing():
    class Loop:
        def __init__(self):
            self.me = self

    def work():
        with collecting_afterwards():
            with collecting_afterwards():
                made.append(weakref.ref(Loop()))
            assert made[0]()
            raise KeyError

    made = []
    with pytest.raises(KeyError):
        work()
    assert gc.isenabled()
    assert not made[0]()


def test_no_depth_of_calls_asks_the_system_for_memory_on_each_call():
    def descend(depth):
        if depth:
            for _ in range(2000):
                descend(0)
            descend(depth - 1)

    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    with_stack_room(lambda: descend(600))
    assert resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before < 2000


def test_the_lean_default_styles_draw_the_same_page_and_give_a_cell_no_marker(monkeypatch):
    blocks = [table("Table 1", 3), Bullets(("One",)), Bullets(("Two",), is_lettered=True)]
    html = appendix_html(Chapter("Model", blocks))
    lean = pdf.to_pdf(html)  # which finds Pango, for the imports
    import weasyprint.css

    from apps.documents.parts import defaults

    page = defaults.LeanHTML(string=html)
    style_of = weasyprint.css.get_all_computed_styles(page)
    assert {e.tag for e in page.etree_element.iter() if style_of(e, "marker") is not None} == {"li"}
    monkeypatch.setattr(defaults, "LeanHTML", weasyprint.HTML)
    assert pdf.to_pdf(html) == lean
