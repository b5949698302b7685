from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class CoreConfig(AppConfig):
    name = "apps.core"
    verbose_name = "Administration"

    def ready(self) -> None:
        from apps.core.files import types
        from apps.core.guards import roles
        from apps.core.history import freezing

        types.register()
        pre_migrate.connect(freezing.before_migrate, sender=self)
        post_migrate.connect(freezing.after_migrate, sender=self)
        post_migrate.connect(roles.grant_roles, sender=self)
