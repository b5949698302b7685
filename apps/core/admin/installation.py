from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, User
from django.http import HttpRequest
from django.shortcuts import redirect
from unfold.admin import ModelAdmin
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from apps.core.admin.base import HistoryAdmin
from apps.core.admin.pages import staff, staff_page
from apps.core.models import ApiToken, Job, Preferences

admin.site.unregister([User, Group])


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin[User], ModelAdmin):  # type: ignore[misc]
    form = UserChangeForm
    add_form = UserCreationForm
    change_password_form = AdminPasswordChangeForm
    add_fieldsets = [(None, {"fields": ["username", "email", "password1", "password2", "groups"]})]  # type: ignore[assignment]
    filter_horizontal = ["user_permissions"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # history must keep their names; a login is deactivated instead

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "groups":
            return db_field.formfield(
                label="Roles", help_text="", widget=UnfoldAdminCheckboxSelectMultipleWidget
            )
        return super().formfield_for_manytomany(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_staff or not change  # only staff have logins
        super().save_model(request, obj, form, change)


@admin.register(Group)
class GroupAdmin(auth_admin.GroupAdmin, ModelAdmin):  # type: ignore[misc]
    pass


@admin.register(Job)
class JobAdmin(ModelAdmin):
    list_display = ["title", "status", "attempts", "requested_by", "created_at", "finished_at"]
    list_filter = ["status", "task"]
    list_select_related = ["requested_by"]
    exclude = ["arguments"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Preferences)
class PreferencesAdmin(HistoryAdmin):
    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        staff(request, "core.view_preferences")
        return redirect("admin:core_preferences_change", Preferences.current().pk)

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("admin:index")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(ApiToken)
class ApiTokenAdmin(ModelAdmin):
    list_display = ["name", "user", "revoked", "created_at"]
    list_select_related = ["user"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["user", *(["revoked"] if obj.revoked else [])] if obj else []

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        kwargs["queryset"] = User.objects.filter(socialaccount=None)
        kwargs["help_text"] = f"{db_field.help_text} A single sign-on login cannot have one."
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: Any = None) -> Any:
        """The secret goes in this one response, and never into a cookie or the session."""
        return staff_page(request, "token", obj.name, secret=obj.secret)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.secret = obj.issue()
        super().save_model(request, obj, form, change)
