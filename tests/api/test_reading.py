import hashlib
from datetime import date
from xml.etree import ElementTree

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.api import parsers, views
from apps.exchange.loading import load
from apps.filings.models import Filing
from apps.filings.services import lifecycle
from apps.tariffs.models import Area
from tests.api.helpers import refusal
from tests.support import site
from tests.support.areas import northfield

API = "/api/v1/"
AREA = f"{API}areas/northfield/"
FEED = f"{API}GasBillData.xml"
ORIGIN = {"Origin": "https://example.org"}
READS = [
    *(f"{API}{path}" for path in ("areas/", "filings/", "filings/N-2/", "schema/")),
    f"{AREA}rates/?on=2031-01-01",
    f"{AREA}rates/?on=2031-01-01&format=csv",
    f"{AREA}history/?class=R&code=delivery_1",
    f"{AREA}orders/",
    FEED,
]


@pytest.fixture(autouse=True)
def _in_2031(monkeypatch):
    monkeypatch.setattr("django.utils.timezone.localdate", lambda *_: date(2031, 2, 1))


def another(code, *changes):
    """A copy of Northfield, whose filing is CODE-2."""
    draft = northfield().change("area.toml", '"northfield"', f'"{code}"')
    draft.write(f"filings/{code}-2.toml", draft.text("filing")).remove("filing")
    for change in changes:
        draft.change(*change)
    load(folder=draft.read())


def dockets(client, **query):
    return [each["docket"] for each in client.get(f"{API}filings/", query).json()["results"]]


def test_every_read_has_an_etag_and_is_open_to_other_sites(area, client):
    site.file("N-2")
    for url in READS:
        first = client.get(url, headers=ORIGIN)
        again = client.get(url, headers=ORIGIN | {"If-None-Match": first["ETag"]})
        assert (url, first.status_code, again.status_code, again.content) == (url, 200, 304, b"")
        for response in (first, again):
            assert response["Access-Control-Allow-Origin"] == "*"
            assert response["Access-Control-Expose-Headers"] == "ETag, Retry-After"


def test_an_approval_changes_the_etags_of_what_it_touches(area, client):
    site.file("N-2")
    tags = {url: client.get(url)["ETag"] for url in READS}
    site.approve("N-2")
    same = [
        u for u in READS if client.get(u, headers={"If-None-Match": tags[u]}).status_code == 304
    ]
    assert same == [f"{API}areas/", f"{API}schema/"]


@pytest.mark.parametrize(
    ("url", "is_open"),
    [
        (f"{AREA}bill/", True),
        (f"{API}filings/ledger/", True),
        (f"{AREA}ledger/", False),
        (f"{AREA}determinants/", False),
        (f"{API}filings/N-2/recompute/", False),
        (f"{API}jobs/1/", False),
        ("/admin/login/", False),
    ],
)
def test_token_routes_are_closed_to_other_sites(db, client, url, is_open):
    response = client.options(url, headers=ORIGIN | {"Access-Control-Request-Method": "POST"})
    assert ("Access-Control-Allow-Origin" in response) == is_open
    assert "authorization" not in response.get("Access-Control-Allow-Headers", "")


@pytest.mark.parametrize(
    ("method", "url", "expected"),
    [
        ("get", "/api/", (404, ("not_found", None))),
        ("get", "/api/v2/areas/", (404, ("not_found", None))),
        ("get", f"{API}nothing.xml", (404, ("not_found", None))),
        ("post", f"{API}nothing/", (404, ("not_found", None))),
        ("get", f"{API}areas/nowhere/orders/", (404, ("not_found", None))),
        ("get", f"{API}areas/?page=2", (404, ("not_found", None))),
        ("get", f"{API}areas/?format=xml", (404, ("not_found", None))),
        ("get", f"{API}areas/%00/rates/", (400, ("invalid", None))),
        ("get", f"{AREA}rates/?format=csv&class=Z", (400, ("rule", "class"))),
        ("get", f"{AREA}history/?class=R", (400, ("required", "code"))),
        ("get", f"{AREA}orders/?since=01/02/2030", (400, ("invalid", "since"))),
        ("get", f"{API}filings/?status=draft", (400, ("invalid_choice", "status"))),
        ("delete", f"{API}areas/", (405, ("method_not_allowed", None))),
        ("post", f"{API}schema/", (405, ("method_not_allowed", None))),
        ("post", f"{API}docs/", (405, ("method_not_allowed", None))),
        ("post", FEED, (405, ("method_not_allowed", None))),
        ("post", f"{AREA}bill/", (415, ("unsupported_media_type", None))),
    ],
)
def test_errors_have_one_shape(area, client, method, url, expected):
    assert refusal(getattr(client, method)(url)) == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("{", (400, ("parse_error", None))),
        ('{"volume": NaN}', (400, ("parse_error", None))),
        ("[]", (400, ("invalid", None))),
        ("null", (400, ("null", None))),
        ('{"detail": 1}', (400, ("unknown_field", "detail"))),
        ('{"\\ud800": 1}', (400, ("unknown_field", "\\ud800"))),
        pytest.param(" " * (parsers.MAX_BYTES + 1), (413, ("too_large", None)), id="large"),
    ],
)
def test_a_body_that_cannot_be_read_is_refused(area, client, body, expected):
    assert refusal(client.post(f"{AREA}bill/", body, content_type="application/json")) == expected


def test_a_crash_has_the_shape_too_and_gives_nothing_away(area, client, monkeypatch):
    monkeypatch.setattr(views, "rates_on", lambda *_, **__: {}["a secret"])
    client.raise_request_exception = False
    response = client.get(f"{AREA}rates/")
    assert refusal(response) == (500, ("internal_server_error", None))
    assert "secret" not in response.text


def test_options_is_answered_in_json_on_every_route(area, client):
    for url in (*READS, f"{API}docs/"):
        assert "name" in client.options(url).json()


def test_an_empty_parameter_is_as_good_as_none(area, client):
    for url, query in ((f"{AREA}rates/", "?on=&as_of=&class="), (f"{AREA}orders/", "?since=")):
        assert client.get(url + query).json() == client.get(url).json()


def test_lists_come_in_pages_of_fifty(db, client):
    Area.objects.bulk_create(Area(code=f"a{n:02}", name="Area", utility="Gas") for n in range(52))
    for area in Area.objects.exclude(code="a51"):  # with no approved rates, it is not listed
        area.order_versions.create(docket="O", status="final", effective="2030-01-01", sealed=True)
    first = client.get(f"{API}areas/").json()
    last = client.get(first["next"]).json()
    assert (first["count"], len(first["results"]), last["next"]) == (51, 50, None)
    assert [each["code"] for each in last["results"]] == ["a50"]


def test_filings_are_filtered(area, client):
    another("east", ("filings/east-2.toml", "rate adjustment", "price change"))
    site.file("N-2")
    site.file("east-2")
    site.approve("east-2")
    assert dockets(client, area="east") == dockets(client, status="approved") == ["east-2"]
    assert dockets(client, q="ADJUST") == dockets(client, status="filed") == ["N-2"]
    assert dockets(client, year=2031, kind="price_cap") == ["east-2", "N-2"]
    assert dockets(client, year=2030) == dockets(client, kind="gas_supply") == []


def test_a_document_is_at_its_url_with_its_hash(area, client):
    site.file("N-2")
    site.render_books()
    documents = client.get(f"{API}filings/N-2/").json()["documents"]
    assert documents
    for document in documents:
        content = client.get(document["url"]).getvalue()
        assert hashlib.sha256(content).hexdigest() == document["sha256"]


def test_a_draft_is_like_no_filing_at_all_even_in_review(area, client):
    before = [client.get(url).content for url in READS]
    site.recompute("N-2")
    site.accept("N-2")
    assert [client.get(url).content for url in READS] == before
    assert dockets(client) == dockets(client, q="N-2") == []
    draft, nothing = (client.get(f"{API}filings/{docket}/") for docket in ("N-2", "N-9"))
    assert (draft.status_code, draft.content) == (404, nothing.content)


def test_an_amendment_shows_nothing_until_it_is_filed(area, client):
    site.file("N-2")
    before = [client.get(url).content for url in READS]
    lifecycle.amend(filing=Filing.objects.get(), user=None)
    Filing.objects.update(title="Second thoughts", effective=date(2031, 2, 1))
    site.recompute("N-2")
    assert [client.get(url).content for url in READS] == before
    site.accept("N-2")
    assert [client.get(url).content for url in READS] == before
    assert dockets(client, q="thoughts") == []
    now = site.standing("N-2")
    lifecycle.file(
        filing=now.filing, filed=date(2030, 9, 1), reviewed=now.run.fingerprint, user=None
    )
    filing = client.get(f"{API}filings/N-2/").json()
    assert (filing["title"], filing["revision"]) == ("Second thoughts", 2)


def test_queries_do_not_grow_with_the_rows(area, client):
    def counts():
        counted = {}
        client.get(f"{API}GasBillData.xml")  # it reads each area's orders once for each approval
        for url in READS:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            counted[url] = len(queries)
        return counted

    def approve(docket):
        site.file(docket)
        site.approve(docket)
        site.render_books(docket)

    approve("N-2")
    few = counts()
    for code in ("east", "west"):
        another(code)
        approve(f"{code}-2")
    order = 'N-0 = { effective = 2029-01-01, status = "final" }'
    more = northfield().remove("filing").add("area.toml", order)
    load(
        folder=more.add("charges.csv", "N-0,R,fixed,,Fixed,delivery,month,,,,9,,,$/month,,,").read()
    )
    assert client.get(f"{AREA}orders/").json()["count"] == 3
    assert counts() == few


def test_the_feed_has_a_row_for_each_area_that_fits(area, client):
    another("east", ("area.toml", "format = 1", 'format = 1\nfeed_class = "S"'))
    response = client.get(FEED, headers={"Accept": "application/xml"})
    root = ElementTree.fromstring(response.content)
    assert (response["Content-Type"], root.tag) == ("application/xml", "dataroot")
    [row] = root
    assert row.tag == "GasBillData"
    assert " ".join(element.tag for element in row) == (
        "Lic ExtID Dist SA RC ED MC DT1Low DT1High DT2Low DT2High DT3Low DT3High DT4Low DT4High "
        "DT5Low DT5High DCT1 DCT2 DCT3 DCT4 DCT5 DCPA SC SCPA CM CMPA TC TCPA FedCC FacCC GST "
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
    )
    texts = [row.findtext(name) for name in ("RC", "ED", "MC", "DT1High", "DCT1", "DCT5", "Jan")]
    assert texts == ["R", "2031-01-01", "21", "100", "0.2", "0", "300"]
