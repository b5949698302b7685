"""Logging in with a password, and the second step of every way in."""

from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from apps.accounts import selectors, sessions
from apps.accounts.forms import AuthenticatorForm, LoginForm, ProofForm
from apps.accounts.services import factors
from apps.accounts.views.pages import authenticator_page, page, recovery_codes_page
from apps.core.admin.pages import refusals


class Login(LoginView):
    """The admin's own page, but a right password is only the first factor."""

    authentication_form = LoginForm
    template_name = "accounts/login.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if admin.site.has_permission(request):
            return redirect("admin:index")
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        provider = settings.SINGLE_SIGN_ON
        return {
            **super().get_context_data(**kwargs),
            **admin.site.each_context(self.request),
            "title": "Log in",
            "app_path": self.request.get_full_path(),
            "username": self.request.user.get_username(),
            "provider": provider and provider.name,
        }

    def form_valid(self, form: Any) -> HttpResponse:
        return sessions.enter(self.request, form.get_user(), self.get_success_url())


@never_cache
@sensitive_post_parameters()
def code(request: HttpRequest) -> HttpResponse:
    if not (waiting := sessions.waiting(request)):
        return redirect("admin:login")
    form = ProofForm(request, waiting.user, with_password=False)
    if not form.factor:
        return redirect("admin:login")
    had = selectors.recovery_codes_left(waiting.user)
    if not form.is_valid():
        return page(request, "code", "Enter your code", form=form)
    sessions.sign_in(request, waiting.user, form.factor)
    if (left := selectors.recovery_codes_left(waiting.user)) < had:
        messages.warning(
            request, f"Recovery codes left: {left}. Make new ones under Sign-in and security."
        )
    return HttpResponseRedirect(waiting.destination)


@never_cache
@sensitive_post_parameters()
def first_authenticator(request: HttpRequest) -> HttpResponse:
    """For a login that must have a second factor, and has none."""
    if not (waiting := sessions.waiting(request)):
        return redirect("admin:login")
    user = waiting.user
    form = AuthenticatorForm(request, user, sessions.new_secret(request), with_password=False)
    if form.factor:
        return redirect("accounts:code")
    if form.is_valid():
        with refusals(form):
            factor, codes = factors.enrol(
                user=user, secret=form.secret, step=form.step, replacing=None
            )
            sessions.sign_in(request, user, factor)
            return recovery_codes_page(request, codes, waiting.destination)
    return authenticator_page(request, form, is_required=True)
