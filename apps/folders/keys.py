"""The keys of area.toml and of filings/DOCKET.toml, as the engine's records declare them."""

from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import Annotated, Any, NewType, get_args, get_origin, get_type_hints

from apps.ratemaking.methods import METHODS
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import Correction, Order, RateClass

Format = NewType("Format", int)


@dataclass(frozen=True, kw_only=True, slots=True)
class AreaFile:
    format: Format
    area: Annotated[Area, Key(inline=True)]
    classes: tuple[RateClass, ...] = ()
    accounts: tuple[Account, ...] = ()
    orders: tuple[Order, ...] = ()
    corrections: tuple[Correction, ...] = ()


@dataclass(frozen=True, slots=True)
class Declared:
    field: str
    kind: Any
    default: Any
    key: Key

    @property
    def name(self) -> str:
        return self.key.name or self.field

    @property
    def is_required(self) -> bool:
        return self.default is MISSING

    @property
    def spliced(self) -> Any:
        """The dataclass whose keys stand in this field's place, if one's do."""
        return self.kind if self.key.inline else self.key.spelling


def kinds_of(record: Any, *, with_keys: bool = False) -> dict[str, Any]:
    settings = {method.record.__name__: method.record for method in METHODS}
    return get_type_hints(record, localns=settings, include_extras=with_keys)


@cache
def declared(record: Any) -> list[Declared]:
    """The fields that a record's table holds. Those with one spelling count once."""
    hints = kinds_of(record, with_keys=True)
    found: dict[object, Declared] = {}
    for each in fields(record):
        hint = hints[each.name]
        kind, key = get_args(hint) if get_origin(hint) is Annotated else (hint, Key())
        default = each.default if each.default_factory is MISSING else each.default_factory()
        if not key.elsewhere and each.name != getattr(record, "keyed_by", ""):
            found.setdefault(key.spelling or each.name, Declared(each.name, kind, default, key))
    return list(found.values())
