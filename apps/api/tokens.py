from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from apps.core.models import ApiToken


class BearerToken(TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[Any, ApiToken]:
        live = ApiToken.objects.filter(revoked=False, user__is_active=True).select_related("user")
        # A provider's login has none: it would go on working after the provider removed them.
        live = live.filter(user__socialaccount=None)
        if token := live.filter(digest=ApiToken.digest_of(key)).first():
            return token.user, token
        raise AuthenticationFailed("This token is unknown or revoked.")


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerToken
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
