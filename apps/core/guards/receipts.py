"""Tells a browser that typed work reached a page which saved it or showed it again.

Until it hears so, `unsaved.js` keeps the work and says that it is not saved.
"""

import re

from django.http import HttpRequest, HttpResponse

from apps.core.guards.middleware import Handler

_ID = re.compile(r"[0-9]{1,20}")


def give_receipts(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.method != "POST" or not request.path_info.startswith("/admin/"):
            return response
        is_saved = response.status_code == 302 and not getattr(request, "was_refused", False)
        is_received = request.user.is_staff and (is_saved or response.status_code == 200)
        if is_received and _ID.fullmatch(sent := request.POST.get("_sent", "")):
            response.set_cookie(
                f"received-{sent}", "1", max_age=86_400, secure=request.is_secure(), samesite="Lax"
            )
        return response

    return middleware
