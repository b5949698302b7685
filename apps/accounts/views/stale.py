"""The answer to a form whose CSRF token is not the browser's, as after logging in."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Logging in changes the token, so reloading the page that follows sends the old one."""
    route = request.resolver_match.view_name if request.resolver_match else ""
    if route == "accounts:first_authenticator" and request.user.is_authenticated:
        messages.info(
            request,
            "Recovery codes are shown only once. The ones that you saw still work; if you did not "
            "save them, make new ones.",
        )
        return redirect("accounts:security")
    return render(request, "403_csrf.html", status=403)
