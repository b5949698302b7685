"""What earlier releases stored gets the dates that the public record now goes by."""

from importlib import import_module
from pkgutil import iter_modules

from django.apps import apps
from django.db import connection

from apps.core.history import freezing
from apps.filings.models import Filing
from apps.filings.services import lifecycle
from apps.tariffs.models import Correction
from tests.support import site
from tests.support.polling import orders
from tests.support.years import cap, day


def migration(app, name):
    package = import_module(f"apps.{app}.migrations")
    [found] = (each.name for each in iter_modules(package.__path__) if each.name.endswith(name))
    return import_module(f"{package.__name__}.{found}")


def test_a_rescinding_that_has_only_its_day_is_recorded_on_that_day(years):
    years.correct("BASE")
    connection.check_constraints()
    freezing.remove(connection)
    Correction.objects.update(answered_at=None, on=day("2021-10-20"))
    migration("tariffs", "correction_answered_at").date_answers(apps, None)
    assert orders()["BASE"]["recorded"] == "2021-10-20T00:00:00-04:00"


def test_a_draft_rate_order_is_no_longer_dated_by_the_amendment(years):
    years.draft("A", "2022-01-01", cap(3))
    site.file("A", day("2021-06-01"))
    lifecycle.amend(filing=years.filing("A"), user=None)
    site.file("A", day("2021-07-01"))
    lifecycle.start_rate_order(
        filing=years.filing("A"), decision=day("2021-09-20"), reason="", user=None
    )
    Filing.objects.update(applied=day("2021-07-01"))
    migration("filings", "date_of_application").date_applications(apps, None)
    assert years.filing("A").applied == day("2021-06-01")
