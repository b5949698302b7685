"""Resetting a forgotten password by email."""

from typing import Any

from axes.utils import reset
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.http import HttpResponse
from django.urls import path, reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.generic import TemplateView


class Ask(views.PasswordResetView):
    template_name = "accounts/reset.html"
    email_template_name = "accounts/reset_email.txt"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(has_mail=settings.HAS_MAIL, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        return super().form_valid(form) if settings.HAS_MAIL else self.form_invalid(form)


class Choose(views.PasswordResetConfirmView):
    template_name = "accounts/reset_confirm.html"
    success_url = reverse_lazy("admin:login")

    def form_valid(self, form: Any) -> HttpResponse:
        reset(username=form.user.get_username())
        messages.success(self.request, "Your password is changed. Log in with it.")
        return super().form_valid(form)


_sent = TemplateView.as_view(template_name="accounts/reset_sent.html")
urlpatterns = [
    path("", never_cache(Ask.as_view()), name="admin_password_reset"),
    path("sent/", never_cache(_sent), name="password_reset_done"),
    path("<uidb64>/<token>/", Choose.as_view(), name="password_reset_confirm"),
]
