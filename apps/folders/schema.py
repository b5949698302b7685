"""The keys of area.toml and of filings/DOCKET.toml.

A default here is the record's own, so that the writer can leave out whatever has it.
"""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, model_validator
from pydantic_core import PydanticCustomError

from apps.folders import FORMAT
from apps.ratemaking.dates import Month
from apps.ratemaking.methods.bill_comparisons.inputs import BillRates
from apps.ratemaking.methods.price_cap.inputs import Bands
from apps.ratemaking.methods.riders.inputs import Allocator, RecoverBy, RiderSource
from apps.ratemaking.problems import unknown
from apps.ratemaking.records import accounts, filing, tariff
from apps.tables.dates import parse_date, parse_month
from apps.tables.numbers import parse_number, within_limits


def _number(value: object) -> Decimal:
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, bool) or not isinstance(value, Decimal | int):
        raise ValueError(f"{value} is not a number.")
    return within_limits(Decimal(value))


def _integer(value: object) -> int:
    number = _number(value)
    if number != int(number):
        raise ValueError(f"{number} is not a whole number.")
    return int(number)


def _text(value: object) -> str:
    """Class codes and account numbers are often typed without quotation marks."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError("This must be text in quotation marks.")
    text = " ".join(str(value).split())
    if any(letter < " " for letter in text):
        raise ValueError("This text holds a control character.")
    return text


def _label(value: object) -> str:
    if text := _text(value):
        return text
    raise ValueError("This cannot be empty.")


def _day(value: object) -> date:
    return parse_date(str(value.date() if isinstance(value, datetime) else value))


def _format(value: object) -> int:
    if _integer(value) != FORMAT:
        raise ValueError(f"This is format {value}; this version of Ratecase reads format {FORMAT}.")
    return FORMAT


def _before(value: object) -> date | str:
    if isinstance(value, date):
        return _day(value)
    try:
        return date.fromisoformat(_text(value))
    except ValueError:
        return "" if value == "current" else _text(value)


Number = Annotated[Decimal, PlainValidator(_number)]
Integer = Annotated[int, PlainValidator(_integer)]
Text = Annotated[str, PlainValidator(_text)]
Label = Annotated[str, PlainValidator(_label)]
Texts = tuple[Label, ...]
Day = Annotated[date, PlainValidator(_day)]
YearMonth = Annotated[Month, PlainValidator(lambda value: parse_month(str(value)))]
Seasons = dict[Label, tuple[Text, Text]]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                context = {"key": key, "text": unknown("key", key, known)}
                raise PydanticCustomError("unknown_key", "{text}", context)
        return data


def _prose(value: object) -> str:
    if not isinstance(value, str) or any(c < " " and c not in "\n\t" for c in value):
        raise ValueError("This must be text in quotation marks, with no control characters.")
    return value.strip()


class File(Section):
    file: Label  # its path in the folder
    sha256: Text = ""


class Attachment(File):
    title: Label
    rates: Text = ""


class Passage(Section):
    heading: Text = ""
    text: Annotated[str, PlainValidator(_prose)]


class LatePayment(Section):
    percent: Number | None = None
    minimum: Number | None = None
    days: Integer | None = None


class RateClass(Section):
    name: Label
    seasons: Seasons = {}
    defaults: dict[Label, Label] = {}


class Disposal(Section):
    order: Label
    month: YearMonth
    booked: YearMonth | None = None


class Account(Section):
    name: Label
    number: Text = ""
    offset: Text = ""
    interest_number: Text = ""
    interest_offset: Text = ""
    recovery_number: Text = ""
    positive: accounts.Positive = "debit"
    interest: bool = True
    closed_through: YearMonth | None = None
    disposed: dict[Integer, Disposal] = {}


class Order(Section):
    effective: Day
    status: tariff.OrderStatus
    complete: bool = False
    decided: Day | None = None
    implemented: Day | None = None
    finalizes: Texts = ()
    seasons: dict[Label, Seasons] = {}


class Area(Section):
    format: Annotated[int, PlainValidator(_format)]
    code: Label
    name: Label
    utility: Label
    regulator: Text = ""
    rate_changes: tariff.RateChanges = "by_bill_date"
    energy_content: Number | None = None
    contact: Text = ""
    disclaimer: Text = ""
    sales_tax: Number | None = None
    feed_class: Text = ""
    feed_profile: Text = ""
    feed_licence: Text = ""
    feed_id: Text = ""
    logo: File | None = None
    late_payment: LatePayment = LatePayment()
    classes: dict[Label, RateClass] = {}
    accounts: dict[Label, Account] = {}
    orders: dict[Label, Order] = {}


class Restate(Section):
    percents: tuple[Number, ...] = ()
    rates: dict[Label, Number] = Field(alias="from")


class ClassRules(Section):
    escalate: Texts = ()
    hold: Texts = ()
    balance: Texts = ()
    pass_through: Texts = ()
    step: dict[Label, Number] = {}
    restate: Restate | None = None


class PriceCap(Section):
    inflation: Number | None = None
    gdp_ipi_prior: Number | None = None
    gdp_ipi_latest: Number | None = None
    awe_prior: Number | None = None
    awe_latest: Number | None = None
    gdp_ipi_weight: Number = Decimal(70)
    productivity: Number = Decimal(0)
    stretch: Number = Decimal(0)
    bands: Bands = "hold"
    classes: dict[Label, ClassRules] = {}


class TaxBracket(Section):
    up_to: Number | None = None
    rate: Number


class TaxYear(Section):
    federal: Number
    provincial: tuple[TaxBracket, ...] = ()


class SharedTax(Section):
    taxable_income: Number
    share: Number
    base: TaxYear
    current: TaxYear


class Earnings(Section):
    approved_roe: Number
    off_ramp_points: Number = Decimal(300)
    sharing_points: Number = Decimal(150)
    share: Number = Decimal(50)
    refunded: Number = Decimal(0)
    account: Text = ""
    actual_roe: dict[Integer, Number] = {}
    net_income: dict[Integer, Number] = {}
    equity: dict[Integer, Number] = {}


class ZFactor(Section):
    label: Label
    amount: Number | None = None
    account: Text = ""
    threshold: Number = Decimal(50_000)
    occurred: Day
    notified: Day | None = None
    causation: bool = False
    prudence: bool = False
    outside_control: bool = False


class IncrementalCapital(Section):
    budget: Number
    threshold: Number
    recovery_percent: Number = Decimal(100)
    projects: dict[Label, Number] = {}


class Rider(Section):
    label: Label
    source: RiderSource
    classes: Texts
    account: Text = ""
    vintages: tuple[Integer, ...] = ()
    interest_through: YearMonth | None = None
    amount: Number | None = None
    foregone_months: Number | None = None
    residual_of: Text = ""
    claim: Text = ""
    allocate_by: Literal[Allocator, ""] = ""
    recover_by: RecoverBy
    months: Integer = 12
    starts: Day | None = None
    decimals: Integer | None = None
    round_first: bool = False
    publish: bool = True
    record_in: Text = ""
    volumes: dict[Label, Number] = {}
    period_volumes: dict[Label, Number] = {}


class GasSupply(Section):
    opening_inventory: Number
    unaccounted_for_gas: Number = Decimal(0)
    forecast: Text = ""
    past_profile: Text = ""


class Bill(Section):
    determinants: Text = ""
    profile: Text = ""
    months: tuple[Integer, ...] = ()
    before: Annotated[date | str, PlainValidator(_before)] = ""
    rates: BillRates = "published"
    whole_m3: bool = False
    exclude: Texts = ()
    subtotals: dict[Label, Texts] = {}


class Filing(Section):
    title: Label
    status: filing.FilingStatus = "draft"
    effective: Day
    implemented: Day | None = None
    filed: Day | None = None
    decided: Day | None = None
    interim: bool = False
    as_of: Day | None = None
    complete: bool = False
    finalizes: Texts = ()
    determinants: Text = ""
    scenario_of: Text = ""
    notice_bill: Text = ""
    notice_customer: Text = ""
    seasons: dict[Label, Seasons] = {}
    price_cap: PriceCap | None = None
    shared_tax: SharedTax | None = None
    earnings: Earnings | None = None
    gas_supply: GasSupply | None = None
    incremental_capital: IncrementalCapital | None = None
    z_factors: dict[Label, ZFactor] = {}
    riders: dict[Label, Rider] = {}
    bills: dict[Label, Bill] = {}
    narrative: dict[Label, Passage] = {}
    attachments: tuple[Attachment, ...] = ()
