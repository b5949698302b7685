"""The OpenID Connect exchange: an authorization code, with state, PKCE and a nonce.

Import it where it is used. It loads an HTTP client that no command needs.
"""

import logging
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any
from urllib.parse import quote

import jwt
import requests
from authlib.integrations.requests_client import OAuth2Session, OAuthError
from django.http import HttpRequest
from django.urls import reverse

from apps.accounts.claims import Person, combined, is_subject, person_in, value_of
from apps.accounts.errors import DeclinedError, ProviderError, StaleError
from config.single_sign_on import Provider, is_private

logger = logging.getLogger(__name__)

_TRIPS = "accounts.trips"  # in the session: the sign-ins that this browser has begun, by state
_MOST_TRIPS, _TRIP_SECONDS = 10, 600
_CLOCK_SECONDS = 60  # how far the provider's clock may differ from this one


class Client:
    """For one request."""

    def __init__(self, request: HttpRequest, provider: Provider) -> None:
        self.request, self.provider = request, provider

    def begin(self, errand: dict[str, Any], **parameters: str) -> str:
        """The provider's address to send the browser to. `finish` gives `errand` back."""
        nonce, verifier = secrets.token_urlsafe(24), secrets.token_urlsafe(48)
        with _failures(), self._oauth(self.provider.client_id) as oauth:
            address, state = oauth.create_authorization_url(
                self._metadata["authorization_endpoint"],
                code_verifier=verifier,
                nonce=nonce,
                **parameters,
            )
        trip = {"errand": errand, "nonce": nonce, "verifier": verifier, "began": time.time()}
        trips = [*self.request.session.get(_TRIPS, {}).items(), (state, trip)]
        self.request.session[_TRIPS] = dict(trips[-_MOST_TRIPS:])
        return str(address)

    def finish(self) -> tuple[Person, dict[str, Any]]:
        query = self.request.GET
        if "error" in query:  # first, since not every provider sends the state with it
            raise DeclinedError(f"{query['error']}: {query.get('error_description', '')}")
        trip = self._take_trip(query.get("state", ""))
        with _failures():
            tokens = self._tokens(query["code"], trip["verifier"])
            signed = self._id_claims(tokens["id_token"], trip["nonce"])
            claims = combined(signed, self._userinfo(tokens["access_token"], signed))
        return person_in(claims, self.provider), trip["errand"]

    def _take_trip(self, state: str) -> dict[str, Any]:
        trips: dict[str, dict[str, Any]] = self.request.session.get(_TRIPS, {})
        if not (trip := trips.pop(state, None)):
            raise StaleError
        self.request.session[_TRIPS] = trips
        if time.time() > trip["began"] + _TRIP_SECONDS:
            raise StaleError
        return trip

    def _oauth(self, client_id: str, secret: str | None = None, method: str | None = None) -> Any:
        return OAuth2Session(
            client_id,
            secret,
            token_endpoint_auth_method=method,
            scope=" ".join(self.provider.scopes),
            redirect_uri=self.request.build_absolute_uri(reverse("accounts:sso_callback")),
            code_challenge_method="S256",
            default_timeout=self.provider.timeout,
        )

    def _get(self, address: str, **headers: str) -> dict[str, Any]:
        response = requests.get(address, headers=headers, timeout=self.provider.timeout)
        response.raise_for_status()
        return dict(response.json())

    @cached_property
    def _metadata(self) -> dict[str, Any]:
        found = self._get(f"{self.provider.issuer}/.well-known/openid-configuration")
        if found["issuer"].rstrip("/") != self.provider.issuer:
            raise ProviderError(f"its issuer is {found['issuer']}, not the one that is set")
        for name in ("authorization_endpoint", "token_endpoint", "userinfo_endpoint"):
            if name in found and not is_private(found[name]):
                raise ProviderError(f"its {name} is not https")
        return found

    def _credentials(self) -> list[tuple[str, str, str]]:
        """Each way of sending the client's id and secret, the likeliest first.

        A provider lists the methods that it has, and not the one that it holds this client to.
        The standard has Basic credentials percent-encoded, but not every provider decodes them.
        """
        name, secret = self.provider.client_id, self.provider.client_secret
        encoded = quote(name, safe=""), quote(secret, safe="")
        basic = [
            (*each, "client_secret_basic") for each in dict.fromkeys([encoded, (name, secret)])
        ]
        post = name, secret, "client_secret_post"
        listed = self._metadata.get("token_endpoint_auth_methods_supported")
        return [*basic, post] if listed and "client_secret_post" not in listed else [post, *basic]

    def _tokens(self, code: str, verifier: str) -> dict[str, Any]:
        """A provider checks the client before it spends the code, so a refused one can retry."""
        refusals = []
        for name, secret, method in self._credentials():
            try:
                with self._oauth(name, secret, method) as oauth:
                    address = self._metadata["token_endpoint"]
                    return dict(oauth.fetch_token(address, code=code, code_verifier=verifier))
            except (OAuthError, requests.HTTPError) as error:
                refusals.append(f"{error} (by {method})")
                if isinstance(error, OAuthError) and error.error == "invalid_grant":
                    break  # the client was accepted, and the code was not
        raise ProviderError(f"it gave no token: {'; '.join(refusals)}")

    def _id_claims(self, id_token: str, nonce: str) -> dict[str, Any]:
        """The token came straight from the provider by https, which stands for its signature.

        OpenID Connect Core 1.0 allows that in section 3.1.3.7.
        """
        try:
            claims = jwt.decode(
                id_token,
                options={
                    "verify_signature": False,
                    "verify_iss": True,
                    "verify_aud": True,
                    "verify_exp": True,
                    "require": ["iss", "aud", "exp", "sub"],
                },
                issuer=self._metadata["issuer"],
                audience=self.provider.client_id,
                leeway=_CLOCK_SECONDS,
            )
        except jwt.PyJWTError as error:
            raise ProviderError(f"Invalid id_token: {error}") from error
        if claims.get("nonce") != nonce:
            raise ProviderError("the ID token is not for this sign-in")
        if not is_subject(claims["sub"]):
            raise ProviderError("the subject cannot be stored")
        return claims

    def _userinfo(self, access_token: str, signed: dict[str, Any]) -> dict[str, Any]:
        """Nothing if it fails and the ID token will do alone. AD FS often refuses it."""
        if not (address := self._metadata.get("userinfo_endpoint")):
            return {}
        try:
            asked = self._get(address, Authorization=f"Bearer {access_token}")
        except requests.RequestException as error:
            needed = [self.provider.groups_claim]
            if error.response is None or error.response.status_code not in (400, 401, 403):
                # It may be back soon, and a login keeps the username that it is first given.
                needed.append(self.provider.username_claim)
            if missing := [name for name in needed if value_of(signed, name) is None]:
                raise ProviderError(
                    f"the ID token has no {missing[0]}, and userinfo failed: {error}"
                ) from error
            logger.info("The ID token is used alone, since userinfo failed: %r", str(error))
            return {}
        if asked["sub"] != signed["sub"]:
            raise ProviderError("userinfo is about another subject")
        return asked


@contextmanager
def _failures() -> Iterator[None]:
    try:
        yield
    except requests.RequestException as error:
        raise ProviderError(error) from error
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ProviderError(f"its answer is not as OpenID Connect has it: {error!r}") from error
