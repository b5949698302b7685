"""Service areas and their rate classes."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from django.db import models
from django.urls import reverse

from apps.core.fields import ExactDecimalField, WordsField
from apps.core.history.freezing import EVERYTHING, Frozen, moved
from apps.core.mirroring import Mirror
from apps.core.models import Record
from apps.core.typing_in import code_for
from apps.ratemaking.graph.units import GAS_UNITS, Unit
from apps.ratemaking.problems import unknown
from apps.ratemaking.records import rules, service_area, tariff
from apps.ratemaking.records.copying import record_from

if TYPE_CHECKING:
    from apps.tariffs.models.orders import Order, Orders

NAMED = "Approved orders refer to this, so it is never renamed or removed."
_HAS_ORDERS = "EXISTS (SELECT 1 FROM tariffs_order o WHERE o.area_id = {row}.id AND o.sealed)"


def _has_rates(class_id: str) -> str:
    return (
        "EXISTS (SELECT 1 FROM tariffs_charge c JOIN tariffs_order o ON o.id = c.order_id"
        f" WHERE c.rate_class_id = {class_id} AND o.sealed)"
    )


def _is_named(class_id: str) -> str:
    rows = (
        "SELECT order_id, rate_class_id FROM tariffs_charge"
        " UNION ALL SELECT order_id, rate_class_id FROM tariffs_seasonchange"
        " UNION ALL SELECT t.order_id, l.rateclass_id FROM tariffs_term t"
        " JOIN tariffs_term_classes l ON l.term_id = t.id"
    )
    return (
        f"EXISTS (SELECT 1 FROM ({rows}) n JOIN tariffs_order o ON o.id = n.order_id"
        f" WHERE n.rate_class_id = {class_id} AND o.sealed)"
    )


class Area(Mirror):
    record = service_area.Area
    reshaped = "logo", "logo_name", "logo_sha256"
    frozen = (
        Frozen(NAMED, _HAS_ORDERS, ("DELETE",)),
        Frozen(NAMED, f"{moved('id', 'code')} AND {_HAS_ORDERS}", ("UPDATE",)),
    )

    code = models.CharField(
        max_length=64, unique=True, help_text="A short name for routes and folders, such as north."
    )
    name = models.CharField(help_text="The service area, as the rate schedules name it.")
    utility = models.CharField(help_text="The distributor's legal name.")
    regulator = models.CharField(blank=True, help_text="The body that approves the rates.")
    rate_changes = models.CharField(
        "when rates change",
        choices=service_area.RATE_CHANGES,
        default="by_bill_date",
        help_text="How a bill is priced when rates change during its period.",
    )
    unit = models.CharField(
        "unit of gas",
        choices=GAS_UNITS,
        default="m3",
        help_text="Every volume is in it. It is fixed once the area has rates or quantities.",
    )
    energy_content = ExactDecimalField(
        "energy content (MJ/m³)",
        null=True,
        blank=True,
        help_text="Converts between energy and volume.",
    )
    gas_price = models.CharField("price of gas", max_length=64, blank=True, editable=False)
    late_percent = ExactDecimalField(
        "late payment charge (% a month)",
        null=True,
        blank=True,
        help_text="On the overdue balance.",
    )
    late_minimum = ExactDecimalField("minimum late payment charge ($)", null=True, blank=True)
    late_days = models.PositiveSmallIntegerField(
        "days to pay", null=True, blank=True, help_text="From the bill's date to its due date."
    )
    contact = models.CharField(
        blank=True, help_text="A telephone number or address for questions, printed on notices."
    )
    disclaimer = models.CharField(
        blank=True, help_text="A caution shown with this area on public pages and in the API."
    )

    statute = models.CharField(blank=True, help_text="The law that rates are set under, in full.")
    authority = models.CharField(blank=True, help_text="Such as section 36 of the Act.")
    applicant = models.TextField(
        "about the applicant",
        blank=True,
        help_text="Its legal form, its offices and whom it serves.",
    )
    service_address = models.TextField(
        "address for service", blank=True, help_text="Where the parties send their documents."
    )
    hearing = models.CharField("form of hearing", blank=True, choices=service_area.HEARINGS)
    interim_relief = models.BooleanField(
        default=False,
        help_text="Ask for the current rates to be made interim if the order is late.",
    )
    signatory = models.CharField(
        blank=True, help_text="The name and title of the officer who signs."
    )
    labels = models.JSONField(default=dict, blank=True, editable=False)

    sales_tax = ExactDecimalField("sales tax (%)", null=True, blank=True)
    feed_class = models.CharField(
        "class", blank=True, help_text="Its code. The first class if empty."
    )
    feed_profile = models.CharField(
        "typical profile", blank=True, help_text="Its name. If empty, the class's last by name."
    )
    feed_licence = models.CharField("licence number", blank=True, help_text="The feed's Lic.")
    feed_id = models.CharField("distributor number", blank=True, help_text="The feed's ExtID.")
    feed_storage = WordsField(
        "storage charges", blank=True, help_text="Their codes, for the feed's SC."
    )
    feed_storage_adjustment = WordsField(
        "storage price adjustments", blank=True, help_text="Their codes, for SCPA."
    )
    feed_transportation_adjustment = WordsField(
        "transportation price adjustments", blank=True, help_text="Their codes, for TCPA."
    )
    logo_name = models.CharField("current logo", blank=True, editable=False)
    logo_sha256 = models.CharField(max_length=64, blank=True, editable=False)

    class Meta:
        verbose_name = "service area"
        ordering = ["name", "code"]

    def __str__(self) -> str:
        return self.name

    @property
    def logo(self) -> service_area.Upload | None:
        return (
            service_area.Upload(name=self.logo_name, sha256=self.logo_sha256)
            if self.logo_name
            else None
        )

    @logo.setter
    def logo(self, upload: service_area.Upload | None) -> None:
        self.logo_name, self.logo_sha256 = (upload.name, upload.sha256) if upload else ("", "")

    def reshaped_fields(self) -> dict[str, Any]:
        return {"logo": self.logo}

    def in_own_words(self, text: object) -> str:
        sign = self.get_unit_display()
        return (
            str(text)
            .replace("units of gas", sign)
            .replace("/unit of gas", f"/{sign.removesuffix('s')}")
        )

    def faults(self) -> rules.Faults:
        yield from super().faults()
        yield from self.measure_faults()

    def measure_faults(self) -> rules.Faults:
        """A new unit, or another price of gas, would give what is stored another meaning."""
        if (stored := Area.objects.filter(pk=self.pk).first()) is None:
            return
        held = (
            "order_versions",
            "filings",
            "determinant_sets",
            "profiles",
            "purchases",
            "throughput",
            "extracts",
        )
        if self.unit != stored.unit and any(getattr(stored, name).exists() for name in held):
            yield (
                "unit",
                f"Its rates and quantities are in {stored.get_unit_display()}, so that stays.",
            )
        if stored.gas_price not in ("", *self.to_record().gas_price_codes):
            reset = stored.filings.filter(
                gas_supply__isnull=False, order__charges__code=stored.gas_price
            )
            if adjustment := reset.first():
                message = f"{adjustment.docket} has reset {stored.gas_price} as the price of gas"
                yield "gas_price", f"{message}, so that stays."
        units = stored.order_versions.exclude(charges=None).values_list("charges__unit", flat=True)
        for unit in set(units) if self.energy_content is None else ():
            yield from (
                ("energy_content", why) for _, why in self.to_record().unit_faults(cast(Unit, unit))
            )

    @property
    def setup_url(self) -> str:
        return reverse("workbench:area", args=[self.code])

    @property
    def orders(self) -> "Orders":
        versions: Any = self.order_versions
        return cast("Orders", versions.current())

    def order_named(self, docket: str) -> "Order":
        """Its current version, or its last if it has been rescinded."""
        return self.order_versions.filter(docket=docket).latest("version")

    def class_code(self, text: str) -> str:
        """The code of the class that is given by its code or a name, in any case."""
        return code_for(text, {each.code: each.names for each in self.classes.all()})

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        named = self.pk and typed.get("feed_class")
        return {"feed_class": self.class_code(named)} if named else {}

    def class_faults(self, field: str, codes: Iterable[str]) -> rules.Faults:
        known = [each.code for each in self.classes.all()]
        return ((field, unknown("class", code, known)) for code in codes if code not in known)

    def docket_taken(self, docket: str, *, by_other_than: type[Record]) -> bool:
        """Orders and filings share one series of dockets, since a filing becomes an order."""
        tables: list[Any] = [relation.related_model for relation in self._meta.related_objects]
        others = (
            each.objects for each in tables if hasattr(each, "docket") and each is not by_other_than
        )
        current = (getattr(each, "current", each.all)() for each in others)
        return any(each.filter(area=self, docket=docket).exists() for each in current)


class RateClass(Record):
    parent_field = "area"
    frozen = (
        Frozen(NAMED, _is_named("{row}.id"), ("DELETE",)),
        Frozen(NAMED, f"{moved('id', 'code', 'area_id')} AND {_is_named('OLD.id')}", ("UPDATE",)),
    )

    area = models.ForeignKey(Area, models.PROTECT, related_name="classes")
    code = models.CharField(
        max_length=64,
        help_text="1 prints as Rate 1. With a lower-case word, the name prints alone.",
    )
    name = models.CharField(help_text="Such as General Service.")
    position = models.PositiveSmallIntegerField(
        default=100, help_text="Schedules are in this order, lowest first."
    )
    defaults = WordsField(
        "default options",
        blank=True,
        help_text="What a customer has unless the contract says otherwise, such as "
        "service=single. Supply is system unless this says supply=direct.",
    )

    class Meta:
        verbose_name_plural = "rate classes"
        ordering = ["area_id", "position", "id"]
        constraints = [models.UniqueConstraint(fields=["area", "code"], name="one_class_per_code")]

    def __str__(self) -> str:
        return tariff.RateClass(code=self.code, name=self.name).title

    @property
    def names(self) -> tuple[str, ...]:
        record = tariff.RateClass(code=self.code, name=self.name)
        return record.name, record.short_name, record.title

    def to_record(self) -> tariff.RateClass:
        return record_from(
            self,
            tariff.RateClass,
            seasons=tuple(season.to_record() for season in self.seasons.all()),
            defaults=dict(option.split("=") for option in self.defaults),
        )

    def faults(self) -> rules.Faults:
        yield from rules.class_code(self.code)
        for option in self.defaults:
            yield from rules.option("defaults", option)

    @cached_property
    def has_approved_rates(self) -> bool:
        return bool(self.pk) and self.charge_set.filter(order__sealed=True).exists()

    @property
    def has_approved_terms(self) -> bool:
        return self.area.order_versions.filter(sealed=True, terms__classes=self).exists()

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        if self.has_approved_terms:  # a many-to-many field has no PROTECT
            raise models.ProtectedError(NAMED, {self})
        return super().delete(*args, **kwargs)

    def season_codes(self) -> list[str]:
        """Every season that the class has, had, or is proposed to have."""
        tables: list[Any] = [relation.related_model for relation in self._meta.related_objects]
        rows = (t.objects.filter(rate_class=self) for t in tables if issubclass(t, SeasonFields))
        return [season.code for seasons in rows for season in seasons if season.code]


def season_respelt(typed: Mapping[str, Any]) -> dict[str, Any]:
    """For a row with a class and a season: "Off peak" is the class's `off_peak`."""
    if not (typed.get("season") and typed.get("rate_class")):
        return {}
    known = dict.fromkeys(typed["rate_class"].season_codes(), ())
    return {"season": code_for(typed["season"], known)}


def classes_respelt(owner: Any, typed: Mapping[str, Any]) -> dict[str, Any]:
    """For an order or a filing: the classes that it closes, and those that it opens."""
    area = typed.get("area") or getattr(owner, "area", None)
    own: dict[str, Any] = {}
    if area and (closes := typed.get("closes")):
        whole = area.class_code(" ".join(closes))  # one name may be several words
        own["closes"] = tuple(map(area.class_code, whole.split()))
    if area and (pairs := typed.get("billed_as")):
        own["billed_as"] = {area.class_code(a): area.class_code(b) for a, b in pairs.items()}
    return own


class SeasonFields(Record):
    code = models.CharField(max_length=64, help_text="Such as summer or off_peak.")
    start = models.CharField("first day (MM-DD)", max_length=5)
    end = models.CharField(
        "last day (MM-DD)", max_length=5, help_text="A season may run over the new year."
    )

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.code

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        """A name of several words, such as "Off peak", becomes the code `off_peak`."""
        name = typed.get("code", "")
        return {"code": name.lower().replace(" ", "_")} if " " in name else {}

    def to_record(self) -> tariff.Season:
        return record_from(self, tariff.Season)

    def faults(self) -> rules.Faults:
        return self.to_record().faults()


class Season(SeasonFields):
    """One of the seasons that a class begins with. Only an order can change them afterwards."""

    parent_field = "rate_class"
    frozen = (
        Frozen(
            "Past bills never move, so change seasons by an order.",
            _has_rates("{row}.rate_class_id"),
            EVERYTHING,
        ),
    )

    rate_class = models.ForeignKey(RateClass, models.CASCADE, related_name="seasons")

    class Meta(SeasonFields.Meta):
        constraints = [
            models.UniqueConstraint(fields=["rate_class", "code"], name="one_season_per_code")
        ]
