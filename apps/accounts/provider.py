"""The OpenID Connect exchange, by allauth: an authorization code, with state, PKCE and a nonce.

Import it where it is used. It loads an HTTP client that no command needs.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from allauth.socialaccount.app_settings import UID_MAX_LENGTH
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.urls import reverse
from requests import RequestException

from apps.accounts.claims import Person, person_in
from apps.accounts.errors import DeclinedError, ProviderError, StaleError
from config.single_sign_on import Provider, is_private


class _Adapter(OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    def __init__(self, request: HttpRequest, client: "Client") -> None:
        super().__init__(request, client.app.provider_id)
        self.client = client

    def get_provider(self) -> "Client":
        return self.client

    def get_callback_url(self, request: HttpRequest, app: Any) -> str:
        return request.build_absolute_uri(reverse("accounts:sso_callback"))

    @cached_property
    def openid_config(self) -> Any:
        found = super().openid_config
        if found["issuer"].rstrip("/") != self.client.provider.issuer:
            raise OAuth2Error(f"its issuer is {found['issuer']}, which is not the one that is set")
        # The ID token is trusted because of the connection that it comes by.
        for name in ("authorization_endpoint", "token_endpoint", "userinfo_endpoint"):
            if name in found and not is_private(found[name]):
                raise OAuth2Error(f"its {name} is not https")
        return found

    def claims(self, state: dict[str, Any]) -> dict[str, Any]:
        """The ID token's, and those that only userinfo has."""
        app = self.client.app
        tokens = self.get_access_token_data(
            self.request, app, self.get_client(self.request, app), state["pkce_code_verifier"]
        )
        signed: dict[str, Any] = self._decode_id_token(app, tokens["id_token"])
        if signed.get("nonce") != state["data"]["nonce"]:
            raise OAuth2Error("the ID token is not for this sign-in")
        if not (0 < len(signed["sub"]) <= UID_MAX_LENGTH and signed["sub"].isprintable()):
            raise OAuth2Error("the subject cannot be stored")
        if "userinfo_endpoint" not in self.openid_config:
            return signed
        asked: dict[str, Any] = self._fetch_user_info(tokens["access_token"])
        if asked["sub"] != signed["sub"]:
            raise OAuth2Error("userinfo is about another subject")
        return asked | signed


class Client(OpenIDConnectProvider):  # type: ignore[misc]
    """For one request."""

    def __init__(self, request: HttpRequest, provider: Provider) -> None:
        app = SocialApp(
            provider=self.id,
            provider_id="ratecase",
            name=provider.name,
            client_id=provider.client_id,
            secret=provider.client_secret,
            settings={
                "server_url": provider.issuer,
                "scope": provider.scopes,
                "oauth_pkce_enabled": True,
            },
        )
        super().__init__(request, app)
        self.provider = provider

    def get_oauth2_adapter(self, request: HttpRequest) -> _Adapter:
        return _Adapter(request, self)

    def begin(self, errand: dict[str, Any], **parameters: str) -> str:
        """The provider's address to send the browser to. `finish` gives `errand` back."""
        nonce = {"nonce": secrets.token_urlsafe(24)}
        with _failures():
            sent = self.redirect(
                self.request, "login", data=errand | nonce, auth_params=parameters | nonce
            )
        return str(sent.url)

    def finish(self) -> tuple[Person, dict[str, Any]]:
        query = self.request.GET
        if "error" in query:  # first, since not every provider sends the state with it
            raise DeclinedError(f"{query['error']}: {query.get('error_description', '')}")
        try:
            state = self.unstash_redirect_state(self.request, query.get("state", ""))
        except PermissionDenied:
            raise StaleError from None
        with _failures():
            claims = self.get_oauth2_adapter(self.request).claims(state)
        return person_in(claims, self.provider), state["data"]


@contextmanager
def _failures() -> Iterator[None]:
    try:
        yield
    except (RequestException, OAuth2Error) as error:
        raise ProviderError(f"{error} ({error.__cause__})" if error.__cause__ else error) from error
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ProviderError(f"its answer is not as OpenID Connect has it: {error!r}") from error
