"""Going to the provider, and coming back.

No form's answer redirects there. Browsers hold every redirect after a form to `form-action`, and
a provider may pass the browser on to hosts that cannot be known here.
"""

import logging
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET

from apps.accounts import selectors, sessions
from apps.accounts.errors import DeclinedError, ProviderError, StaleError
from apps.accounts.forms import ProofForm
from apps.accounts.services import identities
from apps.accounts.views.pages import page
from apps.core.admin.pages import staff
from apps.core.errors import RefusedError
from apps.core.guards.middleware import Handler

if TYPE_CHECKING:
    from apps.accounts.provider import Client

logger = logging.getLogger(__name__)

_DOWN = (
    "The sign-in provider did not answer, or its answer could not be used. Try again in a few "
    "minutes. If it goes on, tell your IT department: the reason is in Ratecase's log."
)
_STALE = "This sign-in was begun too long ago, in another browser, or has been used. Start again."


def _with_provider(view: Callable[[HttpRequest, "Client"], HttpResponse]) -> Handler:
    @wraps(view)
    def explained(request: HttpRequest) -> HttpResponse:
        if not settings.SINGLE_SIGN_ON:
            raise Http404
        from apps.accounts.provider import Client

        try:
            return view(request, Client(request, settings.SINGLE_SIGN_ON))
        except ProviderError as error:
            logger.error("The sign-in provider failed: %r", str(error))
            return page(request, "refused", "Single sign-on is unavailable", 503, reason=_DOWN)
        except DeclinedError as error:
            logger.warning("The sign-in provider declined: %r", str(error))
            status, reason = 403, "The provider did not sign you in, or you cancelled."
        except StaleError:
            status, reason = 400, _STALE
        except RefusedError as error:
            status, reason = 403, str(error)
        return page(request, "refused", "Single sign-on did not succeed", status, reason=reason)

    return explained


@never_cache
@require_GET
@_with_provider
def start(request: HttpRequest, client: "Client") -> HttpResponse:
    return HttpResponseRedirect(client.begin({"destination": request.GET.get("next", "")}))


@sensitive_post_parameters()
@_with_provider
def link(request: HttpRequest, client: "Client") -> HttpResponse:
    form, name = ProofForm(request, staff(request)), client.provider.name
    if selectors.is_linked(form.user):
        return redirect("accounts:security")
    title = f"Link your login to {name}"
    if form.is_valid():
        # The provider asks again, in case someone else is signed in to it in this browser.
        address = client.begin({"linking": form.user.pk}, prompt="login")
        response = page(request, "leaving", title, address=address, provider=name)
        response["Refresh"] = f"0; url={address}"
        return response
    effect = (
        "You will log in through the provider from then on, and your groups there will decide "
        "your roles. Your password and API tokens will stop working."
    )
    return page(request, "confirm", title, form=form, effect=effect, button="Continue")


@never_cache
@require_GET
@_with_provider
def callback(request: HttpRequest, client: "Client") -> HttpResponse:
    person, errand = client.finish()
    try:
        if "linking" not in errand:
            return sessions.enter(request, identities.admit(person=person), errand["destination"])
        if request.user.pk != errand["linking"]:
            raise StaleError
        user = staff(request)
        identities.link_own(user=user, person=person)
    except RefusedError as error:
        facts = person.username, person.subject, sorted(person.groups), str(error)
        logger.warning("Refused %r, the subject %r with the groups %r: %r", *facts)
        raise
    update_session_auth_hash(request, user)
    sessions.fix_expiry(request)
    messages.success(
        request, f"Your login is linked. Log in with {client.provider.name} from now on."
    )
    return redirect("accounts:security")
