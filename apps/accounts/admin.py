"""The pages of users and roles: how each login signs in, and that an administrator is left."""

from collections.abc import Callable
from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialToken
from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.contrib.auth.models import Group, User
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponseRedirect
from django.urls import reverse
from django.utils.html import format_html
from unfold.forms import AdminPasswordChangeForm

from apps.accounts.services.administrators import LastAdministratorError, keeping_an_administrator
from apps.core.admin import installation

# These would show authenticators' secrets, and let a row link a login.
admin.site.unregister([Authenticator, EmailAddress, SocialAccount, SocialApp, SocialToken])
admin.site.unregister([User, Group])

_PROVIDERS = "email", "first_name", "last_name", "groups", "is_superuser", "user_permissions"


def _with_link(text: str, route: str, user: User, label: str) -> str:
    address = reverse(f"accounts:{route}", args=[user.pk])
    return format_html('{} <a class="rc-link" href="{}">{}</a>', text, address, label)


def _refused(request: HttpRequest, error: LastAdministratorError) -> HttpResponseRedirect:
    list(messages.get_messages(request))  # the admin has already said that it was saved
    messages.error(request, str(error))
    return HttpResponseRedirect(request.get_full_path())


def _guarded(view: Callable[..., Any], request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
    """Run one of the admin's views, and take back a change that leaves no administrator."""
    if request.method != "POST":
        return view(request, *args, **kwargs)
    try:
        with keeping_an_administrator():
            return view(request, *args, **kwargs)
    except LastAdministratorError as error:
        return _refused(request, error)


class PasswordForm(AdminPasswordChangeForm):
    """It can also turn a login's password off."""

    @keeping_an_administrator()
    def save(self, commit: bool = True) -> Any:
        return super().save(commit)


@admin.register(Group)
class GroupAdmin(installation.GroupAdmin):
    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _guarded(super().changeform_view, request, *args, **kwargs)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _guarded(super().delete_view, request, *args, **kwargs)

    def response_action(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _guarded(super().response_action, request, *args, **kwargs)


@admin.register(User)
class UserAdmin(installation.UserAdmin):
    change_password_form = PasswordForm
    list_display = ["username", "email", "first_name", "last_name", "is_active", "sso", "factor"]

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _guarded(super().changeform_view, request, *args, **kwargs)

    def get_queryset(self, request: HttpRequest) -> Any:
        own = {"user": OuterRef("pk")}
        return (
            super()
            .get_queryset(request)
            .annotate(
                is_linked=Exists(SocialAccount.objects.filter(**own)),
                has_factor=Exists(Authenticator.objects.filter(**own)),
            )
        )

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        usual = super().get_fieldsets(request, obj)
        if not obj:
            return usual
        first = ["username", "single_sign_on" if obj.is_linked else "password", "two_factor"]
        return [(None, {"fields": first}), *usual[1:]]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["single_sign_on", "two_factor", *(_PROVIDERS if obj and obj.is_linked else ())]

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> Any:  # noqa: A002
        user: Any = self.get_object(request, unquote(id))
        if user and user.is_linked:
            raise PermissionDenied
        try:
            return super().user_change_password(request, id, form_url)
        except LastAdministratorError as error:
            return _refused(request, error)

    @admin.display(description="Single sign-on", boolean=True, ordering="is_linked")
    def sso(self, user: Any) -> bool:
        return bool(user.is_linked)

    @admin.display(description="Two-factor", boolean=True, ordering="has_factor")
    def factor(self, user: Any) -> bool:
        return bool(user.has_factor)

    @admin.display(description="Single sign-on")
    def single_sign_on(self, user: Any) -> str:
        text = "Linked. The provider gives this login its name and roles, and it has no password."
        return _with_link(text, "unlink", user, "Unlink…")

    @admin.display(description="Two-factor sign-in")
    def two_factor(self, user: Any) -> str:
        return _with_link("On.", "reset_factor", user, "Reset…") if user.has_factor else "Off."
