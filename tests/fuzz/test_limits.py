"""How quickly these are refused is in the benchmark `limits`."""

import shutil

import pytest

from tests.fuzz.oversized import CASES, capped


@pytest.mark.parametrize("words", CASES)
def test_a_file_past_a_limit_is_refused_under_a_cap_of_1_gb(words, tmp_path):
    done = capped(CASES[words](tmp_path))
    shutil.rmtree(tmp_path)
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr[-2000:]


@pytest.mark.parametrize(
    ("url", "megabytes", "limit"),
    [("/admin/upload/", 51, "50 MB"), ("/admin/areas/northfield/usage/", 1001, "1,000 MB")],
)
def test_a_body_is_refused_by_its_length_before_any_is_read(
    area, admin_client, client, url, megabytes, limit
):
    """The test client raises if more is read than was really sent."""
    for each, words in (admin_client, limit), (client, "50 MB"):
        response = each.post(url, CONTENT_LENGTH=str(megabytes * 1_000_000))
        assert (response.status_code, words in response.text) == (413, True)
