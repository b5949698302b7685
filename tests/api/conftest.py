import pytest

from apps.exchange.loading import load
from apps.tariffs.models import Area
from tests.support.areas import maple
from tests.support.polling import Clock
from tests.support.years import Years


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch, "2021-10-01T12:00-04:00")


@pytest.fixture
def years(db, clock):
    """Maple, loaded by the test's clock."""
    load(folder=maple().read())
    return Years(Area.objects.get())
