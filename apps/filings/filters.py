"""Searching the public filings, for the portal and the API alike."""

import re
from typing import Any

import django_filters
from django import forms
from django.db.models import Exists, OuterRef, Q

from apps.filings.models import SearchText
from apps.ratemaking.dates import YEARS
from apps.ratemaking.records.filing import FILING_STATUSES, KINDS
from apps.tariffs.models import Area

PUBLIC_STATUSES = {status: name for status, name in FILING_STATUSES.items() if status != "draft"}
MOST_TERMS = 8

_TERM = re.compile(r'["“]([^"“”]+)["”]|([^\s"“”]+)')


def _named(term: str) -> Q:
    return Q(docket__icontains=term) | Q(public_title__icontains=term)


class YearFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = forms.IntegerField


class FilingFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(method="by_name", label="Docket or title")
    search = django_filters.CharFilter(method="by_words", label="Any words of the filing")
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

    def by_name(self, filings: Any, name: str, text: str) -> Any:
        return filings.filter(*map(_named, text.split()[:MOST_TERMS]))

    def by_words(self, filings: Any, name: str, text: str) -> Any:
        """Each word, or phrase in quotes, must be in the latest revision."""
        for phrase, word in _TERM.findall(text)[:MOST_TERMS]:
            term = phrase or word
            found = _named(term)
            if letters := SearchText.folded(term):
                texts = SearchText.objects.filter(revision=OuterRef("public_revision"))
                found |= Q(Exists(texts.filter(text__contains=letters)))
            filings = filings.filter(found)
        return filings


class PortalFilter(FilingFilter):
    """With one box for everything."""

    q = django_filters.CharFilter(
        method="by_words",
        label="Search for",
        help_text="A utility, area, docket, account, rider or any words.",
    )
    search = None
