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
def signed_in(db):
    """A client for a new user with some roles."""
    from django.contrib.auth.models import Group, User
    from django.test import Client

    def signed_in(name, *roles):
        user, client = User.objects.create_user(name, is_staff=True), Client()
        user.groups.set(Group.objects.get(name=role) for role in roles)
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation
