from django import template
from django.urls import reverse
from django.utils.http import urlencode

from apps.filings.models import Filing
from apps.ratemaking.problems import Ref

register = template.Library()


@register.simple_tag
def source_url(filing: Filing, ref: Ref) -> str:
    """A link to an input. It is resolved when followed, so a page of them costs no queries."""
    query = urlencode({"table": ref.table, "key": ref.key, "field": ref.field}, doseq=True)
    return f"{reverse('workbench:source', args=[filing.docket])}?{query}"
