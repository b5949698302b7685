"""What staff may do to their own login. Each change asks for its factors again."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_safe

from apps.accounts import selectors, sessions
from apps.accounts.forms import AuthenticatorForm, ProofForm
from apps.accounts.services import factors
from apps.accounts.views.pages import authenticator_page, page, recovery_codes_page
from apps.core.admin.pages import refusals, staff


@require_safe
def security(request: HttpRequest) -> HttpResponse:
    user, provider = staff(request), settings.SINGLE_SIGN_ON
    return page(
        request,
        "security",
        "Sign-in and security",
        has_factor=selectors.factor_of(user),
        codes_left=selectors.recovery_codes_left(user),
        is_required=selectors.is_factor_required(),
        is_linked=selectors.is_linked(user),
        provider=provider and provider.name,
    )


@sensitive_post_parameters()
def authenticator(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    form = AuthenticatorForm(request, user, sessions.new_secret(request))
    if form.is_valid():
        with refusals(form):
            factor, codes = factors.enrol(
                user=user, secret=form.secret, step=form.step, replacing=form.factor
            )
            sessions.proved(request, factor)
            request.session.cycle_key()  # so that a copy of the cookie does not share the proof
            return recovery_codes_page(request, codes, reverse("accounts:security"))
    return authenticator_page(request, form)


@sensitive_post_parameters()
def recovery_codes(request: HttpRequest) -> HttpResponse:
    form = ProofForm(request, staff(request))
    if not form.factor:
        return redirect("accounts:security")
    if form.is_valid():
        codes = factors.renew_recovery_codes(user=form.user)
        return recovery_codes_page(request, codes, reverse("accounts:security"))
    effect = "The recovery codes that you have now will stop working."
    title = "Make new recovery codes"
    return page(request, "confirm", title, form=form, effect=effect, button="Make new codes")


@sensitive_post_parameters()
def turn_off(request: HttpRequest) -> HttpResponse:
    form = ProofForm(request, staff(request))
    if not form.factor or selectors.is_factor_required():
        return redirect("accounts:security")
    if form.is_valid():
        with refusals(request):
            factors.remove(user=form.user)
            sessions.proved(request, None)
            messages.success(request, "Two-factor sign-in is off for your login.")
        return redirect("accounts:security")
    effect = "Logging in will no longer ask you for a code."
    title = "Turn off two-factor sign-in"
    return page(request, "confirm", title, form=form, effect=effect, button="Turn it off")
