"""GasBillData.xml, in the layout of the Ontario Energy Board's bill-calculator feed."""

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

from apps.determinants.selectors import with_quantities
from apps.ratemaking.display import plain
from apps.ratemaking.feed import DoesNotFitError, feed_row
from apps.tariffs.models import Area
from apps.tariffs.selectors import tariff_data


class WhateverIsAsked(BaseContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class GasBillData(APIView):
    content_negotiation_class = WhateverIsAsked

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.STR})
    def get(self, request: Request) -> HttpResponse:
        """Today's rates for one class of each area. An area that does not fit is left out."""
        today = timezone.localdate()
        root = ElementTree.Element("dataroot", generated=f"{today}T00:00:00")
        for area in Area.objects.all():
            data = with_quantities(tariff_data(area), area)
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
