"""Pages in the frame of the login page."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.accounts.codes import app_address
from apps.accounts.forms import AuthenticatorForm


def page(
    request: HttpRequest, template: str, title: str, status: int = 200, **context: Any
) -> HttpResponse:
    frame = admin.site.each_context(request) | {"title": title}
    return render(request, f"accounts/{template}.html", frame | context, status=status)


def authenticator_page(
    request: HttpRequest, form: AuthenticatorForm, **context: Any
) -> HttpResponse:
    import qrcode.image.svg  # here, since it loads Pillow and few requests need it

    address = app_address(form.secret, form.user.email or form.user.username)
    drawn = qrcode.make(address, image_factory=qrcode.image.svg.SvgPathImage)
    picture = drawn.to_string(encoding="unicode")
    key = " ".join(form.secret[at : at + 4] for at in range(0, len(form.secret), 4))
    title = "Set up your authenticator app"
    return page(request, "authenticator", title, form=form, picture=picture, key=key, **context)


def recovery_codes_page(request: HttpRequest, codes: list[str], destination: str) -> HttpResponse:
    """They go in this one response, and never into a cookie or the session."""
    title = "Save your recovery codes"
    return page(request, "recovery_codes", title, codes=codes, destination=destination)
