from dataclasses import replace
from functools import lru_cache

from django.db.models import Case, Exists, OuterRef, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Greatest

from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.records import tariff
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Charge, Correction, Edition, Order, RateClass

# What to prefetch for an order's or a filing's charges, terms and seasons.
PROVISIONS = "charges__rate_class", "terms__classes", "seasons__rate_class", "finalizes"


def approved_orders(area: Area) -> QuerySet[Order]:
    """The last version of each, with its dates' defaults filled in and its status as it is now."""
    versions = Order.objects.filter(area=area, sealed=True)
    own = versions.filter(docket=OuterRef("docket"))
    finalized = Exists(versions.current().filter(finalizes__docket=OuterRef("docket")))
    rescinded = Correction.objects.filter(order=OuterRef("pk"), outcome="made")
    decided = Coalesce("decided", "effective")
    corrected = Coalesce(Subquery(rescinded.values("on")), "reissued")
    return (
        versions.exclude(Exists(own.filter(version__gt=OuterRef("version"))))
        .annotate(
            decided_on=decided,
            changed_on=Greatest(decided, Coalesce(corrected, decided)),
            implemented_on=Coalesce("implemented", "effective"),
            status_now=Case(
                When(Exists(rescinded), then=Value("rescinded")),
                When(finalized, then=Value("final")),
                default="status",
            ),
        )
        .prefetch_related("finalizes")
        .order_by("changed_on", "effective", "docket")
    )


def _records(orders: QuerySet[Order]) -> tuple[tariff.Order, ...]:
    return tuple(each.to_record() for each in orders.prefetch_related(*PROVISIONS))


@lru_cache(maxsize=128)
def sealed_orders(area_id: int, edition: str) -> tuple[tariff.Order, ...]:
    """Read once for each of the area's editions."""
    return _records(Order.objects.current().filter(area=area_id, sealed=True))


@lru_cache(maxsize=128)
def _corrections(area_id: int, edition: str) -> tuple[tariff.Correction, ...]:
    made = Correction.objects.filter(order__area=area_id, outcome="made").select_related("order")
    return tuple(each.to_record() for each in made)


def _with_orders(area: Area, *, proposed: bool) -> AreaData:
    orders = sealed_orders(area.pk, edition) if (edition := Edition.of(area.code)) else ()
    corrections = _corrections(area.pk, edition) if edition else ()
    if proposed:
        orders += _records(area.orders.exclude(docket__in=[order.docket for order in orders]))
    classes = tuple(each.to_record() for each in area.classes.prefetch_related("seasons"))
    return canonical(
        AreaData(area=area.to_record(), classes=classes, orders=orders, corrections=corrections)
    )


def tariff_data(area: Area) -> AreaData:
    """The area with its classes and orders, and nothing else."""
    return _with_orders(area, proposed=True)


def approved_data(area: Area) -> AreaData:
    """For the public: a class that no approved order names may be a draft's."""
    data = _with_orders(area, proposed=False)
    named = {
        code
        for order in (*data.orders, *(c.was for c in data.corrections))
        for code in order.class_codes
    }
    return replace(data, classes=tuple(each for each in data.classes if each.code in named))


def classes_with_rates() -> QuerySet[RateClass]:
    approved = Charge.objects.filter(rate_class=OuterRef("pk"), order__sealed=True)
    return RateClass.objects.filter(Exists(approved))
