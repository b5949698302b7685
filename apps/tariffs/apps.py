from django.apps import AppConfig
from django.db.models.signals import post_delete, post_save


class TariffsConfig(AppConfig):
    name = "apps.tariffs"

    def ready(self) -> None:
        from apps.tariffs.services import follow_class

        for signal in (post_save, post_delete):
            signal.connect(follow_class, sender="tariffs.RateClass")
