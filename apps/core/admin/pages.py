"""What every staff page has: its access check, and the admin's frame."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from apps.core.errors import RefusedError
from apps.ratemaking.problems import CaseError
from apps.ratemaking.stops import one_stop


def staff(request: HttpRequest, *permissions: str) -> User:
    user = request.user
    if not isinstance(user, User) or not user.has_perms(permissions):
        raise PermissionDenied
    return user


def staff_page(request: HttpRequest, template: str, title: str, **context: Any) -> HttpResponse:
    frame = admin.site.each_context(request) | {"title": title}
    return render(request, f"workbench/{template}.html", frame | context)


def return_url(request: HttpRequest, default: str) -> str:
    """The staff page that the request says it came from."""
    url = request.POST.get("next") or request.GET.get("next", "")
    is_ours = url.startswith(reverse("admin:index")) and url_has_allowed_host_and_scheme(url, None)
    return url if is_ours else default


@contextmanager
def refusals(shown_on: HttpRequest | BaseForm) -> Iterator[None]:
    """End the block at a refusal, and show its reason as a message or on the form."""
    try:
        yield
    except (RefusedError, CaseError) as error:
        if isinstance(shown_on, BaseForm):
            shown_on.add_error(None, one_stop(str(error)))
        else:
            shown_on.was_refused = True  # type: ignore[attr-defined]  # so it gets no receipt
            messages.error(shown_on, str(error))
