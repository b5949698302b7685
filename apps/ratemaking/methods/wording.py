"""What a method says in a filing's documents. Its numbers are placeholders, as in staff's text."""

from collections.abc import Iterable
from typing import ClassVar, Generic, TypeVar

from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result, Section

_Settings = TypeVar("_Settings")


def moves(key: str) -> str:
    return f"[[{key}|direction]] by [[{key}|size]]"


class Wording(Generic[_Settings]):
    section: ClassVar[Section]  # the chapter of the application that has its paragraphs
    headlines: ClassVar[tuple[str, ...]] = ()  # the keys of the figures that sum it up
    results: ClassVar[str] = ""  # a pattern of the keys that two revisions are compared by
    notice_title: ClassVar[str] = ""

    def __init__(self, settings: _Settings, data: AreaData, result: Result) -> None:
        self.settings, self.data, self.result = settings, data, result

    def requests(self) -> Iterable[str]:
        """Each follows "asks the regulator to"."""
        return ()

    def summary(self) -> Iterable[str]:
        return ()

    def paragraphs(self) -> Iterable[str]:
        return ()

    def notice(self) -> Iterable[str]:
        """Paragraphs for customers, with their numbers written out."""
        return ()
