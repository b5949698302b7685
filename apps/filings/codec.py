"""A result as JSON and back. Filed results are read for ever, so fields may only be added."""

from decimal import Decimal
from typing import Any

from pydantic import TypeAdapter

from apps.ratemaking.graph.figures import Figure, Formula, Step
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.result import Outcome, Result

_OUTCOME = TypeAdapter(Outcome)


def encode_result(result: Result) -> dict[str, Any]:
    # Figures are a list because their order matters and PostgreSQL reorders an object's keys.
    figures = [
        [
            *(figure.key, figure.label, figure.unit, str(figure.number)),
            _encode_formula(figure.formula),
            figure.source and [figure.source.table, figure.source.key, figure.source.field],
        ]
        for figure in result.figures.values()
    ]
    return {**_OUTCOME.dump_python(result, mode="json", exclude_defaults=True), "figures": figures}


def decode_result(stored: dict[str, Any]) -> Result:
    figures = {
        key: Figure(
            key,
            label,
            unit,
            Decimal(number),
            None if formula is None else _decode_formula(formula),
            source and Ref(source[0], tuple(source[1]), source[2]),
        )
        for key, label, unit, number, formula, source in stored["figures"]
    }
    return record_from(_OUTCOME.validate_python(stored), Result, figures=figures)


def _encode_formula(formula: Formula | None) -> Any:
    if isinstance(formula, Step):
        return [formula.operator, *map(_encode_formula, formula.operands)]
    return ["number", str(formula)] if isinstance(formula, Decimal) else formula


def _decode_formula(stored: Any) -> Formula:
    if isinstance(stored, str):
        return stored
    operator, *operands = stored
    if operator == "number":
        return Decimal(operands[0])
    return Step(operator, tuple(map(_decode_formula, operands)))
