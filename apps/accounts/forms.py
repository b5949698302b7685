from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from django import forms
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_login_failed
from django.http import HttpRequest
from django.views.decorators.debug import sensitive_variables
from unfold.forms import AuthenticationForm
from unfold.widgets import UnfoldAdminPasswordWidget, UnfoldAdminTextInputWidget

from apps.accounts import codes, selectors
from apps.accounts.services import factors


class LoginForm(AuthenticationForm):
    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if selectors.is_linked(user):  # `changepassword` can give it one
            raise self.get_invalid_login_error()


def _code_field(label: str, help_text: str = "") -> forms.CharField:
    hints = {"autocomplete": "one-time-code", "inputmode": "numeric", "spellcheck": "false"}
    widget = UnfoldAdminTextInputWidget(hints)
    return forms.CharField(label=label, help_text=help_text, max_length=40, widget=widget)


class ProofForm(forms.Form):
    """Asks for the factors that a login has. A wrong one counts towards its lock-out."""

    password = forms.CharField(
        strip=False, widget=UnfoldAdminPasswordWidget({"autocomplete": "current-password"})
    )
    code = _code_field("Code", "From your authenticator app, or one of your recovery codes.")

    def __init__(self, request: HttpRequest, user: User, *, with_password: bool = True) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        self.request, self.user, self.factor = request, user, selectors.factor_of(user)
        if not with_password or selectors.is_linked(user):
            del self.fields["password"]
        if not self.factor:
            del self.fields["code"]
        for first in list(self.fields.values())[:1]:
            first.widget.attrs["autofocus"] = True

    @sensitive_variables()
    def clean(self) -> None:
        if self.errors:
            return  # so that no code is spent on a form that must be sent again
        given = self.cleaned_data
        if not AxesProxyHandler.is_allowed(self.request, {"username": self.user.username}):
            self.request.axes_locked_out = True  # type: ignore[attr-defined]
            raise forms.ValidationError("This login is locked.")  # axes shows its own page
        if "password" in given and not self.user.check_password(given["password"]):
            self._fail("password", "That is not your password.")
        elif "code" in given:
            try:
                if factors.spend_code(user=self.user, code=given["code"]) != self.factor:
                    self._fail("code", "That code is wrong, or has been used.")
            except factors.TooManyCodesError as error:
                self.add_error("code", str(error))

    def _fail(self, field: str, message: str) -> None:
        user_login_failed.send(
            __name__, credentials={"username": self.user.username}, request=self.request
        )
        self.add_error(field, message)


class AuthenticatorForm(ProofForm):
    new_code = _code_field("Code from the app")

    def __init__(self, request: HttpRequest, user: User, secret: str, **options: bool) -> None:
        super().__init__(request, user, **options)
        self.secret, self.step = secret, 0
        if self.factor:
            self.fields["code"].label = "Code from the old app"
            self.fields["code"].help_text = "Or one of your recovery codes."
            self.fields["new_code"].label = "Code from the new app"

    def clean_new_code(self) -> None:
        if not (step := codes.step_of(self.secret, self.cleaned_data["new_code"])):
            raise forms.ValidationError("That code is wrong. Check the time on your phone.")
        self.step = step
