from datetime import date
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics
from rest_framework.permissions import AllowAny
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.api import serializers
from apps.api.errors import broken_rules
from apps.api.renderers import ChargesCsvRenderer
from apps.filings.filters import FilingFilter
from apps.filings.models import Filing
from apps.filings.public import public_areas, public_filings
from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.dates import YEARS
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.tariff.listing import history_of, rates_on, unknown_charge
from apps.tariffs.models import Area, Order
from apps.tariffs.selectors import (
    approved_data,
    approved_orders,
    changed_since,
    classes_with_rates,
    corrections_by_docket,
)


class AreaList(generics.ListAPIView[Area]):
    """Areas that have approved rates or a public filing."""

    queryset = public_areas().prefetch_related(Prefetch("classes", classes_with_rates()))
    serializer_class = serializers.AreaSerializer


def _check_names(data: AreaData, rate_class: str, code: str = "") -> None:
    if fault := unknown_charge(data, rate_class, code):
        raise broken_rules(dict([fault]))


class Rates(APIView):
    renderer_classes = [JSONRenderer, ChargesCsvRenderer]
    query_class = serializers.RatesQuery

    @extend_schema(
        parameters=[serializers.RatesQuery],
        responses={(200, "application/json"): serializers.RatesSerializer, (200, "text/csv"): str},
    )
    def get(self, request: Request, area: str) -> Response:
        """The approved rates in force on a date."""
        data = approved_data(get_object_or_404(Area, code=area))
        query = serializers.RatesQuery.read(request.query_params)
        on = query.get("on") or timezone.localdate()
        as_of, only = query.get("as_of"), query.get("class")
        if only:
            _check_names(data, only)
        listed = rates_on(data, on, as_of, billed=query.get("billed", False))
        charges = [row for row in listed if only in (None, row["class"])]
        rates = {"area": area, "on": on, "as_of": as_of, "charges": charges}
        return Response(serializers.RatesSerializer(rates).data)


class History(APIView):
    query_class = serializers.HistoryQuery

    @extend_schema(parameters=[serializers.HistoryQuery], responses=serializers.HistorySerializer)
    def get(self, request: Request, area: str) -> Response:
        """A charge's values over time, with the order behind each."""
        data = approved_data(get_object_or_404(Area, code=area))
        query = serializers.HistoryQuery.read(request.query_params)
        which = query["class"], query["code"]
        _check_names(data, *which)
        history = history_of(data, *which, query.get("as_of"))
        return Response(serializers.HistorySerializer({"history": history}).data)


class MakeBill(APIView):
    permission_classes = [AllowAny]  # it is a POST, but it stores nothing

    @extend_schema(request=serializers.BillRequestSerializer, responses=serializers.BillSerializer)
    def post(self, request: Request, area: str) -> Response:
        """One customer's bill under the approved rates."""
        data = approved_data(get_object_or_404(Area, code=area))
        body = serializers.BillRequestSerializer.read(request.data)
        try:
            bill = make_bill(data, BillRequest(**body))
        except BillError as error:
            raise broken_rules({error.field: str(error)}) from None
        return Response(serializers.BillSerializer(bill).data)


class OrderFilter(django_filters.FilterSet):  # type: ignore[misc]
    since = django_filters.DateFilter(
        method="by_change",
        input_formats=["%Y-%m-%d"],
        help_text="The day of your last poll, in any time zone. Gives every order with a change "
        "recorded or dated on or after it, and may repeat some that you have.",
    )

    def by_change(self, orders: QuerySet[Order], name: str, day: date) -> QuerySet[Order]:
        return changed_since(orders, day)


class OrderList(generics.ListAPIView[Order]):
    """Approved orders, the latest decided or corrected last."""

    queryset = Order.objects.none()
    serializer_class = serializers.OrderSerializer
    filterset_class = OrderFilter

    @cached_property
    def area(self) -> Area:
        return get_object_or_404(Area, code=self.kwargs["area"])

    def get_queryset(self) -> QuerySet[Order]:
        return approved_orders(self.area)

    def get_serializer_context(self) -> dict[str, Any]:
        # The schema is made with no area.
        corrections = corrections_by_docket(self.area) if "area" in self.kwargs else {}
        return {**super().get_serializer_context(), "corrections": corrections}


class PublicFilings(generics.GenericAPIView[Filing]):
    serializer_class = serializers.FilingSerializer
    lookup_field = "docket"

    def get_queryset(self) -> QuerySet[Filing]:
        return public_filings()


_YEAR = {"type": "integer", "minimum": YEARS[0], "maximum": YEARS[-1]}


@extend_schema(parameters=[OpenApiParameter("year", _YEAR, description="Year effective")])
class FilingList(PublicFilings, generics.ListAPIView[Filing]):
    """Filed and approved filings."""

    filterset_class: Any = FilingFilter


class FilingDetail(PublicFilings, generics.RetrieveAPIView[Filing]):
    """A filed or approved filing, with the documents of its latest revision."""
