"""The working paper of one calculation: its figures, schedules and findings so far."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.ratemaking.graph.figures import Figure, Value
from apps.ratemaking.graph.units import Gas
from apps.ratemaking.problems import Ref, refusal
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Finding, Result, Role, Row, RowStyle, Schedule, Section, Severity
from apps.ratemaking.schedules import Across, row, schedule, topic_code
from apps.ratemaking.stops import one_stop


class Workings:
    def __init__(self, data: AreaData) -> None:
        self.data = data
        self.figures: dict[str, Figure] = {}
        self.schedules: list[Schedule] = []
        self.findings: list[Finding] = []
        # A rate that the filing computes is put right in its settings, not in a row.
        self.computed_by: dict[Charge, Ref] = {}
        self.gas = Gas(data.area.unit, self.energy_content)

    def energy_content(self) -> Value:
        area = self.data.area
        if area.energy_content is None:
            raise refusal(area.ref.at("energy_content"), area.lacks_energy_content)
        ref = area.ref.at("energy_content")
        return self.given("energy_content", area.energy_content, "Energy content", "MJ/m3", ref)

    @property
    def filing(self) -> Filing:
        """The case's filing. An account's statement has none, and does not ask."""
        return self.data.filings[0]

    def result(self, **parts: Any) -> Result:
        rank = {"error": 0, "warning": 1, "note": 2}
        findings = tuple(sorted(self.findings, key=lambda finding: rank[finding.severity]))
        return Result(
            figures=self.figures, findings=findings, schedules=tuple(self.schedules), **parts
        )

    def given(self, key: str, number: Decimal | int, label: str, unit: str, source: Ref) -> Value:
        """An input, under the key `input/...`."""
        return self._keep(Figure(f"input/{key}", label, unit, Decimal(number), source=source))

    def inputs(self, record: Any, ref: Ref, key: str = "", name: str = "") -> Callable[..., Value]:
        """Makes inputs of a record's fields, with `key` and `name` before each one's own."""

        def given(field: str, label: str, unit: str = "$") -> Value:
            return self.given(
                key + field, getattr(record, field), name + label, unit, ref.at(field)
            )

        return given

    def name(self, key: str, value: Value, label: str, unit: str = "$") -> Value:
        return self._keep(Figure(key, label, unit, value.number, value.formula))

    def get(self, key: str) -> Value | None:
        """A figure that has been named, such as another method's."""
        return Value(self.figures[key].number, key) if key in self.figures else None

    def _keep(self, figure: Figure) -> Value:
        kept = self.figures.setdefault(figure.key, figure)
        if kept is not figure and (kept.formula, kept.number) != (figure.formula, figure.number):
            raise refusal(
                figure.source,
                f'"{kept.label}" and "{figure.label}" would share the key {figure.key}. '
                "Rename one of the codes in it.",
            )
        return Value(figure.number, figure.key)

    def percent(self, key: str, part: Value, whole: Value, label: str) -> Value | None:
        """`part` as a percentage of `whole`; a percentage of zero does not exist."""
        if not whole.number:
            return None
        return self.name(key, part * 100 / (whole if whole.number > 0 else -whole), label, "%")

    def _find(self, severity: Severity, code: str, message: str, ref: Ref | None) -> None:
        if (finding := Finding(code, severity, one_stop(message), ref)) not in self.findings:
            self.findings.append(finding)

    def error(self, code: str, message: str, ref: Ref | None) -> None:
        """A finding that blocks filing."""
        self._find("error", code, message, ref)

    def warn(self, code: str, message: str, ref: Ref | None) -> None:
        """A finding that a reviewer must give a reason for."""
        self._find("warning", code, message, ref)

    def note(self, code: str, message: str, ref: Ref | None) -> None:
        self._find("note", code, message, ref)

    def show(
        self,
        section: Section,
        title: str,
        columns: Iterable[str],
        rows: Iterable[Row],
        notes: Iterable[str] = (),
        *,
        detail: bool = False,
        optional: Container[str] = (),
        remarks: Iterable[str] = (),
        topic: str = "",
        summed: Container[str] = (),
        across: Iterable[Across] = (),
        role: Role = "",
    ) -> None:
        """Add a schedule, as `schedule` makes it."""
        made = schedule(
            section, title, columns, rows, optional=optional, summed=summed, across=across
        )
        made = replace(made, notes=tuple(notes), remarks=tuple(remarks), detail=detail)
        self.schedules.append(replace(made, topic=topic_code(topic), role=role))

    def class_name(self, code: str) -> str:
        return self.data.rate_class(code).short_name

    def line(
        self, value: Value, style: RowStyle = "", of: Sequence[Row] = (), less: Sequence[Row] = ()
    ) -> Row:
        """A row of a two-column schedule: a figure's label and the figure."""
        return row(self.figures[value.key].label, value, style=style, of=of, less=less)
