from django import template
from django.urls import reverse
from django.utils.http import urlencode

from apps.ratemaking.problems import Ref
from apps.tariffs.models import Area

register = template.Library()


@register.simple_tag
def source_url(area: Area, ref: Ref) -> str:
    """A link to an input. It is resolved when followed, so a page of them costs no queries."""
    query = urlencode({"table": ref.table, "key": ref.key, "field": ref.field}, doseq=True)
    return f"{reverse('workbench:source', args=[area.code])}?{query}"
