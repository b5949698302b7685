from django.contrib.auth.models import Permission, User

from apps.core.models import ApiToken

WRITER = ("add_determinantset", "change_determinantset", "add_ledgerentry", "change_filing")


def bearer(name="billing", permissions=WRITER):
    """The header of a new token, for a new user who has just these permissions."""
    user = User.objects.create(username=name)
    user.user_permissions.set(Permission.objects.filter(codename__in=permissions))
    token = ApiToken(user=user, name=name)
    secret = token.issue()
    token.save()
    return {"Authorization": f"Bearer {secret}"}


def refusal(response):
    """The status, then each error's code and field. It must have the one shape."""
    assert response["Content-Type"] == "application/json"
    body = response.json()
    assert list(body) == ["errors"]
    assert all(list(e) == ["code", "field", "detail"] and e["detail"] for e in body["errors"])
    return response.status_code, *((e["code"], e["field"]) for e in body["errors"])
