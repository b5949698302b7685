"""What a method says in a filing's documents. Its numbers are placeholders, as in staff's text."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, Generic, NamedTuple, TypeVar

from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result, Section
from apps.ratemaking.schedules import topic_code

_Settings = TypeVar("_Settings")

EVIDENCE = "evidence-"  # starts the code of a section that is of one filing only


@dataclass(frozen=True, slots=True)
class Topic:
    """A section of the application. Schedules with its `code` as their topic follow it."""

    code: str
    heading: str
    text: str = ""
    prompt: str = ""  # what staff must write here, since nothing can be computed


class Chapter(NamedTuple):
    section: Section
    paragraphs: Iterable[str]
    topics: Iterable[Topic] = ()


def topic(code: str, heading: str, *paragraphs: str) -> Topic:
    return Topic(topic_code(code), heading, "\n\n".join(filter(None, paragraphs)))


def evidence(code: str, heading: str, prompt: str) -> Topic:
    return Topic(topic_code(f"{EVIDENCE}{code}"), heading, prompt=prompt)


def moves(key: str) -> str:
    return f"[[{key}|direction]] by [[{key}|size]]"


class Wording(Generic[_Settings]):
    section: ClassVar[Section]  # the chapter of the application that has its paragraphs
    headlines: ClassVar[tuple[str, ...]] = ()  # the keys of the figures that sum it up
    results: ClassVar[str] = ""  # a pattern of the keys that two revisions are compared by
    notice_title: ClassVar[str] = ""
    absent: ClassVar[Topic | None] = None  # what a price cap application says without it

    def __init__(self, settings: _Settings, data: AreaData, result: Result) -> None:
        self.settings, self.data, self.result = settings, data, result
        self.filing = data.filings[0]

    def requests(self) -> Iterable[str]:
        """Each follows "asks the regulator to"."""
        return ()

    def summary(self) -> Iterable[str]:
        return ()

    def paragraphs(self) -> Iterable[str]:
        """Those that open its chapter."""
        return ()

    def topics(self) -> Iterable[Topic]:
        """The sections that follow them."""
        return ()

    def chapters(self) -> Iterable[Chapter]:
        """A method that fills several gives them here, in place of the two above."""
        return [Chapter(self.section, self.paragraphs(), self.topics())]

    def notice(self) -> Iterable[str]:
        """Paragraphs for customers, with their numbers written out."""
        return ()
