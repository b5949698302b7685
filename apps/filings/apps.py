from django.apps import AppConfig
from django.db.models.signals import post_migrate


class FilingsConfig(AppConfig):
    name = "apps.filings"

    def ready(self) -> None:
        from apps.core.signals import input_changed
        from apps.filings.services.review import follow_change
        from apps.filings.upgrading import index_revisions, store_claims, store_closed_figures

        input_changed.connect(follow_change)
        post_migrate.connect(store_closed_figures, sender=self)
        post_migrate.connect(store_claims, sender=self)
        post_migrate.connect(index_revisions, sender=self)
