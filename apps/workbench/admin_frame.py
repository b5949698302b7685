"""An admin form, inside the filing that it belongs to or was opened from."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode

from apps.core.admin.base import parent_in
from apps.core.models import Record
from apps.filings.models import Filing
from apps.filings.selectors import Standing
from apps.ratemaking.methods import METHODS
from apps.workbench.pages import filing_behind, frame_of, way_back


def frame_around(
    request: HttpRequest, model: type[Record], record: Record | None, *, may_type: bool
) -> dict[str, Any]:
    """Empty if there is no such filing."""
    is_new = record is None or record.pk is None
    if model is Filing and is_new:
        return {}
    filing = filing_behind(request, parent_in(request, model) if is_new else record)
    if filing is None:
        return {}
    frame = frame_of(request, Standing(filing), "Inputs")
    frame["back"] = way_back(request) or filing.staff_url
    part = next((each.name for each in METHODS if Filing.part(each.name) is model), "")
    if may_type and not filing.locked and (part or model is Filing):
        query = urlencode({"part": part, "id": (record and record.pk) or ""})
        frame["preview_url"] = f"{reverse('workbench:preview', args=[filing.docket])}?{query}"
    return frame
