"""An attachment as it is published: what a viewer shows of its pages, and nothing else."""

import io
from typing import Any

import pikepdf
from pikepdf import Name

from apps.documents.attachments import markup
from apps.documents.attachments.layers import Layers
from apps.documents.attachments.leftovers import drop_leftovers
from apps.documents.attachments.pictures import replace_with_picture
from apps.documents.attachments.viewer import Viewer
from apps.folders.uploads import DAMAGED, count_pages

_DRAWN = (
    "/Type",
    "/Parent",
    "/Contents",
    "/Resources",
    "/Group",
    "/MediaBox",
    "/Rotate",
    "/UserUnit",
)


def check(content: bytes) -> None:
    """Raises ValueError, with a message for the user, if it is plain that this cannot be bound."""
    count_pages(content)
    try:
        markup.check(_open(content))
    except (pikepdf.PdfError, TypeError, AttributeError):
        raise ValueError(DAMAGED) from None


def as_shown(content: bytes) -> bytes:
    """A new file with only the pages' drawing. Raises ValueError as `check` does.

    No file is passed on as it came: a deleted page, a bookmark or an author's name can be anywhere.
    """
    check(content)
    try:
        return _as_shown(content)
    except (pikepdf.PdfError, RuntimeError, TypeError, AttributeError):
        raise ValueError(DAMAGED) from None


def _as_shown(content: bytes) -> bytes:
    pdf, viewer = _open(content), Viewer(content)
    overflowing = {n for n in range(len(pdf.pages)) if viewer.overflows(n)}
    values = markup.values_to_draw(pdf)
    if any(map(markup.of_page, pdf.pages)):
        markup.adopt_fields(pdf)
        pdf = _open(Viewer(_saved(pdf)).with_appearances())
    layers = Layers(pdf)
    marked = markup.keep_visible(pdf, layers)
    source = Viewer(_saved(pdf))

    pdf.flatten_annotations("screen")
    changed = marked | {n for n, page in enumerate(pdf.pages) if layers.merge(page)}
    result = Viewer(_saved(pdf))
    for number, page in enumerate(pdf.pages):
        markup.require_drawn(values.get(number, {}), result.text(number), number)
        crop(page)
        # Cropped content is still in the file, and only a picture is sure to leave it behind.
        if number in overflowing or (
            number in changed and (result.overflows(number) or result.differs(source, number))
        ):
            replace_with_picture(pdf, page, source.picture(number), result.lines(number))
        for key in set(page.keys()).difference(_DRAWN):
            del page[key]
    pdf.remove_unreferenced_resources()
    pages = pikepdf.new()
    pages.pages.extend(pdf.pages)
    drop_leftovers(pages)
    return _saved(pages)


def crop(page: Any) -> None:
    """Leave the page one box, which is the area that a viewer shows."""
    media, shown = (
        [f(float(n) for n in box[at::2]) for f in (min, max) for at in (0, 1)]
        for box in (list(page.mediabox), list(page.cropbox))
    )
    page.MediaBox = [*map(max, media[:2], shown[:2]), *map(min, media[2:], shown[2:])]
    for name in (Name.CropBox, Name.TrimBox, Name.BleedBox, Name.ArtBox):
        if name in page:
            del page[name]


def _open(content: bytes) -> Any:
    return pikepdf.open(io.BytesIO(content))


def _saved(pdf: Any) -> bytes:
    content = io.BytesIO()
    pdf.save(content, deterministic_id=not pdf.is_encrypted)
    return content.getvalue()
