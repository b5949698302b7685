import os
import sys
from ctypes.macholib.dyld import dyld_find

from apps.documents.parts.pango import look_in_homebrew


def test_a_mac_looks_for_pango_where_homebrew_puts_it(tmp_path, monkeypatch):
    (tmp_path / "lib").mkdir()
    (library := tmp_path / "lib/libpango-9.dylib").touch()
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(os, "environ", {"HOMEBREW_PREFIX": str(tmp_path)})
    look_in_homebrew()
    assert dyld_find(library.name) == str(library)  # the search that ctypes makes on a Mac
