from datetime import date

import pytest
from django.contrib.auth.models import User

from apps.api.writing import MAX_ROWS
from apps.core.models import ApiToken, Job, Receipt
from apps.deferrals.models import LedgerEntry
from apps.deferrals.services.closing import close_months
from apps.determinants.models import Determinant
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.ratemaking.dates import Month
from tests.api.helpers import WRITER, bearer, refusal
from tests.support import site
from tests.support.areas import D

LEDGER = "/api/v1/areas/northfield/ledger/"
DETERMINANTS = "/api/v1/areas/northfield/determinants/"
RECOMPUTE = "/api/v1/filings/N-2/recompute/"
ENTRY = {"account": "costs", "month": "2030-03", "amount": "12.50", "memo": "From billing"}
ROW = {"class": "R", "quantity": "customers", "value": "1010"}


@pytest.fixture
def token(area):
    return bearer()


@pytest.fixture
def post(client, token):
    def post(url, body=None, key="batch-1", token=token):
        headers = token | ({"Idempotency-Key": key} if key else {})
        return client.post(url, body, content_type="application/json", headers=headers)

    return post


def posted():
    return LedgerEntry.objects.filter(memo=ENTRY["memo"])


def close(area, month):
    account = area.accounts.get(code="costs")
    close_months(account=account, through=Month.parse(month), data=area_data(area))


def rows_of(name):
    return [
        {"class": row.rate_class.code, "season": row.season, "quantity": row.quantity}
        | {"value": str(row.value)}
        for row in Determinant.objects.filter(determinant_set__name=name)
    ]


def test_an_entry_keeps_every_digit_and_its_author(post):
    body = '{"rows": [{"account": "costs", "month": "2030-03", "memo": "From billing", %s}]}'
    response = post(LEDGER, body % '"amount": 123456789012345.67')
    assert (response.status_code, response.json()) == (201, {"saved": 1})
    entry = posted().get()
    assert (entry.amount, entry.part) == (D("123456789012345.67"), "principal")
    assert entry.history.get().history_user.username == "billing"


def test_a_retry_gets_the_same_answer_and_posts_nothing_even_once_the_month_is_closed(area, post):
    first = post(LEDGER, {"rows": [ENTRY, ENTRY]})
    close(area, "2030-03")
    again = post(LEDGER, {"rows": [dict(reversed(ENTRY.items())), ENTRY]})
    assert (again.status_code, again.json()) == (first.status_code, first.json())
    assert posted().count() == first.json()["saved"] == 2


def test_a_key_is_for_one_request_by_one_user(post):
    post(LEDGER, {"rows": [ENTRY]})
    other = {"rows": [ENTRY | {"amount": "13"}]}
    assert refusal(post(LEDGER, other)) == (409, ("key_reused", "Idempotency-Key"))
    assert posted().count() == 1
    assert post(LEDGER, other, key="batch-2").status_code == 201
    assert post(LEDGER, other, token=bearer("another")).status_code == 201
    assert posted().count() == 3


@pytest.mark.parametrize(("key", "code"), [("", "required"), ("a b", "invalid")])
def test_entries_need_a_key(post, key, code):
    assert refusal(post(LEDGER, {"rows": [ENTRY]}, key=key)) == (400, (code, "Idempotency-Key"))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"account": "cost"}, "rule"),
        ({"account": " "}, "rule"),
        ({"month": "2030-13"}, "invalid"),
        ({"amount": "1,000"}, "invalid"),
        ({"amount": "1" * 16}, "rule"),
        ({"vintage": "2030"}, "invalid"),
        ({"part": "fees"}, "invalid_choice"),
        ({"memo": "a\x00b"}, "invalid"),
        ({"memo": "\ud800"}, "invalid"),
        ({"order": "N-1"}, "unknown_field"),
    ],
)
def test_a_bad_entry_is_named_and_saves_nothing_not_even_its_key(post, change, code):
    response = post(LEDGER, {"rows": [ENTRY, ENTRY | change]})
    assert refusal(response) == (400, (code, f"rows.1.{next(iter(change))}"))
    assert (posted().count(), Receipt.objects.count()) == (0, 0)


def test_a_closed_month_is_refused_and_the_key_can_be_used_for_the_correction(area, post):
    close(area, "2030-02")
    response = post(LEDGER, {"rows": [ENTRY, ENTRY | {"month": "2030-02"}]})
    assert refusal(response) == (409, ("conflict", "rows.1.month"))
    assert "closed" in response.text
    assert not posted()
    assert post(LEDGER, {"rows": [ENTRY]}).status_code == 201


def test_a_disposed_vintage_is_refused(post):
    site.file("N-2")
    site.approve("N-2")
    response = post(LEDGER, {"rows": [ENTRY | {"month": "2031-06", "vintage": 2029}]})
    assert refusal(response) == (409, ("conflict", "rows.0.vintage"))


def test_a_batch_has_a_limit(post):
    assert refusal(post(LEDGER, {"rows": [ENTRY] * (MAX_ROWS + 1)})) == (
        400,
        ("max_length", "rows"),
    )
    assert post(LEDGER, {"rows": [ENTRY] * MAX_ROWS}).json() == {"saved": MAX_ROWS}


def test_an_entry_reopens_a_review_and_recomputes_the_draft(post):
    before = site.recompute("N-2").run.result.figures["rider/costs_2031/amount"]
    site.accept("N-2")
    post(LEDGER, {"rows": [ENTRY | {"vintage": 2029, "part": "interest"}]})
    assert site.standing("N-2").filing.status == "draft"
    site.run_jobs("filings.recompute")
    after = site.standing("N-2").run.result.figures["rider/costs_2031/amount"]
    assert after.number - before.number == D("12.50")


def test_determinants_replace_the_set_in_place_and_a_repeat_changes_nothing(post):
    site.recompute("N-2")
    rows = rows_of("y2029")[:-1]
    rows[0]["value"] = "1010.0"
    history = Determinant.history.filter(history_user__username="billing")
    for _ in range(2):
        assert post(DETERMINANTS, {"set": "y2029", "rows": rows}).json() == {"saved": 11}
        assert rows_of("y2029") == rows
        assert sorted(each.history_type for each in history.all()) == ["-", "~"]
    assert site.standing("N-2").is_stale
    assert Job.objects.filter(task="filings.recompute", status="queued").count() == 1


def test_a_new_name_makes_a_new_set(post):
    post(DETERMINANTS, {"set": "y2030", "rows": [ROW]})
    assert rows_of("y2030") == [ROW | {"season": ""}]
    assert len(rows_of("y2029")) == 12


@pytest.mark.parametrize(
    ("name", "change", "error"),
    [
        ("y2030", {"class": ""}, ("blank", "rows.1.class")),
        ("y2030", {"class": "Z"}, ("rule", "rows.1.class")),
        ("y2030", {"class": "S", "season": "wet"}, ("rule", "rows.1.season")),
        ("y2029", {"quantity": "volume", "value": "-1"}, ("rule", "rows.1.value")),
        ("y2029", {"quantity": "therms"}, ("invalid_choice", "rows.1.quantity")),
        ("y2029", {"value": "5"}, ("rule", "rows.1.quantity")),
        ("a/b", {"class": "C"}, ("rule", "set")),
    ],
)
def test_a_bad_determinant_is_named_and_saves_nothing(area, post, name, change, error):
    before = rows_of("y2029")
    assert refusal(post(DETERMINANTS, {"set": name, "rows": [ROW, ROW | change]})) == (400, error)
    assert (rows_of("y2029"), area.determinant_sets.count()) == (before, 1)


def test_a_recompute_is_started_once_and_polled_to_its_end(client, post, token):
    Job.objects.all().delete()
    started = post(RECOMPUTE)
    assert (started.status_code, started.json()["status"]) == (202, "queued")
    assert post(RECOMPUTE).json() == started.json()
    site.run_jobs("filings.recompute")
    done = {"id": started.json()["id"], "status": "done", "percent": 100, "error": ""}
    assert client.get(started["Location"], headers=token).json() == done
    assert site.standing("N-2").run is not None


def test_a_failed_recompute_says_why(client, post, token):
    Filing.objects.update(determinants=None)
    location = post(RECOMPUTE)["Location"]
    site.run_jobs("filings.recompute")
    job = client.get(location, headers=token).json()
    assert job["status"] == "failed"
    assert "determinants" in job["error"]


def test_a_filed_filing_is_not_recomputed_and_other_jobs_are_not_shown(client, post, token):
    site.file("N-2", filed=date(2030, 9, 1))
    assert refusal(post(RECOMPUTE)) == (409, ("conflict", None))
    other = Job.objects.exclude(task="filings.recompute").first()
    assert client.get(f"/api/v1/jobs/{other.pk}/", headers=token).status_code == 404


@pytest.mark.parametrize(
    ("url", "needed"),
    [
        (LEDGER, "add_ledgerentry"),
        (DETERMINANTS, "add_determinantset"),
        (DETERMINANTS, "change_determinantset"),
        (RECOMPUTE, "change_filing"),
    ],
)
def test_each_route_needs_its_permission(post, url, needed):
    response = post(url, token=bearer("lesser", set(WRITER) - {needed}))
    assert refusal(response) == (403, ("permission_denied", None))
    assert needed in response.text


def test_a_job_is_for_those_who_may_see_drafts(client, post):
    url = post(RECOMPUTE)["Location"]
    assert client.get(url).status_code == 401
    assert client.get(url, headers=bearer("nobody", ())).status_code == 403
    assert client.get(url, headers=bearer("reader", ["view_filing"])).status_code == 200


@pytest.mark.parametrize("url", [LEDGER, DETERMINANTS, RECOMPUTE])
def test_only_a_live_token_is_let_in(client, admin_user, post, url):
    client.force_login(admin_user)  # a staff session is not a token
    response = post(url, token={})
    assert refusal(response) == (401, ("not_authenticated", None))
    assert response["WWW-Authenticate"] == "Bearer"
    failed = 401, ("authentication_failed", None)
    assert refusal(post(url, token={"Authorization": "Bearer rc_unknown"})) == failed
    ApiToken.objects.update(revoked=True)
    assert refusal(post(url)) == failed
    departed = bearer("departed")
    User.objects.filter(username="departed").update(is_active=False)
    assert refusal(post(url, token=departed)) == failed
