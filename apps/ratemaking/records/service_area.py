"""A service area's own settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated, Any, Literal

from apps.ratemaking.graph.units import GasUnit, Unit, gas_in, needs_energy_content
from apps.ratemaking.problems import Ref, unknown
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, code, positive

RateChanges = Literal["by_bill_date", "prorate"]
RATE_CHANGES: dict[RateChanges, str] = {
    "by_bill_date": "The rates on the bill's date price the whole period",
    "prorate": "Each day of use is priced at its own rates",
}

Hearing = Literal["", "written", "oral"]
HEARINGS: dict[Hearing, str] = {"written": "Written", "oral": "Oral"}

# What staff can give their own words to, as KIND/CODE.
LABEL_KINDS = {
    "determinants": "Sets of billing determinants",
    "profile": "Profiles",
    "comparison": "Bill comparisons",
    "subtotal": "Subtotals of a bill",
    "segment": "Segments of a class",
    "season": "Seasons",
    "option": "Conditions of a charge",
    "factor": "Allocation factors",
    "order": "Orders",
    "ledger": "Accounts of the general ledger",
    "explanation": "What the notice says of each charge",
}

REFERENCE_PRICE = "reference_price"  # the code of the price of gas, unless the area names another
BESIDE_GAS_PRICE = {"gpra": "the rate that clears the GPRA", "system_gas": "the system gas fee"}

FEED_MARKS = {
    "feed_storage": "SC",
    "feed_storage_adjustment": "SCPA",
    "feed_transportation_adjustment": "TCPA",
}
FEED_FIELDS = "sales_tax", "feed_class", "feed_profile", "feed_licence", "feed_id", *FEED_MARKS


@dataclass(frozen=True, kw_only=True, slots=True)
class Upload:
    """A user's file, by name and hash. Its bytes stay outside the engine."""

    name: Annotated[str, Key("file")]
    sha256: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class LatePayment:
    percent: Decimal | None = None
    minimum: Decimal | None = None
    days: int | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class _LateKeys:
    late_payment: LatePayment = LatePayment()

    def read(self) -> dict[str, Any]:
        return {f"late_{name}": value for name, value in fields_of(self.late_payment).items()}

    @staticmethod
    def write(area: "Area") -> dict[str, Any]:
        late = LatePayment(
            percent=area.late_percent, minimum=area.late_minimum, days=area.late_days
        )
        return {"late_payment": late}


@dataclass(frozen=True, kw_only=True, slots=True)
class Area:
    code: str
    name: str
    utility: str
    regulator: str = ""
    rate_changes: Annotated[RateChanges, Key(always=True)] = "by_bill_date"
    unit: GasUnit = "m3"
    energy_content: Decimal | None = None
    gas_price: str = ""  # the code of the charge that a gas supply adjustment resets
    contact: str = ""
    disclaimer: str = ""
    # For an application as a legal document.
    statute: str = ""
    authority: str = ""
    applicant: Annotated[str, Key(prose=True)] = ""
    service_address: Annotated[str, Key(prose=True)] = ""
    hearing: Hearing = ""
    interim_relief: bool = False
    signatory: str = ""
    labels: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)
    # For the regulator's bill feed, which has one class of each area.
    sales_tax: Decimal | None = None
    feed_class: str = ""
    feed_profile: str = ""
    feed_licence: str = ""
    feed_id: str = ""
    feed_storage: tuple[str, ...] = ()  # these three are charges' codes
    feed_storage_adjustment: tuple[str, ...] = ()
    feed_transportation_adjustment: tuple[str, ...] = ()

    logo: Upload | None = None
    late_percent: Annotated[Decimal | None, Key(spelling=_LateKeys)] = None
    late_minimum: Annotated[Decimal | None, Key(spelling=_LateKeys)] = None
    late_days: Annotated[int | None, Key(spelling=_LateKeys)] = None

    @property
    def ref(self) -> Ref:
        return Ref("area")

    @property
    def gas_price_codes(self) -> tuple[str, ...]:
        """The reserved code always counts too, so that a tariff may move from one to the other."""
        return tuple(dict.fromkeys((self.gas_price or REFERENCE_PRICE, REFERENCE_PRICE)))

    def label(self, kind: str, code: str, default: str = "") -> str:
        return self.labels.get(f"{kind}/{code}", default)

    def faults(self) -> Faults:
        yield from code("code", self.code)
        for kind, _, name in (key.partition("/") for key in self.labels):
            if kind not in LABEL_KINDS:
                yield "labels", unknown("kind of label", kind, LABEL_KINDS)
            elif not name:
                yield "labels", f'Name what is labelled, as in "{kind}/CODE".'
        if self.gas_price in BESIDE_GAS_PRICE:
            what = BESIDE_GAS_PRICE[self.gas_price]
            yield "gas_price", f"{self.gas_price} is {what}, so it cannot be the price of gas."
        elif self.gas_price:
            yield from code("gas_price", self.gas_price)
        yield from positive("energy_content", self.energy_content)
        yield from between("late_percent", self.late_percent, 0, 100)
        yield from between("late_minimum", self.late_minimum, 0)
        yield from between("sales_tax", self.sales_tax, 0, 100)
        yield from between("late_days", self.late_days, 0, 365)
        marked = [(name, each) for name in FEED_MARKS for each in getattr(self, name)]
        for at, (name, each) in enumerate(marked):
            yield from code(name, each)
            if each in (other for _, other in marked[:at]):
                yield name, f"{each} can be in only one of the feed's fields."

    @property
    def lacks_energy_content(self) -> str:
        return (
            f"To convert between energy and volume, {self.name} needs its energy content (MJ/m³)."
        )

    def unit_faults(self, unit: Unit) -> Faults:
        if self.energy_content is None and needs_energy_content(self.unit, gas_in(unit)):
            yield "unit", self.lacks_energy_content
