"""Orders: the only way that rates change."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from django.db import connection, models
from django.urls import reverse

from apps.core.codec import digest_of, to_json
from apps.core.fields import WordsField
from apps.core.history.freezing import EVERYTHING, Frozen
from apps.core.models import Record
from apps.ratemaking.records import rules, tariff
from apps.ratemaking.records.copying import record_from
from apps.tariffs.models.areas import Area, classes_respelt
from apps.tariffs.models.provisions import (
    ChargeFields,
    SeasonChangeFields,
    TermFields,
    billed_as_field,
    ends_field,
    seasons_by_class,
)

if TYPE_CHECKING:
    from apps.tariffs.models.consents import ConsentRequest

SEALED = "An approved order is never edited. If it was recorded wrongly, correct or rescind it."


def _part_of_sealed(order_id: str = "{row}.order_id", table: str = "") -> Frozen:
    when = f"EXISTS (SELECT 1 FROM tariffs_order o WHERE o.id = {order_id} AND o.sealed)"
    return Frozen(SEALED, when, EVERYTHING, table)


class Orders(models.QuerySet["Order"]):
    def current(self) -> "Orders":
        """Without the versions that have been corrected or rescinded."""
        return self.exclude(corrections__outcome="made")


class Order(Record):
    parent_field = "area"
    key_field = "docket"
    _history_m2m_fields = ["finalizes"]
    frozen = (
        Frozen(SEALED, "{row}.sealed"),
        _part_of_sealed("{row}.from_order_id", "tariffs_order_finalizes"),
    )

    area = models.ForeignKey(
        Area, models.PROTECT, related_name="order_versions", related_query_name="orders"
    )
    docket = models.CharField(max_length=64, help_text="The regulator's file number.")
    status = models.CharField(
        choices=tariff.ORDER_STATUSES,
        default="proposed",
        help_text="Keep it proposed until every charge is checked. Saved as interim or final, "
        "you are shown what it will do; once in force it is never edited.",
    )
    effective = models.DateField(help_text="The first day of its rates.")
    decided = models.DateField(null=True, blank=True, help_text="The effective date if empty.")
    implemented = models.DateField(
        null=True, blank=True, help_text="The date of the first bills. The effective date if empty."
    )
    complete = models.BooleanField(
        default=False, help_text="It replaces the whole tariff, not only the charges it names."
    )
    finalizes = models.ManyToManyField(
        "self",
        symmetrical=False,
        blank=True,
        related_name="finalized_by",
        limit_choices_to={"status": "interim"},
        help_text="Earlier interim orders that this one makes final.",
    )
    closes = WordsField(
        "classes that close",
        blank=True,
        help_text="Their codes, with spaces between. They have no rates from the effective date.",
    )
    ends = ends_field()
    billed_as = billed_as_field()
    # Set after the last of an approved order's rows is written. The triggers go by this.
    sealed = models.BooleanField(default=False, editable=False)
    digest = models.CharField(max_length=64, blank=True, editable=False)  # of all that was sealed
    version = models.PositiveSmallIntegerField(default=1, editable=False)  # one more a correction
    reissued = models.DateField(null=True, blank=True, editable=False)  # a later version's day

    objects = Orders.as_manager()

    class Meta:
        ordering = ["-effective", "-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["area", "docket", "version"], name="one_order_per_version"
            ),
            models.CheckConstraint(
                condition=~models.Q(sealed=True, status="proposed"), name="sealed_is_approved"
            ),
        ]

    def __str__(self) -> str:
        return self.docket

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self.sealed:
            earlier = Order.objects.filter(area=self.area, docket=self.docket).exclude(pk=self.pk)
            self.version = earlier.filter(corrections__outcome="made").count() + 1
        super().save(*args, **kwargs)

    @property
    def staff_url(self) -> str:
        return reverse("admin:tariffs_order_change", args=[self.pk])

    @property
    def is_current(self) -> bool:
        return not self.corrections.filter(outcome="made").exists()

    @property
    def locked(self) -> str:
        return SEALED if self.sealed else ""

    @property
    def last_request(self) -> "ConsentRequest | None":
        return self.consent_requests.last()

    @property
    def grid_url(self) -> str:
        return reverse("workbench:order_grid", args=[self.pk])

    def to_record(self) -> tariff.Order:
        return record_from(
            self,
            tariff.Order,
            finalizes=tuple(order.docket for order in self.finalizes.all()),
            seasons=seasons_by_class(self.seasons.all()),
            charges=tuple(charge.to_record(self.docket) for charge in self.charges.all()),
            terms=tuple(term.to_record(self.docket) for term in self.terms.all()),
        )

    def current_digest(self) -> str:
        """A field at its default is left out, so one that is added later changes no digest."""
        record = self.to_record()
        terms = tuple(replace(each, classes=tuple(sorted(each.classes))) for each in record.terms)
        record = replace(record, terms=terms, finalizes=tuple(sorted(record.finalizes)))
        return digest_of([self.area.code, to_json(record, exclude_defaults=True)])

    def respelt(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        return classes_respelt(self, typed)

    def faults(self) -> rules.Faults:
        yield from rules.name("docket", self.docket)
        yield from rules.dates(self, "effective", "decided", "implemented")
        yield from self.area.class_faults("closes", self.closes)
        yield from rules.charge_names("ends", self.ends)
        yield from self.area.class_faults("billed_as", [*self.billed_as, *self.billed_as.values()])
        if self.area.orders.filter(docket=self.docket).exclude(pk=self.pk).exists():
            yield "docket", "An order with this docket already exists."
        if self.area.docket_taken(self.docket, by_other_than=Order):
            yield "docket", "A filing has this docket. Recording its approval creates the order."


class Edition(models.Model):
    """A token that changes, in the same transaction, whenever an area's approved rates do.

    What is cached under one token is therefore never stale, in any process.
    """

    area = models.CharField(max_length=64, primary_key=True)  # its code, as routes have it
    token = models.CharField(max_length=32)

    def __str__(self) -> str:
        return self.token

    @classmethod
    def of(cls, area: str) -> str | None:
        """None until the area has an approved order. Plain SQL, since every request asks."""
        with connection.cursor() as cursor:
            cursor.execute("SELECT token FROM tariffs_edition WHERE area = %s", [area])
            return str(row[0]) if (row := cursor.fetchone()) else None


class Charge(ChargeFields):
    parent_field = "order"
    frozen = (_part_of_sealed(),)

    order = models.ForeignKey(Order, models.CASCADE, related_name="charges")
    origin = models.CharField(choices=tariff.ORIGINS, default="stated", editable=False)


class Term(TermFields):
    parent_field = "order"
    frozen = (
        _part_of_sealed(),
        _part_of_sealed(
            "(SELECT t.order_id FROM tariffs_term t WHERE t.id = {row}.term_id)",
            "tariffs_term_classes",
        ),
    )

    order = models.ForeignKey(Order, models.CASCADE, related_name="terms")


class SeasonChange(SeasonChangeFields):
    parent_field = "order"
    frozen = (_part_of_sealed(),)

    order = models.ForeignKey(Order, models.CASCADE, related_name="seasons")
