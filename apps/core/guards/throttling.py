"""A limit on each address's requests.

The counts are in each web process's own memory, so public pages never depend on Redis.
"""

import re
from contextlib import suppress
from ipaddress import ip_address
from math import ceil
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from rest_framework.throttling import SimpleRateThrottle

_SIGNING_IN = "login", "admin_password_reset", "password_reset_confirm"


def address_of(request: HttpRequest) -> str:
    """X-Forwarded-For is believed only as far back as the proxies that are ours."""
    if settings.PROXIES and (forwarded := request.META.get("HTTP_X_FORWARDED_FOR")):
        added = forwarded.split(",")[-settings.PROXIES :][0].strip()
        with suppress(ValueError):  # some proxies add the port
            return str(ip_address(re.sub(r"^\[(.*)].*|^([\d.]+):\d+$", r"\1\2", added)))
    return str(request.META.get("REMOTE_ADDR", ""))


def _is_signing_in(request: Any) -> bool:
    match = request.resolver_match
    if request.method == "POST":
        return match.url_name in _SIGNING_IN or match.namespace == "accounts"
    return bool(match.view_name == "accounts:sso")  # a link, but it calls the provider


def _scopes(request: Any) -> tuple[str, ...]:
    match = request.resolver_match
    if match.view_name == "portal:what_if":  # it runs the engine
        return "what_if", "public"
    if match.namespace in ("portal", "api"):
        return ("public",)
    return ("signing_in",) if _is_signing_in(request) else ()


class _PerAddress(SimpleRateThrottle):
    def __init__(self, scope: str) -> None:
        self.scope, self.rate = scope, f"{settings.THROTTLES[scope]}/minute"
        super().__init__()

    def get_cache_key(self, request: Any, view: Any) -> str:
        return f"throttle:{self.scope}:{address_of(request)}"


class Throttle(MiddlewareMixin):
    def process_view(self, request: Any, view: Any, *args: Any) -> HttpResponse | None:
        for scope in filter(settings.THROTTLES.get, _scopes(request)):
            throttle = _PerAddress(scope)
            if not throttle.allow_request(request, view):
                seconds = ceil(throttle.wait() or 60)
                response = render(request, "429.html", {"seconds": seconds}, status=429)
                response["Retry-After"] = seconds
                return response
        return None
