import pytest
from hypothesis import settings

from tests.support.installation import Installation

pytest.register_assert_rewrite("tests.support.areas", "tests.support.site")

# Seeded, and with no deadline: a slow machine must not fail a test.
settings.register_profile("ratecase", derandomize=True, deadline=None, database=None)
settings.load_profile("ratecase")


@pytest.fixture(autouse=True)
def _own_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


def _load(draft):
    from apps.exchange.loading import load
    from apps.tariffs.models import Area

    folder = draft.read()
    load(folder=folder)
    return Area.objects.get(code=folder.data.area.code)


@pytest.fixture
def area(db):
    """Northfield, with its draft N-2."""
    from tests.support.areas import northfield

    return _load(northfield())


@pytest.fixture
def aylmer(db):
    from tests.support.areas import sample

    return _load(sample())


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation
