"""GasBillData.xml, in the layout of the Ontario Energy Board's bill-calculator feed."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.request import Request
from rest_framework.views import APIView

from apps.ratemaking.billing.feed import DoesNotFitError, feed_row
from apps.ratemaking.cases.canonical import canonical
from apps.ratemaking.graph.display import plain
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area, Edition
from apps.tariffs.selectors import sealed_orders


class WhateverIsAsked(BaseContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def _areas() -> Iterator[AreaData]:
    """The tariff and profiles of each area with rates, in the same few queries for any number."""
    editions = dict(Edition.objects.values_list("area", "token"))
    areas = Area.objects.filter(code__in=editions)
    for area in areas.prefetch_related("classes__seasons", "profiles__rows__rate_class"):
        months = (row for profile in area.profiles.all() for row in profile.rows.all())
        yield canonical(
            AreaData(
                area=area.to_record(),
                classes=tuple(each.to_record() for each in area.classes.all()),
                orders=sealed_orders(area.pk, editions[area.code]),
                profiles=tuple(each.to_record() for each in months),
            )
        )


class GasBillData(APIView):
    content_negotiation_class = WhateverIsAsked

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.STR})
    def get(self, request: Request) -> HttpResponse:
        """Today's rates for one class of each area. An area that does not fit is left out."""
        today = timezone.localdate()
        root = ElementTree.Element("dataroot", generated=f"{today}T00:00:00")
        for data in _areas():
            try:
                row = feed_row(data, today)
            except DoesNotFitError:
                continue  # staff are told on their home page
            if row:
                element = ElementTree.SubElement(root, "GasBillData")
                for name, value in row.fields.items():
                    text = plain(value.normalize()) if isinstance(value, Decimal) else str(value)
                    ElementTree.SubElement(element, name).text = text
        ElementTree.indent(root, "")
        return HttpResponse(
            ElementTree.tostring(root, "UTF-8", xml_declaration=True), "application/xml"
        )
