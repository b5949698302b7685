"""Searching the public filings, for the portal and the API alike."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Q

from apps.ratemaking.dates import YEARS
from apps.ratemaking.records.filing import FILING_STATUSES, KINDS
from apps.tariffs.models import Area

PUBLIC_STATUSES = {status: name for status, name in FILING_STATUSES.items() if status != "draft"}


class YearFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = forms.IntegerField


class FilingFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(method="search", label="Docket or title")
    area = django_filters.ModelChoiceFilter(
        queryset=Area.objects.all(), to_field_name="code", label="Service area", empty_label="Any"
    )
    kind = django_filters.ChoiceFilter(
        "public_kind", choices=list(KINDS.items()), label="Kind", empty_label="Any"
    )
    status = django_filters.ChoiceFilter(
        "public_status", choices=list(PUBLIC_STATUSES.items()), label="Status", empty_label="Any"
    )
    year = YearFilter(
        "public_effective", "year", label="Year effective", min_value=YEARS[0], max_value=YEARS[-1]
    )

    def search(self, filings: Any, name: str, text: str) -> Any:
        for word in text.split()[:8]:
            filings = filings.filter(Q(docket__icontains=word) | Q(public_title__icontains=word))
        return filings
