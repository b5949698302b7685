"""Binding separately rendered PDFs into the pages that a frame has left for them.

The frame has the running heads, page numbers, contents and bookmarks. A part's tags are grafted
into the frame's, so the whole stays one tagged document.
"""

import io
import re
from collections.abc import Container, Iterator
from typing import Any

import pikepdf
from pikepdf import Array, Name

from apps.documents.attachments import crop

# Points kept clear around an attached page, for the running head and foot.
_SIDE, _TOP_AND_BOTTOM = 36, 66
_HEADING_CELL, _CELL = Name.TH, Name.TD
_MARKED = re.compile(rb"/\w+\s*<<\s*/MCID \d+\s*>>\s*BDC")


def opened(content: bytes) -> Any:
    return pikepdf.open(io.BytesIO(content))


def _outline(items: Any) -> Iterator[Any]:
    for item in items:
        yield item
        yield from _outline(item.children)


def bookmarks_by_page(pdf: Any) -> list[list[str]]:
    """For each of a part's pages, its bookmarks, but for the part's own title."""
    titles: dict[Any, list[str]] = {page.objgen: [] for page in pdf.pages}
    for item in list(_outline(pdf.open_outline().root))[1:]:
        titles[item.destination[0].objgen].append(item.title)
    return list(titles.values())


def _untagged(page: Any, mark: bytes) -> Any:
    """A page as one drawable object. Its own tags would clash with those of the page it goes on."""
    page.contents_coalesce()
    form = page.as_form_xobject()
    form.write(_MARKED.sub(mark, form.read_bytes()))
    return form


class Binder:
    def __init__(self, frame: bytes, blank_pages: int) -> None:
        """The frame's last `blank_pages` pages are filled in order."""
        self._pdf = opened(frame)
        self._next = len(self._pdf.pages) - blank_pages
        self._sources: list[Any] = []  # their streams are read only when the whole is saved
        self._moved: dict[Any, Any] = {}
        self._branches: list[Any] = []  # the parts' tags

    def add_part(self, source: Any, title: str) -> None:
        pdf = self._pdf
        self._sources.append(source)
        first = self._next
        for page in source.pages:
            blank = pdf.pages[self._next]
            frame, slot, identity = (
                _untagged(blank, b"/Artifact BMC"),
                blank.StructParents,
                blank.objgen,
            )
            pdf.pages[self._next] = page
            filled = pdf.pages[self._next]
            name = filled.add_resource(frame, Name.XObject, Name(f"/Frame{self._next}"))
            filled.contents_add(f"q {name} Do Q\n".encode(), prepend=True)
            filled.StructParents, self._moved[identity] = slot, filled.obj
            self._next += 1

        ours, theirs = pdf.Root.StructTreeRoot, pdf.copy_foreign(source.Root.StructTreeRoot)
        for index in range(self._next - first):  # WeasyPrint lists a page's tags at its own index
            ours.ParentTree.Nums[(first + index) * 2 + 1] = theirs.ParentTree.Nums[index * 2 + 1]
        branch = theirs.K[0]
        branch.S, branch.P, branch.T = Name.Part, ours.K[0], title
        self._branches.append(branch)
        _qualify_cells(branch, b"%d-" % first)

    def add_attachment(self, attachment: bytes) -> None:
        """One that `as_shown` has given."""
        source = opened(attachment)
        self._sources.append(source)
        for page in source.pages:
            crop(page)
            target = self._pdf.pages[self._next]
            _, _, across, down = map(float, target.mediabox)
            area = pikepdf.Rectangle(_SIDE, _TOP_AND_BOTTOM, across - _SIDE, down - _TOP_AND_BOTTOM)
            form = self._pdf.copy_foreign(_untagged(page, b"/Span BMC"))
            name = target.add_resource(form, Name.XObject, Name(f"/Attached{self._next}"))
            target.contents_add(b"q\n", prepend=True)
            target.contents_add(b"Q\n" + target.calc_form_xobject_placement(form, name, area))
            self._next += 1

    def bound(self) -> bytes:
        pdf, content = self._pdf, io.BytesIO()
        bookmarks = (item.destination for item in _outline(pdf.open_outline().root))
        for destination in (*bookmarks, *list(pdf.Root.Names.Dests.Names)[1::2]):
            destination[0] = self._moved.get(destination[0].objgen, destination[0])
        tags = pdf.Root.StructTreeRoot.K[0]
        _drop_tags(tags, self._moved)
        tags.K.extend(self._branches)
        pdf.remove_unreferenced_resources()
        pdf.save(
            content, object_stream_mode=pikepdf.ObjectStreamMode.generate, deterministic_id=True
        )
        return content.getvalue()


def _drop_tags(element: Any, gone: Container[Any]) -> bool:
    """Those of the pages that parts have replaced. Returns whether nothing is left of this one."""
    is_gone = Name.Pg in element and element.Pg.objgen in gone
    if Name.K not in element:
        return is_gone
    kids = list(element.K)
    kept = [k for k in kids if not (is_gone if isinstance(k, int) else _drop_tags(k, gone))]
    if len(kept) < len(kids):
        element.K = Array(kept)
    if is_gone:
        del element.Pg
    return is_gone and not kept


def _qualify_cells(element: Any, prefix: bytes) -> None:
    """Table cells name their headings by id, and two parts number theirs alike."""
    kind = element["/S"]
    if kind == _HEADING_CELL and "/ID" in element:
        element["/ID"] = prefix + bytes(element["/ID"])
    if kind not in (_HEADING_CELL, _CELL):
        for kid in element["/K"]:
            if not isinstance(kid, int):
                _qualify_cells(kid, prefix)
    elif "/A" in element and "/Headers" in (attributes := element["/A"]):
        attributes["/Headers"] = [prefix + bytes(each) for each in attributes["/Headers"]]
