import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.history.saves import one_save
from apps.core.history.storing import build, create, create_all
from apps.ratemaking.dates import long_date
from apps.ratemaking.records import service_area, tariff
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.tariff.checks import order_errors
from apps.ratemaking.tariff.conflicts import tie_problems
from apps.ratemaking.tariff.overlap import overruled, reprices_bills, with_order
from apps.tariffs.models import Area, Correction, Edition, Order, RateClass, Season
from apps.tariffs.selectors import PROVISIONS, tariff_data

# Sent with `area` and `orders`. An app above this one may object by raising `RefusedError`.
before_sealing = Signal()


class LateDecisionError(RefusedError):
    """The order needs an implementation date, or word that its bills are reissued."""


def save_area(*, record: service_area.Area) -> Area:
    return Area.objects.update_or_create(code=record.code, defaults=fields_of(record))[0]


@transaction.atomic
@one_save()
def save_labels(*, area: Area, labels: Mapping[str, str]) -> None:
    """The area's others stay. An empty one goes back to the standard words."""
    area.lock_and_reload()
    area.labels = {key: text for key, text in (area.labels | dict(labels)).items() if text}
    area.save()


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
    owner.finalizes.set(map(owner.area.order_named, record.finalizes))


@transaction.atomic
def save_orders(
    *,
    area: Area,
    records: Sequence[tariff.Order],
    past: Sequence[tariff.Correction] = (),
    is_correction: bool = False,
) -> list[Order]:
    """Add orders, or replace proposed ones. The approved among them are sealed.

    `past` are corrections that were made elsewhere, and come with the versions that they replaced.
    """

    def row(record: tariff.Order) -> Order:
        fields = fields_of(record, without=("finalizes", "seasons", "charges", "terms"))
        return area.orders.update_or_create(area=area, docket=record.docket, defaults=fields)[0]

    replaced = []
    for each in past:
        replaced.append(row(each.was))
        said = fields_of(each, without=fields_of(each.was))
        Correction.objects.create(order=replaced[-1], outcome="made", **said)
    orders, classes = [row(record) for record in records], classes_by_code(area)
    for order, record in zip(
        [*replaced, *orders], [*(each.was for each in past), *records], strict=True
    ):
        save_provisions(owner=order, record=record, classes=classes)
    _seal(area, replaced)
    seal(
        area=area, orders=[o for o in orders if o.status != "proposed"], is_correction=is_correction
    )
    return orders


@transaction.atomic
def seal(*, area: Area, orders: Sequence[Order], is_correction: bool = False) -> None:
    """Put approved orders beyond change, provided that the tariff can still be worked out."""
    area.lock()
    if not orders:
        return
    data, new = tariff_data(area), {order.docket for order in orders}
    for tie in tie_problems(data.orders):
        raise RefusedError(tie.message)
    earlier = replace(data, orders=tuple(each for each in data.orders if each.docket not in new))
    for order in (each for each in data.orders if each.docket in new and not each.decided):
        if message := overruled(earlier, order):
            raise RefusedError(message)
    if not is_correction:
        before_sealing.send(Order, area=area, orders=orders)
    _seal(area, orders)


def _seal(area: Area, orders: Sequence[Order]) -> None:
    for order in orders:
        stored = Order.objects.prefetch_related(*PROVISIONS).get(pk=order.pk)
        order.sealed, order.digest = True, stored.current_digest()
        order.reissued = timezone.localdate() if order.version > 1 else None
        order.save(update_fields=["sealed", "digest", "reissued"])
    if orders:
        new_edition(area)


def new_edition(area: Area) -> None:
    Edition.objects.update_or_create(area=area.code, defaults={"token": secrets.token_hex(16)})


def follow_class(*, instance: RateClass, **kwargs: Any) -> None:
    """Rates are listed in the order of the classes, so a change to one is a new edition too."""
    Edition.objects.filter(area=instance.area.code).update(token=secrets.token_hex(16))


@transaction.atomic
def put_in_force(
    *, order: Order, status: str, implemented: date | None = None, reissued: bool = False
) -> None:
    """Approve an order that staff typed in, unless it is empty or unsound.

    Only consent leads here: see `filings.services.consents`.
    """
    order.lock_and_reload()
    if order.locked:
        raise RefusedError(order.locked)
    provisions = order.charges, order.terms, order.seasons, order.finalizes
    if not (order.closes or order.ends) and not any(rows.exists() for rows in provisions):
        raise RefusedError("It has no charges yet.")
    order.status, order.implemented = status, implemented or order.implemented
    before = tariff_data(order.area)
    order.save(update_fields=["status", "implemented"])
    check_order(before, order.to_record(), reissued=reissued)
    seal(area=order.area, orders=[order])


def check_order(data: AreaData, order: tariff.Order, *, reissued: bool) -> None:
    """Refuse an order that is unsound, would never be in force, or would reprice bills unasked."""
    after = with_order(data, order.docket, order)
    for tie in tie_problems(after.orders):
        raise RefusedError(tie.message)
    if message := overruled(data, order):
        raise RefusedError(message)
    for error in order_errors(after, order):
        raise RefusedError(error.message)
    if not reissued and reprices_bills(data, order):
        raise LateDecisionError(
            f"The decision of {long_date(order.decided_on)} comes after the first bills, of "
            f"{long_date(order.implemented_on)}, so it would reprice bills that have been sent. "
            "Give the date from which bills use the new rates."
        )
