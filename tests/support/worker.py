"""Imported by a real worker as it starts, so that it shares the run's layouts."""

from tests.support import layouts

layouts.share()
