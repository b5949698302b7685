"""Logins that belong to the provider: it says who they are and what roles they have."""

import logging

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import Group, User
from django.db import IntegrityError, transaction

from apps.accounts import selectors
from apps.accounts.claims import Person
from apps.accounts.services.administrators import keeping_an_administrator
from apps.core.errors import RefusedError
from apps.core.models import ApiToken

logger = logging.getLogger(__name__)

_NO_ROLE = "None of your groups has a role in Ratecase. Ask your IT department for access."
_WITHHELD = (
    "The provider did not list your groups, which happens when you are in very many. Ask your IT "
    "department to have it send only the groups that are assigned to Ratecase."
)


def admit(*, person: Person) -> User:
    """Their login, which is made the first time, with the roles that their groups give now."""
    known = SocialAccount.objects.filter(provider=person.issuer, uid=person.subject).first()
    user: User | None = known and known.user
    if user and not (user.is_active and user.is_staff):
        raise RefusedError("Your Ratecase login has been deactivated. Ask an administrator.")
    if person.are_groups_withheld:
        raise RefusedError(_WITHHELD)
    if user:
        _follow(user, person)  # before the refusal, since roles are lost too
    if not person.roles:
        raise RefusedError(_NO_ROLE)
    return user or _create(person)


@keeping_an_administrator()
def link_own(*, user: User, person: Person) -> None:
    """For someone who has just proved that both are theirs."""
    if not person.roles:
        raise RefusedError(_WITHHELD if person.are_groups_withheld else _NO_ROLE)
    link(user=user, issuer=person.issuer, subject=person.subject)
    _follow(user, person)


@transaction.atomic
def link(*, user: User, issuer: str, subject: str) -> None:
    """The login loses its password, sessions and tokens, which would outlive its removal."""
    list(User.objects.select_for_update(no_key=True).filter(pk=user.pk))
    if SocialAccount.objects.filter(user=user, provider=issuer).exists():
        raise RefusedError(f"{user} is already linked. An administrator can unlink it.")
    SocialAccount.objects.filter(user=user).delete()  # an earlier provider's
    account, is_new = SocialAccount.objects.get_or_create(
        provider=issuer, uid=subject, defaults={"user": user}
    )
    if not is_new:
        raise RefusedError(
            f"That account is already linked to the login {account.user}. An administrator can "
            "unlink it."
        )
    _end_sessions(user)
    ApiToken.objects.filter(user=user).update(revoked=True)
    logger.info("%r was linked to the subject %r", user.username, subject)


@keeping_an_administrator()
def unlink(*, user: User) -> None:
    """It cannot be used until it is given a password, or is linked again."""
    if not selectors.is_linked(user):
        raise RefusedError(f"{user} is not linked.")
    SocialAccount.objects.filter(user=user).delete()
    _end_sessions(user)
    logger.info("%r was unlinked", user.username)


def _create(person: Person) -> User:
    clash = RefusedError(
        "Ratecase already has a login with your username or email address. If it is yours, log in "
        "with its password and link it under Sign-in and security. Or give an administrator this "
        f"identifier: {person.subject}"
    )
    if User.objects.filter(username__iexact=person.username).exists() or _is_taken(person.email):
        raise clash
    try:
        with transaction.atomic():
            user = User.objects.create_user(person.username, is_staff=True)
            link(user=user, issuer=person.issuer, subject=person.subject)
            _follow(user, person)
    except IntegrityError:  # another request made that username first
        raise clash from None
    return user


@transaction.atomic
def _follow(user: User, person: Person) -> None:
    """The username stays, since history knows them by it."""
    if person.email and not _is_taken(person.email):
        user.email = person.email
    if person.first_name or person.last_name:
        user.first_name, user.last_name = person.first_name, person.last_name
    user.is_superuser = False
    user.save(update_fields=["email", "first_name", "last_name", "is_superuser"])
    user.user_permissions.clear()
    user.groups.set(Group.objects.filter(name__in=person.roles))
    if not person.roles:
        _end_sessions(user)


def _is_taken(email: str) -> bool:
    return bool(email) and User.objects.filter(email__iexact=email).exists()


def _end_sessions(user: User) -> None:
    """Sessions and reset links are signed with the password, and each unusable one is new."""
    user.set_unusable_password()
    user.save(update_fields=["password"])
