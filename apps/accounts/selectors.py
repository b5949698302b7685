"""How a login signs in."""

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User

from apps.accounts.codes import unused_recovery_codes
from apps.core.models import Preferences


def is_factor_required() -> bool:
    return Preferences.objects.filter(require_two_factor=True).exists()


def factor_of(user: User) -> int | None:
    """The id of their authenticator app. One that replaces it has another."""
    apps = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP)
    found: int | None = apps.values_list("pk", flat=True).first()
    return found


def recovery_codes_left(user: User) -> int:
    row = Authenticator.objects.filter(user=user, type=Authenticator.Type.RECOVERY_CODES).first()
    return len(unused_recovery_codes(row.data["seed"], row.data["used_mask"])) if row else 0


def is_linked(user: User) -> bool:
    """Whether it is a provider's login, even if that provider is no longer set."""
    return bool(SocialAccount.objects.filter(user=user).exists())


def has_administrator() -> bool:
    """Whether anyone can log in and manage users."""
    managers = ModelBackend().with_perm("auth.change_user").filter(is_staff=True)
    return any(map(_has_way_in, managers))


def _has_way_in(user: User) -> bool:
    if not (link := SocialAccount.objects.filter(user=user).first()):
        return user.has_usable_password()
    return bool(settings.SINGLE_SIGN_ON and link.provider == settings.SINGLE_SIGN_ON.issuer)
