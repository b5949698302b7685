"""None of allauth's own routes is served, so there is no sign-up and no other way in."""

from django.contrib import admin
from django.urls import path

from apps.accounts.views import administering, entering, own, sso

app_name = "accounts"
_staff = admin.site.admin_view
urlpatterns = [
    path("login/code/", entering.code, name="code"),
    path("login/authenticator/", entering.first_authenticator, name="first_authenticator"),
    path("sso/", sso.start, name="sso"),
    path("sso/callback/", sso.callback, name="sso_callback"),
    path("security/", _staff(own.security), name="security"),
    path("security/authenticator/", _staff(own.authenticator), name="authenticator"),
    path("security/recovery-codes/", _staff(own.recovery_codes), name="recovery_codes"),
    path("security/turn-off/", _staff(own.turn_off), name="turn_off"),
    path("security/link/", _staff(sso.link), name="link"),
    path("security/<int:pk>/reset/", _staff(administering.reset_factor), name="reset_factor"),
    path("security/<int:pk>/unlink/", _staff(administering.unlink), name="unlink"),
]
