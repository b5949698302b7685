"""What a page's resources carry along that nothing on the page draws."""

from typing import Any

import pikepdf
from pikepdf import Dictionary, Name, Stream

# A producer's notes on an image, a font or a drawing, and the files that go with one.
_NOTES = "/Metadata", "/PieceInfo", "/AF", "/OPI", "/Alternates", "/LastModified"
# Pages often share one list of these. qpdf prunes only its fonts and external objects.
_SHARED = "/Pattern", "/Shading", "/ExtGState", "/Properties"
_NAMING = "sh scn SCN gs BDC DP"


def drop_leftovers(pdf: Any) -> None:
    objects: list[Any] = [each for each in pdf.objects if isinstance(each, Dictionary | Stream)]
    drawings = [*pdf.pages, *(each for each in objects if _is_drawing(each))]
    for font in (each for each in objects if each.get(Name.Subtype) == Name.Type3):
        drawings += font.CharProcs.values()
    named = {
        str(operand)
        for drawing in drawings
        for step in pikepdf.parse_content_stream(drawing, _NAMING)
        for operand in step.operands
        if isinstance(operand, Name)
    }
    for each in objects:
        for key in (key for key in _NOTES if key in each):
            del each[key]
        for kind in _SHARED:
            listed = each.get(Name.Resources, {}).get(kind, {})
            for name in set(listed.keys()) - named:
                del listed[name]


def _is_drawing(each: Any) -> bool:
    is_form, is_tile = each.get(Name.Subtype) == Name.Form, Name.PaintType in each
    return isinstance(each, Stream) and (is_form or is_tile)
