"""The staff sidebar, and the menu under the user's name."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest
from django.urls import reverse_lazy


def _may_view(app: str, model: str) -> Callable[[HttpRequest], bool]:
    return lambda request: request.user.has_perm(f"{app}.view_{model}")


def _group(title: str, *items: tuple[str, str, str], also: Any = ()) -> dict[str, Any]:
    links = list(also)
    for name, icon, label in items:
        app, model = label.split(".")
        link = reverse_lazy(f"admin:{app}_{model}_changelist")
        links.append(
            {"title": name, "icon": icon, "link": link, "permission": _may_view(app, model)}
        )
    return {"title": title, "items": links}


def account_links(request: Any) -> list[dict[str, Any]]:
    links = [{"title": "Sign-in and security", "link": reverse_lazy("accounts:security")}]
    if request.user.is_authenticated and request.user.has_usable_password():
        links.append({"title": "Change password", "link": reverse_lazy("admin:password_change")})
    return links


NAVIGATION = [
    _group(
        "Cases",
        ("Filings", "gavel", "filings.filing"),
        also=[{"title": "Home", "icon": "home", "link": reverse_lazy("workbench:home")}],
    ),
    _group(
        "Tariffs",
        ("Service areas", "map", "tariffs.area"),
        ("Rate classes", "category", "tariffs.rateclass"),
        ("Orders", "contract", "tariffs.order"),
        also=[
            {"title": "Rates and history", "icon": "timeline", "link": reverse_lazy("portal:areas")}
        ],
    ),
    _group(
        "Quantities",
        ("Billing determinants", "table", "determinants.determinantset"),
        ("Typical profiles", "bar_chart", "determinants.profile"),
        ("Cost studies", "calculate", "determinants.study"),
    ),
    _group(
        "Deferrals and gas supply",
        ("Accounts", "account_balance", "deferrals.account"),
        ("Ledger", "receipt_long", "deferrals.ledgerentry"),
        ("Rider recoveries", "savings", "deferrals.recovery"),
        ("Prescribed interest", "percent", "deferrals.interestrate"),
        ("Gas purchases", "local_fire_department", "deferrals.purchase"),
        ("Throughput", "valve", "deferrals.throughput"),
    ),
    _group(
        "Administration",
        ("Jobs", "manufacturing", "core.job"),
        ("Users", "person", "auth.user"),
        ("Roles", "group", "auth.group"),
        ("API tokens", "key", "core.apitoken"),
        ("Preferences", "settings", "core.preferences"),
    ),
]
