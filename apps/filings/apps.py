from django.apps import AppConfig


class FilingsConfig(AppConfig):
    name = "apps.filings"

    def ready(self) -> None:
        from apps.core.signals import input_changed
        from apps.filings.services.review import follow_change

        input_changed.connect(follow_change)
