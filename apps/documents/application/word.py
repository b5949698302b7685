"""What python-docx leaves to its caller: styles, fields and fast tables."""

from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt, RGBColor

from apps.documents.parts.tables import Table, Text

NAVY = RGBColor(0x14, 0x35, 0x4D)

# Size, bold, and the space before and after, in points.
_STYLES = {
    "Normal": (10.5, False, 0, 6),
    "Title": (26, True, 24, 18),
    "Heading 1": (15, True, 18, 6),
    "Heading 2": (13, True, 12, 4),
    "Heading 3": (10.5, True, 8, 2),
    "Caption": (10, True, 10, 3),
    "Header": (8.5, False, 0, 0),
    "Footer": (8.5, False, 0, 0),
    "Lead": (12, True, 6, 6),
    "Note": (8.5, False, 3, 6),
    "Signature": (10.5, False, 30, 0),
    "Numbered": (10.5, False, 0, 6),
    "Lettered": (10.5, False, 0, 3),
    "Court": (12, True, 12, 8),
    "Matter": (10.5, False, 0, 8),
    "Prompt": (10.5, True, 3, 6),
    "Cell": (8, False, 1, 1),
    "Number": (8, False, 1, 1),
    "toc 1": (10.5, False, 0, 4),
}
_INDENTS = {"Numbered": (26, 26), "Lettered": (50, 24), "Matter": (70, 0)}  # left, and hanging
_PADDING = 140  # a cell's two margins, in twentieths of a point
# A bold digit's width for each point of size. It is that of the widest font that a reader's
# program is likely to put in place of ours.
_DIGIT = 14


def new_document() -> Any:
    document: Any = docx.Document()
    for name, (size, bold, before, after) in _STYLES.items():
        known = name in document.styles
        style = (
            document.styles[name]
            if known
            else document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        )
        for themed in style.element.xpath("./w:rPr/w:rFonts"):
            themed.getparent().remove(themed)
        style.font.name, style.font.size, style.font.bold = "Calibri", Pt(size), bold
        style.font.color.rgb = NAVY if bold else RGBColor(0x11, 0x11, 0x11)
        shape = style.paragraph_format
        shape.space_before, shape.space_after, shape.line_spacing = Pt(before), Pt(after), 1.0
        shape.keep_with_next = name.startswith(("Heading", "Caption"))
    for name, (left, hanging) in _INDENTS.items():
        shape = document.styles[name].paragraph_format
        shape.left_indent, shape.first_line_indent = Pt(left), Pt(-hanging)
    document.styles["Matter"].paragraph_format.right_indent = Pt(_INDENTS["Matter"][0])
    document.styles["Court"].font.all_caps = True
    document.styles["Court"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    document.styles["Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name in ("Header", "Footer"):
        document.styles[name].paragraph_format.tab_stops.clear_all()
    # Page numbers in the contents are fields, which only a word processor can work out.
    settings = document.settings.element
    settings.xpath("./w:compat")[0].addprevious(element('<w:updateFields w:val="true"/>'))
    return document


def element(xml: str) -> Any:
    return parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>")[0]


def add_field(paragraph: Any, instruction: str) -> None:
    paragraph._p.append(
        element(f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>–</w:t></w:r></w:fldSimple>')
    )


def bookmark(paragraph: Any, name: str, number: int) -> None:
    paragraph._p.insert(1, element(f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'))
    paragraph._p.append(element(f'<w:bookmarkEnd w:id="{number}"/>'))


def _fitted(table: Table, available: int) -> tuple[list[int], int]:
    """Columns in which no number or word breaks, and the size in half points that allows it."""

    def longest(at: int) -> float:
        cells = (row.cells[at] for row in table.rows if row.style != "heading")
        words = [(word, c.pad) for c in (table.columns[at], *cells) for word in c.text.split(" ")]
        return max(
            len(word) - 0.45 * sum(map(word.count, ",.()")) + pad * 0.8 for word, pad in words
        )

    needs = [max(longest(at), 0 if c.numeric else 10) for at, c in enumerate(table.columns)]
    room = available - _PADDING * len(needs)
    size = max(min(16, int(2 * room / (_DIGIT * sum(needs)))), 10)
    least = [need * _DIGIT * size / 2 + _PADDING for need in needs]
    wanted = [
        max(share * available - each, 0) for share, each in zip(table.shares, least, strict=True)
    ]
    spare = max(available - sum(least), 0) / (sum(wanted) or 1)
    return [int(each + more * spare) for each, more in zip(least, wanted, strict=True)], size


def add_table(document: Any, table: Table, available: int) -> None:
    """Written as XML in one piece: python-docx's cell-by-cell way takes minutes on a model."""
    widths, size = _fitted(table, available)

    def row(cells: Sequence[Text], style: str, *, keep: bool) -> str:
        face = "<w:i/>" if style == "hint" else "<w:b/>" if style else ""
        font = face + f'<w:sz w:val="{size}"/>' * (size < 16)
        font = font and f"<w:rPr>{font}</w:rPr>"
        shade = (
            '<w:shd w:val="clear" w:color="auto" w:fill="E9EDF1"/>' if style == "columns" else ""
        )
        xml = (
            f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if style == 'columns' else ''}</w:trPr>"
        )
        span = f'<w:gridSpan w:val="{len(cells)}"/>' * (style in ("heading", "hint"))
        for cell, width in [(cells[0], sum(widths))] if span else zip(cells, widths, strict=True):
            # So that decimal points line up.
            hang = (cell.pad * 81 - 48 * cell.is_bracketed) * size // 16
            indent = f'<w:ind w:right="{hang}"/>' if cell.numeric and hang else ""
            xml += (
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{span}{shade}</w:tcPr>'
                f'<w:p><w:pPr><w:pStyle w:val="{"Number" if cell.numeric else "Cell"}"/>'
                f"{'<w:keepNext/>' if keep else ''}{indent}</w:pPr>"
                f'<w:r>{font}<w:t xml:space="preserve">{escape(cell.text)}</w:t></w:r>'
                "</w:p></w:tc>"
            )
        return f"{xml}</w:tr>"

    rules = "".join(
        f'<w:{side} w:val="single" w:sz="2" w:color="B5BEC7"/>' for side in ("bottom", "insideH")
    )
    margins = "".join(f'<w:{side} w:w="70" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = "".join(
        row(each.cells, each.style, keep=table.is_short and each is not table.rows[-1])
        + (each.hint and row([Text(each.hint, False)] * len(widths), "hint", keep=table.is_short))
        for each in table.rows
    )
    xml = (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f"<w:tblBorders>{rules}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{row(table.columns, 'columns', keep=True)}{rows}</w:tbl>"
    )
    document.element.body.sectPr.addprevious(element(xml))
