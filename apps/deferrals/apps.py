from django.apps import AppConfig


class DeferralsConfig(AppConfig):
    name = "apps.deferrals"

    def ready(self) -> None:
        from apps.deferrals.services.closing import protect_closed_months
        from apps.tariffs.services import before_sealing

        before_sealing.connect(protect_closed_months)
