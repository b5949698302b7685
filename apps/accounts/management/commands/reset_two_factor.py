from typing import Any

from axes.utils import reset
from django.contrib.auth.models import User

from apps.accounts.management.base import LoginCommand
from apps.accounts.services import factors


class Command(LoginCommand):
    help = "Remove a login's authenticator and recovery codes, end its sessions and unlock it."

    def change(self, user: User, options: dict[str, Any]) -> str:
        factors.remove(user=user)
        reset(username=user.username)
        return f"{user} has no second factor now."
