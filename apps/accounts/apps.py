from django.apps import AppConfig
from django.db.models.signals import pre_save


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        from apps.accounts.services.deactivating import follow_login

        pre_save.connect(follow_login, sender="auth.User")
