from dataclasses import replace
from functools import lru_cache

from django.db.models import Case, Exists, OuterRef, QuerySet, Value, When
from django.db.models.functions import Coalesce

from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.records import tariff
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Charge, Edition, Order, RateClass

# What to prefetch for an order's or a filing's charges, terms and seasons.
PROVISIONS = "charges__rate_class", "terms__classes", "seasons__rate_class", "finalizes"


def approved_orders(area: Area) -> QuerySet[Order]:
    """With their dates' defaults filled in, and their status after any finalizing order."""
    finalized = Exists(Order.objects.filter(sealed=True, finalizes=OuterRef("pk")))
    return (
        area.orders.filter(sealed=True)
        .annotate(
            decided_on=Coalesce("decided", "effective"),
            implemented_on=Coalesce("implemented", "effective"),
            status_now=Case(When(finalized, then=Value("final")), default="status"),
        )
        .prefetch_related("finalizes")
        .order_by("decided_on", "effective", "docket")
    )


def _records(orders: QuerySet[Order]) -> tuple[tariff.Order, ...]:
    return tuple(each.to_record() for each in orders.prefetch_related(*PROVISIONS))


@lru_cache(maxsize=128)
def sealed_orders(area_id: int, edition: str) -> tuple[tariff.Order, ...]:
    """Read once for each of the area's editions."""
    return _records(Order.objects.filter(area=area_id, sealed=True))


def _with_orders(area: Area, *, proposed: bool) -> AreaData:
    orders = sealed_orders(area.pk, edition) if (edition := Edition.of(area.code)) else ()
    if proposed:
        orders += _records(area.orders.exclude(docket__in=[order.docket for order in orders]))
    classes = tuple(each.to_record() for each in area.classes.prefetch_related("seasons"))
    return canonical(AreaData(area=area.to_record(), classes=classes, orders=orders))


def tariff_data(area: Area) -> AreaData:
    """The area with its classes and orders, and nothing else."""
    return _with_orders(area, proposed=True)


def approved_data(area: Area) -> AreaData:
    """For the public: a class that no approved order names may be a draft's."""
    data = _with_orders(area, proposed=False)
    named = {code for order in data.orders for code in order.class_codes}
    return replace(data, classes=tuple(each for each in data.classes if each.code in named))


def classes_with_rates() -> QuerySet[RateClass]:
    approved = Charge.objects.filter(rate_class=OuterRef("pk"), order__sealed=True)
    return RateClass.objects.filter(Exists(approved))
