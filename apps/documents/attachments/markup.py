"""Form fields, comments and stamps, which a viewer draws over a page."""

from collections.abc import Mapping
from typing import Any

from pikepdf import AnnotationFlag, Dictionary, Name, String

from apps.documents.attachments.layers import Layers

_ADVICE = "Print it to a new PDF, and attach that."
_UNSHOWN = AnnotationFlag.hidden | AnnotationFlag.no_view
_PASSWORD = 1 << 13
# Viewers agree on how to draw these when the file does not say.
_DRAWN_UNAIDED = (
    "Widget",
    "Text",
    "Square",
    "Circle",
    "Ink",
    "Highlight",
    "Underline",
    "StrikeOut",
    "Squiggly",
)


def of_page(page: Any) -> list[Any]:
    found = (each for each in page.get(Name.Annots, ()) if isinstance(each, Dictionary))
    return [each for each in found if each.get(Name.Subtype) != Name.Link]


def _shown(page: Any) -> list[Any]:
    visible = (each for each in of_page(page) if not int(each.get(Name.F, 0)) & _UNSHOWN)
    return [each for each in visible if each.get(Name.Subtype) != Name.Popup]


def check(pdf: Any) -> None:
    if Name.Collection in pdf.Root:
        raise ValueError("This is a portfolio of other files. Attach each of them by itself.")
    if pdf.Root.get(Name.NeedsRendering):
        raise ValueError(f"Only Adobe's viewer can show this form. {_ADVICE}")
    for number, page in enumerate(pdf.pages, 1):
        for each in _shown(page):
            kind = str(each.get(Name.Subtype))[1:]
            if kind == "Redact":
                raise ValueError(
                    f"Page {number} has text marked for redaction that is still there. Apply the "
                    "redactions, and attach the result."
                )
            if Name.AP not in each and kind not in _DRAWN_UNAIDED:
                raise ValueError(
                    f"Page {number} has a comment ({kind}) that each viewer draws in its own way. "
                    f"{_ADVICE}"
                )


def _inherited(field: Any, key: Name) -> Any:
    for _ in range(32):  # a damaged file's parents may go round
        if key in field or Name.Parent not in field:
            break
        field = field.Parent
    return field.get(key)


def adopt_fields(pdf: Any) -> None:
    """Pages that were copied out of a form keep their fields, but PDFium draws only a form's."""
    if Name.AcroForm not in pdf.Root:
        shown = (each for page in pdf.pages for each in of_page(page))
        pdf.Root.AcroForm = Dictionary(
            Fields=[e for e in shown if e.get(Name.Subtype) == Name.Widget]
        )


def values_to_draw(pdf: Any) -> dict[int, dict[str, str]]:
    """By page and field, the text that the file leaves it to the viewer to draw."""
    is_all = bool(pdf.Root.get(Name.AcroForm, {}).get("/NeedAppearances"))
    return {
        number: {
            str(_inherited(each, Name.T)): str(value)
            for each in _shown(page)
            if (is_all or Name.AP not in each)
            and _inherited(each, Name.FT) == Name.Tx
            and not int(_inherited(each, Name.Ff) or 0) & _PASSWORD
            and isinstance(value := _inherited(each, Name.V), String)
            and Name.OC not in each
        }
        for number, page in enumerate(pdf.pages)
    }


def require_drawn(values: Mapping[str, str], text: str, number: int) -> None:
    for field, value in values.items():
        if "".join(value.split()) not in "".join(text.split()):
            raise ValueError(
                f"The form field “{field}” on page {number + 1} cannot be drawn in its font. "
                f"{_ADVICE}"
            )


def keep_visible(pdf: Any, layers: Layers) -> set[int]:
    """Returns the pages that still have any."""
    if Name.AcroForm in pdf.Root:
        pdf.Root.AcroForm.NeedAppearances = False
    for page in pdf.pages:
        page.Annots = [each for each in _shown(page) if not layers.hides(each.get(Name.OC))]
    return {number for number, page in enumerate(pdf.pages) if len(page.Annots)}
