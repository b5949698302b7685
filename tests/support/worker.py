"""Imported by a real worker as it starts, so that it shares the run's layouts."""

import os

from apps.filings.services import documents
from tests.support import layouts


def render_nothing(attempt, **arguments):
    with attempt.finishing():
        pass


layouts.share()
if os.environ.get("RATECASE_TEST_NO_DOCUMENTS"):
    documents.render = render_nothing
