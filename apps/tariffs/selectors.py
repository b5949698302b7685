from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache

from django.db.models import Case, Exists, F, Min, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Greatest

from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.records import tariff
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Charge, Correction, Edition, Order, RateClass

# What to prefetch for an order's or a filing's charges, terms and seasons.
PROVISIONS = "charges__rate_class", "terms__classes", "seasons__rate_class", "finalizes"


# Each day begins first in the Line Islands.
_FIRST_ZONE = timezone(timedelta(hours=14))


def sealed_versions() -> QuerySet[Order]:
    """Every version of every approved order, with `sealed_at`: when it was recorded here."""
    history = Order.history.filter(id=OuterRef("pk"), sealed=True).order_by("history_date")
    sealed_at = Subquery(history.values("history_date")[:1])
    return Order.objects.filter(sealed=True).annotate(sealed_at=sealed_at)


def _finalizing() -> Q:
    """The order versions that make final the outer query's docket, in its area."""
    return Q(area=OuterRef("area"), sealed=True, finalizes__docket=OuterRef("docket"))


def made_final_by() -> Subquery:
    """For a query of orders or filings: the docket of an order that stands and finalizes it."""
    orders = Order.objects.current().filter(_finalizing()).order_by("effective", "pk")
    return Subquery(orders.values("docket")[:1])


def approved_orders(area: Area) -> QuerySet[Order]:
    """The last version of each, with its dates' defaults filled in and its status as it is now.

    `recorded_at` is when anything of that last changed here, whatever date the change bears.
    """
    made = Correction.objects.filter(order=OuterRef("pk"), outcome="made")
    # A version changes twice at most: it is sealed, and then it is corrected or rescinded.
    versions = sealed_versions().annotate(
        touched_at=Coalesce(Subquery(made.values("answered_at")), "sealed_at")
    )
    # An interim order's status changes with each order that makes it final, or no longer does.
    finalizing = versions.filter(_finalizing()).order_by("-touched_at").values("touched_at")[:1]
    later = Order.objects.filter(
        area=area, sealed=True, docket=OuterRef("docket"), version__gt=OuterRef("version")
    )
    decided = Coalesce("decided", "effective")
    corrected = Coalesce(Subquery(made.values("on")), "reissued")
    return (
        versions.filter(area=area)
        .exclude(Exists(later))
        .alias(finalizer=made_final_by())
        .annotate(
            decided_on=decided,
            changed_on=Greatest(decided, Coalesce(corrected, decided)),
            recorded_at=Greatest(F("touched_at"), Coalesce(Subquery(finalizing), "touched_at")),
            implemented_on=Coalesce("implemented", "effective"),
            status_now=Case(
                When(Exists(made), then=Value("rescinded")),
                When(finalizer__isnull=False, then=Value("final")),
                default="status",
            ),
        )
        .prefetch_related("finalizes")
        .order_by("changed_on", "effective", "docket")
    )


def changed_since(orders: QuerySet[Order], day: date) -> QuerySet[Order]:
    """Those of `approved_orders` that a client may not have seen, if it last asked on `day`.

    The day may be that of any time zone, so it counts from when it began anywhere.
    """
    start = datetime.combine(max(day, date(1900, 1, 1)), time(), _FIRST_ZONE)
    # The day may instead be the latest `changed` that the client saw. An order can be recorded
    # ahead of that date, and whatever was recorded after that order is then news too.
    dated = sealed_versions().alias(day=Coalesce("decided", "effective"))
    dated = dated.filter(area__in=orders.values("area"), day=day)
    start = min(start, dated.aggregate(first=Min("sealed_at"))["first"] or start)
    return orders.filter(Q(recorded_at__gte=start) | Q(changed_on__gte=day))


def corrections_by_docket(area: Area) -> dict[str, list[Correction]]:
    """Those that were made, oldest first."""
    found: dict[str, list[Correction]] = {}
    made = Correction.objects.filter(order__area=area, outcome="made").defer("asked_for")
    for each in made.select_related("order"):
        found.setdefault(each.order.docket, []).append(each)
    return found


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
