import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from apps.core.errors import RefusedError
from apps.core.history.storing import build, create, create_all
from apps.ratemaking.records import tariff
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.tariff.checks import order_errors
from apps.ratemaking.tariff.conflicts import tie_problems
from apps.tariffs.models import Area, Edition, Order, RateClass, Season
from apps.tariffs.selectors import PROVISIONS, tariff_data

# Sent with `area` and `orders`. An app above this one may object by raising `RefusedError`.
before_sealing = Signal()


def save_area(*, record: tariff.Area) -> Area:
    return Area.objects.update_or_create(code=record.code, defaults=fields_of(record))[0]


@transaction.atomic
def save_class(*, area: Area, record: tariff.RateClass, position: int) -> None:
    defaults = tuple(f"{key}={value}" for key, value in record.defaults.items())
    rate_class, _ = RateClass.objects.update_or_create(
        area=area,
        code=record.code,
        defaults={"name": record.name, "position": position, "defaults": defaults},
    )
    if rate_class.to_record().seasons == record.seasons:
        return
    if rate_class.has_approved_rates:
        raise RefusedError(
            f"{rate_class} has approved rates, so only an order or a filing can change its seasons."
        )
    rate_class.seasons.all().delete()
    create_all(build(Season, season, rate_class=rate_class) for season in record.seasons)


def classes_by_code(area: Area) -> dict[str, RateClass]:
    return {rate_class.code: rate_class for rate_class in area.classes.all()}


def save_provisions(*, owner: Any, record: tariff.Order, classes: Mapping[str, RateClass]) -> None:
    """Replace the charges, terms, seasons and finalized orders of an order or of a filing."""
    parent = {owner.charges.field.name: owner}
    for rows in (owner.charges, owner.terms, owner.seasons):
        rows.all().delete()

    without = ["order"] if isinstance(owner, Order) else ["order", "origin"]
    create_all(
        build(owner.charges.model, c, without=without, rate_class=classes[c.rate_class], **parent)
        for c in record.charges
    )
    for term in record.terms:
        row = create(owner.terms.model, term, without=["order", "classes"], **parent)
        row.classes.set([classes[code] for code in term.classes])
    no_seasons = [tariff.Season(code="", start="", end="")]
    create_all(
        build(owner.seasons.model, season, rate_class=classes[code], **parent)
        for code, seasons in record.seasons.items()
        for season in seasons or no_seasons
    )
    owner.finalizes.set(owner.area.orders.filter(docket__in=record.finalizes))


@transaction.atomic
def save_orders(*, area: Area, records: Sequence[tariff.Order]) -> list[Order]:
    """Add orders, or replace proposed ones. The approved among them are sealed."""
    own_tables = "finalizes", "seasons", "charges", "terms"
    orders = [
        Order.objects.update_or_create(
            area=area, docket=record.docket, defaults=fields_of(record, without=own_tables)
        )[0]
        for record in records
    ]
    classes = classes_by_code(area)
    for order, record in zip(orders, records, strict=True):
        save_provisions(owner=order, record=record, classes=classes)
    seal(area=area, orders=[order for order in orders if order.status != "proposed"])
    return orders


@transaction.atomic
def seal(*, area: Area, orders: Sequence[Order]) -> None:
    """Put approved orders beyond change, provided that the tariff can still be worked out."""
    area.lock()
    if orders and (ties := list(tie_problems(tariff_data(area).orders))):
        raise RefusedError(ties[0].message)
    before_sealing.send(Order, area=area, orders=orders)
    for order in orders:
        stored = Order.objects.prefetch_related(*PROVISIONS).get(pk=order.pk)
        order.sealed, order.digest = True, stored.current_digest()
        order.save(update_fields=["sealed", "digest"])
    if orders:
        Edition.objects.update_or_create(area=area.code, defaults={"token": secrets.token_hex(16)})


def follow_class(*, instance: RateClass, **kwargs: Any) -> None:
    """Rates are listed in the order of the classes, so a change to one is a new edition too."""
    Edition.objects.filter(area=instance.area.code).update(token=secrets.token_hex(16))


@transaction.atomic
def put_in_force(*, order: Order, status: str) -> None:
    """Approve an order that staff typed in, unless it is empty or unsound."""
    provisions = order.charges, order.terms, order.seasons, order.finalizes
    if not order.closes and not any(rows.exists() for rows in provisions):
        raise RefusedError("It has no charges yet.")
    order.status = status
    order.save(update_fields=["status"])
    seal(area=order.area, orders=[order])
    if errors := order_errors(tariff_data(order.area), order.to_record()):
        raise RefusedError(errors[0].message)
