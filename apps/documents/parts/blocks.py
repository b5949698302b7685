"""A document's content, described once for PDF and for Word."""

import base64
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any, ClassVar, Literal

from django.template.loader import render_to_string

from apps.documents.parts.charts import Chart
from apps.documents.parts.tables import Table
from apps.documents.subject import Subject
from apps.ratemaking.stops import one_stop


@dataclass(frozen=True, slots=True)
class Heading:
    kind: ClassVar[str] = "heading"
    text: str
    rank: Literal["title", "section", "minor"]


@dataclass(frozen=True, slots=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    style: Literal["", "lead", "note", "signature", "court", "matter", "prompt"] = ""
    number: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", one_stop(self.text))


@dataclass(frozen=True, slots=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: tuple[str, ...]
    is_lettered: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "items", tuple(map(one_stop, self.items)))


@dataclass(frozen=True, slots=True)
class TableBlock:
    kind: ClassVar[str] = "table"
    table: Table
    caption: str = ""
    turns_page: bool = False

    @property
    def widths(self) -> list[str]:
        """Given widths spare WeasyPrint from measuring every cell, which is most of its time."""
        return [f"{share:.2%}" for share in self.table.shares]


@dataclass(frozen=True, slots=True)
class Picture:
    kind: ClassVar[str] = "picture"
    chart: Chart


@dataclass(frozen=True, slots=True)
class Logo:
    kind: ClassVar[str] = "logo"
    content: bytes
    description: str

    @property
    def url(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.content).decode()}"


@dataclass(frozen=True, slots=True)
class RateBook:
    kind: ClassVar[str] = "book"
    context: dict[str, Any]  # from `schedules.book_context`


@dataclass(frozen=True, slots=True)
class Enclosure:
    """An attached PDF. The application leaves a numbered page for each of its pages."""

    kind: ClassVar[str] = "enclosure"
    name: str
    sha256: str
    pages: int


Block = Heading | Paragraph | Bullets | TableBlock | Picture | Logo | RateBook | Enclosure


def prose(text: str) -> Iterator[Block]:
    """Plain text: an empty line ends a paragraph, and lines that start with "- " are a list."""
    for part in filter(str.strip, re.split(r"\n\s*\n", text)):
        lead, *items = re.split(r"(?:^|\n)- ", part.strip())
        if lead:
            yield Paragraph(lead)
        if items:
            yield Bullets(tuple(" ".join(item.split()) for item in items))


def numbered(text: str, numbers: Iterator[int]) -> Iterator[Block]:
    """As `prose`, so that any paragraph or item can be cited."""
    for block in prose(text):
        if isinstance(block, Paragraph):
            yield replace(block, number=next(numbers))
        elif isinstance(block, Bullets):
            yield replace(block, is_lettered=True)


def letters(index: int) -> str:
    """A to Z, then AA to ZZ, and so on."""
    return ascii_uppercase[index % 26] * (index // 26 + 1)


def blocks_html(template: str, subject: Subject, blocks: Sequence[Block]) -> str:
    return render_to_string(template, subject.context() | {"blocks": blocks})
