import pytest

from tests.support.areas import maple
from tests.support.loading import loaded
from tests.support.years import Years


@pytest.fixture
def years(db):
    """Whatever a test does to Maple, its books must then verify and survive an export."""
    yield (years := Years(loaded(maple)))
    years.assert_sound()
