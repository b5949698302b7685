import os
import sys

from apps.documents.parts.pango import look_in_homebrew


def test_a_mac_looks_for_pango_where_homebrew_puts_it(monkeypatch):
    """By the variable that ctypes reads there. Debian's Python lacks that search itself."""
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(os, "environ", {"HOMEBREW_PREFIX": "/brew"})
    look_in_homebrew()
    look_in_homebrew()
    assert os.environ["DYLD_FALLBACK_LIBRARY_PATH"] == "/usr/local/lib:/usr/lib:/brew/lib"
