"""What the rows that belong to a filing share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

from django.http import QueryDict

from apps.core.mirroring import Mirror
from apps.ratemaking.methods import METHODS
from apps.ratemaking.records.charge_rules import repeated_rules
from apps.ratemaking.records.filing import NEEDS_DETERMINANTS
from apps.ratemaking.records.rules import Faults


class Part(Mirror):
    """A row on another's form."""

    blank_rows: ClassVar[int] = 0  # that the form starts with

    class Meta:
        abstract = True

    @classmethod
    def faults_together(cls, rows: Sequence[Any], typed: QueryDict) -> Iterable[str]:
        """What is wrong with all of a form's rows. `typed` is the whole form, not yet saved."""
        return ()


class RuleRow(Part):
    """A charge's rule. Its form is a table of the tariff's own charges."""

    guide: ClassVar[str]  # what each rule does

    code: Any
    rule: Any

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.code}: {self.rule}"

    @classmethod
    def conflicts(cls, rules: Sequence[Any]) -> Iterable[tuple[Any, str]]:
        return repeated_rules(rules)


class Settings(Mirror):
    """A method's settings in one filing. Its form has the rows that belong to it, as inlines."""

    parent_field = "filing"
    fieldsets: ClassVar[Any] = None  # as in the admin; every field in order if None
    # The fields that its form asks for only while another field has one of some values.
    applies: ClassVar[Mapping[str, tuple[str, Sequence[str]]]] = {}
    filing: Any

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} of {getattr(self.parent, 'docket', '')}"

    @property
    def summary(self) -> str:
        """One line, for the list of a filing's inputs."""
        raise NotImplementedError

    def faults(self) -> Faults:
        method = next(each for each in METHODS if each.record is self.record)
        if method.needs_determinants and not self.filing.determinants:
            yield "", NEEDS_DETERMINANTS
        yield from super().faults()
