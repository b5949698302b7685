import gc
import sqlite3
import sys
from contextlib import ExitStack, closing

import pytest
from hypothesis import settings

from tests.support import bytecode, order, sharing, templates
from tests.support.installation import EMBEDDED, LEAN, Installation

pytest.register_assert_rewrite("tests.support.areas", "tests.support.site")

# Seeded, and with no deadline: a slow machine must not fail a test.
settings.register_profile("ratecase", derandomize=True, deadline=None, database=None)
settings.load_profile("ratecase")


def pytest_configure(config):
    if not hasattr(config, "workerinput"):  # xdist's workers join the run of their controller
        run = ExitStack()
        config.add_cleanup(run.close)
        run.enter_context(sharing.new_run())
        run.callback(templates.drop_databases)
        if sys.dont_write_bytecode:
            bytecode.keep_in(sharing.folder() / "bytecode")
    gc.set_threshold(50_000, 10, 10)  # the usual 700 has a test spend its time collecting


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=order.place)


def pytest_collection_finish():
    gc.freeze()  # what has been imported stays, so no collection need look through it


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """The tests' own database starts as a copy too, so Django finds nothing left to migrate."""
    from django.db import connection
    from django.db.backends.signals import connection_created

    def fill(connection, **kwargs):
        connection_created.disconnect(fill)
        assert connection.is_in_memory_db()
        with closing(sqlite3.connect(template.home / "ratecase.sqlite3")) as source:
            source.backup(connection.connection)

    if connection.vendor == "postgresql":
        connection.settings_dict["TEST"]["TEMPLATE"] = templates.migrated().database
    else:
        template = templates.migrated(**EMBEDDED)
        connection_created.connect(fill, weak=False)


@pytest.fixture(scope="session", autouse=True)
def _shared_layouts():
    from tests.support import layouts

    layouts.share()


@pytest.fixture(autouse=True)
def _own_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def area(db):
    """Northfield, with its draft N-2."""
    from tests.support.areas import northfield
    from tests.support.loading import loaded

    return loaded(northfield)


@pytest.fixture
def aylmer(db):
    from tests.support.areas import sample
    from tests.support.loading import loaded

    return loaded(sample)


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
def installation(request, tmp_path):
    """Empty, unless the test is marked `starts_from` one of the templates."""
    mark = request.node.get_closest_marker("starts_from")
    template = mark and getattr(templates, mark.args[0])()
    with Installation(tmp_path, template, **LEAN) as installation:
        if request.node.get_closest_marker("no_documents"):
            installation.env["RATECASE_TEST_NO_DOCUMENTS"] = "1"
        yield installation
