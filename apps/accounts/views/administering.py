"""What an administrator may do to someone else's login."""

from collections.abc import Callable

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.services import factors, identities
from apps.accounts.views.pages import page
from apps.core.admin.pages import refusals, staff
from apps.core.errors import RefusedError


def reset_factor(request: HttpRequest, pk: int) -> HttpResponse:
    effect = (
        "Their authenticator app and recovery codes will stop working, and they will be logged "
        "out. Be sure that it is they who are asking."
    )
    done = "Two-factor sign-in was reset."
    return _confirmed(request, pk, factors.remove, "Reset two-factor sign-in", effect, done)


def unlink(request: HttpRequest, pk: int) -> HttpResponse:
    effect = (
        "They will be logged out, and cannot log in until you set a password for them. Their "
        "roles stay as they are."
    )
    done = "The login was unlinked from single sign-on."
    return _confirmed(request, pk, identities.unlink, "Unlink from single sign-on", effect, done)


def _confirmed(
    request: HttpRequest, pk: int, change: Callable[..., None], button: str, effect: str, done: str
) -> HttpResponse:
    administrator = staff(request, "auth.change_user")
    user = get_object_or_404(User, pk=pk)
    if request.method != "POST":
        return page(
            request, "administer", f"{button}: {user}", of=user, effect=effect, button=button
        )
    with refusals(request):
        if user == administrator:  # or an open session could drop its own second factor
            raise RefusedError("Another administrator must do that to your login.")
        change(user=user)
        admin.site.get_model_admin(User).log_change(request, user, done)
        messages.success(request, done)
    return redirect("admin:auth_user_change", pk)
