import pytest

from apps.tables import large


@pytest.fixture(params=["whole", "in chunks"])
def chunked(request, monkeypatch):
    """A small file is all in the head that Python splits. Small chunks send it through polars."""
    if request.param == "in chunks":
        monkeypatch.setattr(large, "_HEAD_BYTES", 400)
        monkeypatch.setattr(large, "CHUNK_BYTES", 700)
