"""A grid's columns as staff see them: in words, with their units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from apps.folders import layout
from apps.ratemaking.dates import MONTH_NAMES
from apps.ratemaking.graph.display import sentence_case, unit_sign
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import GAS, QUANTITIES
from apps.ratemaking.tariff.determinants import quantity_name
from apps.tables.columns import Column, folded
from apps.tariffs.models import Area
from apps.workbench.grids.shapes import CHARGES, Shape


@dataclass(frozen=True, slots=True)
class Heading:
    column: Column  # its name is what the rows' text calls it
    text: str
    is_key: bool = False
    is_optional: bool = False
    is_usual: bool = False  # an empty grid starts with it
    is_summed: bool = False
    stands_for: str = ""  # the value of the column that is spread across
    choices: Mapping[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def for_script(self) -> dict[str, object]:
        return {
            "name": self.name,
            "text": self.text,
            "isKey": self.is_key,
            "isNumber": self.column.kind in ("number", "percent"),
            "isSummed": self.is_summed,
            "isAcross": bool(self.stands_for),
            "choices": self.choices,
            "isWorded": self.is_worded,
        }

    @property
    def is_worded(self) -> bool:
        """Its cells can show their choices in words, since those are read back."""
        read = {code: self.column.spellings.get(folded(t)) for code, t in self.choices.items()}
        return not self.is_key and bool(read) and all(a == b for a, b in read.items())


def headings_of(shape: Shape, model: Any, area: Area, tariff: AreaData) -> Iterator[Heading]:
    columns = layout.in_unit(shape.columns, area.unit)
    for column in columns[:-1] if shape.across else columns:
        if column.name == shape.across:
            continue
        source = model._meta.get_field(column.key)
        names = dict(source.flatchoices)
        choices = {each: str(names.get(each, each)) for each in column.choices}
        if column.key == "rate_class":
            choices = {each.code: each.title for each in tariff.classes}
        yield Heading(
            column,
            sentence_case(area.in_own_words(shape.words.get(column.name, source.verbose_name))),
            is_key=not {column.key, f"{column.key}_id"}.isdisjoint(shape.key),
            is_optional=column.name in shape.optional,
            is_usual=shape is CHARGES and column.key == "season" and _has_seasons(area),
            is_summed=column.name in shape.summed,
            choices=choices,
        )
    value = replace(columns[-1], required=False, attribute="")
    if shape.across == "quantity":
        yield from _quantities(value, tariff)
    elif shape.across == "month":
        for number, name in enumerate(MONTH_NAMES, 1):
            yield Heading(replace(value, name=name), name[:3], stands_for=str(number))
    elif shape.across == "class":
        for each in tariff.classes:
            yield Heading(replace(value, name=each.code), each.short_name, stands_for=each.code)


def _has_seasons(area: Area) -> bool:
    return area.classes.filter(seasons__isnull=False).exists()


def _quantities(value: Column, tariff: AreaData) -> Iterator[Heading]:
    """Those that today's delivery charges are billed on are there from the start."""
    last = [each for each in tariff.orders if each.complete][-1:] or tariff.orders
    charges = (c for order in last for c in order.charges if c.group == "delivery" and c.rate)
    billed = {quantity_name(c) for c in charges if c.basis in ("volume", "firm_volume", "demand")}
    has_seasons = any(each.seasons for each in tariff.classes)
    first = "customers", "months", "volume", *(c for c in QUANTITIES if c.startswith("block_"))
    for code in dict.fromkeys([*first, *QUANTITIES]):
        name, unit = QUANTITIES[code]
        yield Heading(
            replace(value, name=code, units=value.units if unit == GAS else ()),
            f"{name} ({unit_sign(tariff.area.unit)})" if unit == GAS else name,
            is_optional=code != "customers",
            is_usual=code in (billed or {"volume"}),
            # A class's customers stand in each of its seasons' rows.
            is_summed=code != "months" and not (code == "customers" and has_seasons),
            stands_for=code,
        )
