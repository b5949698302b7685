"""Who a session is. Nobody is signed in until every factor that their login needs is proved."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.middleware import get_user
from django.contrib.auth.models import AnonymousUser, User
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import SimpleLazyObject
from django.utils.http import url_has_allowed_host_and_scheme

from apps.accounts import codes, selectors
from apps.core.guards.middleware import Handler

WAIT_SECONDS = 600  # between the first factor and the second
_WAITING, _FACTOR, _SECRET = "accounts.waiting", "accounts.factor", "accounts.secret"


@dataclass(frozen=True)
class Waiting:
    """Someone who has passed the password or the provider, and is still anonymous."""

    user: User
    destination: str


def enter(request: HttpRequest, user: User, destination: str) -> HttpResponse:
    """Every way in comes here after the first factor."""
    if not url_has_allowed_host_and_scheme(destination, request.get_host(), request.is_secure()):
        destination = reverse("admin:index")
    has_factor = selectors.factor_of(user)
    if not has_factor and not selectors.is_factor_required():
        sign_in(request, user, None)
        return HttpResponseRedirect(destination)
    request.session.flush()
    request.session[_WAITING] = user.pk, user.get_session_auth_hash(), time.time(), destination
    return redirect("accounts:code" if has_factor else "accounts:first_authenticator")


def waiting(request: HttpRequest) -> Waiting | None:
    if _WAITING not in request.session:
        return None
    pk, signature, since, destination = request.session[_WAITING]
    user = User.objects.filter(pk=pk, is_active=True, is_staff=True).first()
    if user and user.get_session_auth_hash() == signature and time.time() < since + WAIT_SECONDS:
        return Waiting(user, destination)
    del request.session[_WAITING]
    messages.warning(request, "That took too long, or the login has changed. Log in again.")
    return None


def owner_of(session: Mapping[str, Any]) -> int | None:
    """The id of the login that a session is signed in to, or is half-way into."""
    if auth.SESSION_KEY in session:
        return int(session[auth.SESSION_KEY])
    return int(session[_WAITING][0]) if _WAITING in session else None


def sign_in(request: HttpRequest, user: User, factor: int | None) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
    request.session.pop(_WAITING, None)
    proved(request, factor)
    if selectors.is_linked(user):
        fix_expiry(request)


def fix_expiry(request: HttpRequest) -> None:
    """Saving a session puts off its end, and so the provider might never be asked again."""
    request.session.set_expiry(timezone.now() + timedelta(seconds=settings.SESSION_COOKIE_AGE))


def proved(request: HttpRequest, factor: int | None) -> None:
    request.session[_FACTOR] = factor
    request.session.pop(_SECRET, None)


def new_secret(request: HttpRequest) -> str:
    """For an app being set up. It stays the same, so that a reload does not spoil a scan."""
    return str(request.session.setdefault(_SECRET, codes.new_secret()))


def require_second_factor(get_response: Handler) -> Handler:
    """Ends a session that has not proved the factor that its login now has, or needs.

    It does so when a view first asks for the user, so public pages make no query for it.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        request.user = SimpleLazyObject(lambda: _checked_user(request))  # type: ignore[assignment]
        return get_response(request)

    return middleware


def _checked_user(request: HttpRequest) -> User | AnonymousUser:
    user = get_user(request)
    if not isinstance(user, User):
        return AnonymousUser()
    factor = selectors.factor_of(user)
    if request.session.get(_FACTOR) != factor:
        reason = "Two-factor sign-in has changed for your login. Log in again."
    elif not factor and selectors.is_factor_required():
        reason = "Two-factor sign-in is now required. Log in again to set it up."
    else:
        return user
    request.session.flush()
    messages.warning(request, reason, fail_silently=True)
    return AnonymousUser()
