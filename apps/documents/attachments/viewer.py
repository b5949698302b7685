"""Asking PDFium, which is Chrome's viewer, what a page shows. It must stay on one thread."""

import io
from collections.abc import Iterator
from typing import Any

import pypdfium2
from PIL import Image, ImageChops, ImageDraw

from apps.documents.attachments.pictures import Line

_DOTS_PER_POINT, _MOST_DOTS = 200 / 72, 4000
_EDGE = 2  # points by which a mark may pass the edge of a page and not count as cut off


class Viewer:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._pdf = pypdfium2.PdfDocument(content)
        self._pdf.init_forms()
        if self._pdf.formenv:
            pypdfium2.raw.FPDF_RemoveFormFieldHighlight(self._pdf.formenv)

    def with_appearances(self) -> bytes:
        """The file, once each field and comment has been drawn as on opening it."""
        for page in self._pdf:
            page.render(scale=0.05)
        content = io.BytesIO()
        self._pdf.save(content)
        return content.getvalue()

    def text(self, number: int) -> str:
        return str(self._pdf[number].get_textpage().get_text_range())

    def lines(self, number: int) -> Iterator[Line]:
        """The text whose characters are wholly in sight."""
        page = self._pdf[number]
        shown, text = page.get_bbox(), page.get_textpage()
        run: list[tuple[str, Any]] = []
        for index in range(text.count_chars() + 1):
            character = text.get_text_range(index, 1) if index < text.count_chars() else "\n"
            if character == " " and run:
                run.append((character, run[-1][1]))
            elif character.strip() and _is_within(box := text.get_charbox(index), shown):
                run.append((character, box))
            elif run:
                left, bottom, right, top = zip(*(box for _, box in run), strict=True)
                words = "".join(character for character, _ in run)
                yield Line(words, min(left), min(bottom), max(right), max(top))
                run = []

    def picture(self, number: int, scale: float = _DOTS_PER_POINT) -> Image.Image:
        return _picture(self._pdf[number], scale)

    def differs(self, other: "Viewer", number: int) -> bool:
        ours, theirs = (each.picture(number, 1).convert("L") for each in (self, other))
        return sum(ImageChops.difference(ours, theirs).histogram()[96:]) > 0

    def overflows(self, number: int) -> bool:
        """Whether there is text or ink beyond the edges that a viewer shows."""
        page = self._pdf[number]
        shown = page.get_bbox()
        beyond = [
            box
            for each in page.get_objects(max_depth=1)
            if not _is_within(box := each.get_bounds(), shown)
        ]
        if not beyond:
            return False
        text = page.get_textpage()
        return any(
            text.get_text_range(index, 1).strip() and not _is_within(text.get_charbox(index), shown)
            for index in range(text.count_chars())
        ) or self._has_ink_around(number, shown, beyond)

    def _has_ink_around(self, number: int, shown: Any, beyond: list[Any]) -> bool:
        sides = list(zip(shown, *beyond, strict=True))
        reach = 2 * max(shown[2] - shown[0], shown[3] - shown[1], 1000)
        left, bottom = (max(min(sides[at]), shown[at] - reach) for at in (0, 1))
        right, top = (min(max(sides[at]), shown[at] + reach) for at in (2, 3))
        uncropped = pypdfium2.PdfDocument(self._content)
        page = uncropped[number]
        page.set_mediabox(left, bottom, right, top)
        page.set_cropbox(left, bottom, right, top)
        page.close()  # its size is read only as it is loaded
        picture = _picture(uncropped[number], 1).convert("L")
        scale = picture.width / (right - left)
        inside = shown[0] - left, top - shown[3], shown[2] - left, top - shown[1]
        edges = -_EDGE, -_EDGE, _EDGE, _EDGE
        area = [(side + edge) * scale for side, edge in zip(inside, edges, strict=True)]
        ImageDraw.Draw(picture).rectangle(area, fill=255)
        return any(picture.histogram()[:250])


def _picture(page: Any, scale: float) -> Image.Image:
    """Before the page's own rotation."""
    bitmap = page.render(
        scale=min(scale, _MOST_DOTS / max(page.get_size())), rotation=-page.get_rotation() % 360
    )
    picture: Image.Image = bitmap.to_pil().convert("RGB")
    return picture


def _is_within(box: Any, area: Any) -> bool:
    return all(box[at] >= area[at] - _EDGE and box[at + 2] <= area[at + 2] + _EDGE for at in (0, 1))
