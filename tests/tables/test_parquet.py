import io
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import polars as pl
import pytest

from apps.tables.parquet import open_parquet


def days(moments):
    pl.DataFrame({"end": moments}).write_parquet(file := io.BytesIO())
    file.seek(0)
    return [day for block in open_parquet("f", file, 10).blocks for day in block.cells["0"]]


@pytest.mark.parametrize("zone", ["America/Toronto", "America/Vancouver"])
def test_an_instant_in_utc_falls_on_the_utilitys_own_day(zone, monkeypatch):
    monkeypatch.setenv("TIME_ZONE", zone)
    times = (1, 31, 23, 59), (2, 1, 0, 0), (7, 1, 0, 0), (1, 31, 19, 0)
    local = [datetime(2029, *each, tzinfo=ZoneInfo(zone)) for each in times]
    expected = [each.date().isoformat() for each in local]
    assert days([each.astimezone(UTC) for each in local]) == days(local) == expected


def test_midnights_in_utc_are_dates():
    assert days([datetime(2029, 2, 1, tzinfo=UTC), None]) == ["2029-02-01", None]
