from typing import Any, cast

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


@register.simple_tag(takes_context=True)
def frame_around(context: template.RequestContext) -> dict[str, Any]:
    # The admin loads every tag library as it is itself being imported.
    from apps.workbench.admin_frame import frame_around

    if not hasattr(request := context.request, "frame"):
        may_type = bool(context.get("has_change_permission") or context.get("add"))
        vars(request)["frame"] = frame_around(
            request, context["opts"].model, context.get("original"), may_type=may_type
        )
    return cast(dict[str, Any], vars(request)["frame"])
