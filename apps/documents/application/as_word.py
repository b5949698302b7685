"""The application as a Word document that staff can go on editing."""

import io
from datetime import datetime, time
from typing import Any

from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Inches

from apps.documents.application import word
from apps.documents.application.outline import Chapter
from apps.documents.package.rate_schedules import Page
from apps.documents.parts import blocks
from apps.documents.parts.tables import Line, Table, Text
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import DASH

MARGIN = 0.8  # inches
TIGHT = 95  # digits across; the reader's font may be wider than ours, so leave it room


def application_docx(subject: Subject, chapters: list[Chapter]) -> bytes:
    return _Writer(subject).write(chapters)


class _Writer:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._area, self._filing = (
            subject,
            subject.case.data.area,
            subject.case.filing,
        )
        self._document = word.new_document()
        self._style_ids = {style.name: style.style_id for style in self._document.styles}
        self._width = 0.0
        self._layout: tuple[bool, str] | None = None

    def write(self, chapters: list[Chapter]) -> bytes:
        filing = self._filing
        self._section(landscape=False)
        self._cover()
        self._contents(chapters)
        for number, chapter in enumerate(chapters):
            books = [
                block.context for block in chapter.blocks if isinstance(block, blocks.RateBook)
            ]
            foot = "".join(
                f"Effective {long_date(b['effective'])}; {b['implementation']}. {b['order']}"
                for b in books
            )
            tables = (
                block.table for block in chapter.blocks if isinstance(block, blocks.TableBlock)
            )
            is_tight = chapter.new_page and any(table.least_width > TIGHT for table in tables)
            is_new = self._section(landscape=chapter.landscape or is_tight, foot=foot)
            heading = self._add(chapter.title, "Heading 1")
            heading.paragraph_format.page_break_before = chapter.new_page and not is_new
            word.bookmark(heading, f"_Toc{number:04}", number)
            for block in chapter.blocks:
                self._block(block)

        properties = self._document.core_properties
        properties.title = (
            f"{'Draft rate order' if filing.decision else 'Application'}, {filing.docket}"
        )
        properties.author, properties.comments = self._area.utility[:255], ""
        properties.created = properties.modified = datetime.combine(
            filing.filed or filing.effective, time()
        )
        content = io.BytesIO()
        self._document.save(content)
        return content.getvalue()

    def _add(self, text: str, style: str = "Normal") -> Any:
        paragraph = self._document.add_paragraph(text)
        paragraph._p.style = self._style_ids[style]  # python-docx would search for it each time
        return paragraph

    def _section(self, *, landscape: bool, foot: str = "") -> bool:
        """Start a section if the page's shape or its foot has to change."""
        if self._layout == (landscape, foot):
            return False
        section = self._document.add_section() if self._layout else self._document.sections[0]
        self._layout, (across, down) = (landscape, foot), (11, 8.5) if landscape else (8.5, 11)
        section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
        section.page_width, section.page_height = Inches(across), Inches(down)
        section.left_margin = section.right_margin = Inches(MARGIN)
        section.top_margin = section.bottom_margin = Inches(0.9)
        self._width = across - 2 * MARGIN
        head = f"{self._area.utility} – {self._area.name}\t{self._subject.mark}"
        for part, text in (
            (section.header, head),
            (section.footer, f"{foot or self._filing.docket}\tPage "),
        ):
            part.is_linked_to_previous = False
            line = part.paragraphs[0]
            line.paragraph_format.tab_stops.add_tab_stop(
                Inches(self._width), WD_TAB_ALIGNMENT.RIGHT
            )
            line.add_run(text)
        word.add_field(line, "PAGE")
        line.add_run(" of ")
        word.add_field(line, "NUMPAGES")
        return True

    def _cover(self) -> None:
        area, filing = self._area, self._filing
        self._add("").paragraph_format.space_before = Inches(1.5)
        if logo := self._subject.logo():
            self._block(blocks.Logo(logo, area.utility))
        self._add(f"{area.utility}\n{area.name}", "Lead")
        self._add(filing.title, "Title")
        what = "Draft rate order filed with" if filing.decision else "Application to"
        self._add(f"{what} the {area.regulator or 'regulator'}\n{filing.docket}")
        self._add(f"Rates effective {long_date(filing.effective)}")
        if filing.decision:
            lead = filing.applied and f"On the application of {long_date(filing.applied)}, decided"
            self._add(f"{lead or 'Decided'} {long_date(filing.decision)}")
        if filed := self._subject.filed:
            self._add(f"Filed {long_date(filed)}")
        self._add(area.disclaimer, "Note")

    def _contents(self, chapters: list[Chapter]) -> None:
        self._add("Contents", "Lead").paragraph_format.page_break_before = True
        for number, chapter in enumerate(chapters):
            line = self._add(f"{chapter.title}\t", "toc 1")
            stops = line.paragraph_format.tab_stops
            stops.add_tab_stop(Inches(self._width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
            word.add_field(line, f"PAGEREF _Toc{number:04} \\h")

    def _table(self, table: Table) -> None:
        word.add_table(self._document, table, int(self._width * 1440))
        self._add(" ".join(table.notes), "Note")

    def _picture(self, content: bytes, description: str, **size: Any) -> None:
        shape = self._document.add_picture(io.BytesIO(content), **size)
        shape._inline.docPr.set("descr", description)

    def _block(self, block: blocks.Block) -> None:
        match block:
            case blocks.Heading():
                self._add(block.text, "Heading 3" if block.rank == "minor" else "Heading 2")
            case blocks.Paragraph(style="signature"):
                self._add(f"{'_' * 48}\n{block.text}", "Signature")
            case blocks.Paragraph(number=int()):
                self._add(f"{block.number}.\t{block.text}", "Numbered")
            case blocks.Paragraph():
                self._add(block.text, block.style.capitalize() or "Normal")
            case blocks.Bullets(is_lettered=True):
                for index, item in enumerate(block.items):
                    self._add(f"({blocks.letters(index).lower()})\t{item}", "Lettered")
            case blocks.Bullets():
                for item in block.items:
                    self._add(item, "List Bullet")
            case blocks.TableBlock():
                if block.caption:
                    self._add(block.caption, "Caption")
                self._table(block.table)
            case blocks.Picture():
                self._picture(block.chart.image("png"), block.chart.description, width=Inches(6.5))
            case blocks.Logo():
                self._picture(block.content, block.description, height=Inches(0.55))
            case blocks.RateBook():
                for index, page in enumerate(block.context["pages"]):
                    self._add(page.title, "Heading 2").paragraph_format.page_break_before = (
                        index > 0
                    )
                    self._sheet(page)
            case blocks.Enclosure():
                self._add(
                    f"This appendix is the file {block.name}. The PDF of this application has its "
                    "pages."
                )

    def _sheet(self, page: Page) -> None:
        def passages(each: list[tuple[str, str]]) -> None:
            for heading, text in each:
                self._add(heading, "Heading 3")
                for paragraph in text.split("\n\n"):
                    self._add(paragraph)

        passages(page.before)
        headings = [season.dates for season in page.seasons] or ["Rate"]
        rows = []
        for name, lines in page.sections.items():
            rows.append(Line((Text(name, False), *[Text("", True)] * len(headings)), "heading"))
            for line in lines:
                label = Text("\N{EM SPACE}" * (1 + line.is_block) + line.text, False)
                cells = (Text(str(cell or DASH * bool(line.rates)), True) for cell in line.cells)
                rows.append(Line((label, *cells), "total" if line.is_total else ""))
        if rows:
            columns = Text("Charge", False), *(Text(heading, True) for heading in headings)
            notes = tuple(f"({number}) {note}" for number, note in enumerate(page.footnotes, 1))
            self._table(Table(page.title, columns, tuple(rows), notes, detail=False))
        passages(page.after)
