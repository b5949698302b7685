"""Clients that stall, trickle, or send a body in chunks, at a real server with no proxy."""

import hashlib
import json
import random
import resource
import signal
import socket
from contextlib import ExitStack
from http.client import HTTPConnection, HTTPResponse

import psycopg
import pytest

from apps.core.guards.bodies import FROM_ANYONE
from config.asgi import THREADS
from tests.support import templates
from tests.support.installation import EMBEDDED, LEAN, Installation
from tests.support.servers import PATIENCE, free_port, wait_for

pytestmark = pytest.mark.xdist_group(__name__)

BILL = {"class": "1", "start": "2022-07-01", "end": "2022-07-31", "volume": "100"}
ROUTE = "/api/v1/areas/aylmer/bill/"
SCRIPT = "/static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js"  # over 1 MB
USUAL_OPEN_FILES = 1024
LONG = 60  # seconds; a server that is not starved answers at once
SIGN_IN = (
    "from django.test import Client; client = Client(); client.force_login(User.objects.get());"
    "print(client.session.session_key)"
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with Installation(tmp_path_factory.mktemp("site"), templates.with_samples(), **LEAN) as site:
        resource.setrlimit(resource.RLIMIT_NOFILE, (USUAL_OPEN_FILES, hard))
        try:
            site.web()
        finally:
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * USUAL_OPEN_FILES), hard))
        yield site


def post(port, body, path=ROUTE, **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=LONG)
    connection.request("POST", path, body, {"Content-Type": "application/json", **headers})
    response = connection.getresponse()
    return response.status, response.read()


def in_chunks(text):
    return (text[at : at + 7].encode() for at in range(0, len(text), 7))


def sending(stack, site, start):
    client = stack.enter_context(socket.socket())
    client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    client.settimeout(LONG)
    client.connect(("127.0.0.1", site.port))
    client.sendall(start.encode())
    return client


def test_a_chunked_body_is_read_like_any_other(site):
    whole = post(site.port, json.dumps(BILL))
    assert whole[0] == 200
    assert post(site.port, in_chunks(json.dumps(BILL))) == whole


def test_a_chunked_body_is_read_under_gunicorns_own_worker_too(site):
    port = free_port()
    site.spawn("-m", "gunicorn", "config.wsgi", f"--bind=127.0.0.1:{port}", "--no-control-socket")
    wait_for(lambda: site.status(f"http://127.0.0.1:{port}/healthz") == 200, "gunicorn")
    assert post(port, in_chunks(json.dumps(BILL))) == post(site.port, json.dumps(BILL))


@pytest.mark.parametrize(
    "start",
    [
        "",
        "GET / HTTP/1.1\r\nHost: loc",
        f"POST {ROUTE} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
        "Content-Length: 90\r\n\r\n{",
        f"POST {ROUTE} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n9\r\n{{",
        f"GET {SCRIPT} HTTP/1.1\r\nHost: localhost\r\n\r\n" * 4,
    ],
    ids=["nothing", "half a header", "half a body", "half a chunk", "never reads"],
)
def test_stalled_clients_starve_nobody(site, start):
    with ExitStack() as stack:
        for _ in range(20):
            sending(stack, site, start)
        assert post(site.port, json.dumps(BILL))[0] == 200


def test_more_stalled_clients_than_a_process_usually_has_room_for_keep_nobody_out(site):
    with ExitStack() as stack:
        for _ in range(USUAL_OPEN_FILES + 5):
            sending(stack, site, "GET /")
        assert post(site.port, json.dumps(BILL))[0] == 200


def test_only_someone_signed_in_may_send_a_very_large_body(site):
    key = site.python(SIGN_IN)
    start = (
        "POST /admin/areas/aylmer/usage/ HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"
        "Cookie: sessionid={}\r\nContent-Length: {}\r\n\r\n"
    )
    with ExitStack() as stack:
        statuses = [
            sending(stack, site, start.format(session, megabytes * 1_000_000)).recv(12)[-3:]
            for session, megabytes in (("x" * 32, 200), (key, 200), (key, 2000))
        ]
    assert statuses == [b"413", b"100", b"413"]


def test_a_chunked_body_that_is_too_large_is_refused_before_it_ends(site):
    start = f"POST {ROUTE} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
    with ExitStack() as stack:
        client = sending(stack, site, f"{start}{2 * FROM_ANYONE:x}\r\n")
        client.sendall(b" " * (FROM_ANYONE + 1))
        assert client.recv(12)[-3:] == b"413"


@pytest.mark.parametrize("path", ["/", "/healthz", "/api/v1/areas/", "/nowhere/", SCRIPT])
def test_a_head_response_has_no_body_to_break_the_next_request(site, path):
    asking = "{} {} HTTP/1.1\r\nHost: localhost\r\n{}\r\n"
    both = asking.format("HEAD", path, "") + asking.format(
        "GET", "/healthz", "Connection: close\r\n"
    )
    with ExitStack() as stack:
        answers = stack.enter_context(sending(stack, site, both).makefile("rb")).read()
    assert answers.partition(b"\r\n\r\n")[2].startswith(b"HTTP/1.1 200 OK")


@pytest.mark.parametrize(("target", "status"), [("/?q=é", b"400"), ("/%ff/", b"404")])
def test_an_address_that_is_not_ascii_is_answered(site, target, status):
    with ExitStack() as stack:
        client = sending(stack, site, f"GET {target} HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert client.recv(12)[-3:] == status


def test_forwarded_headers_are_not_believed_without_a_proxy(site):
    page = site.get("/filings.atom", {"X-Forwarded-Proto": "https"})
    assert b"http://127.0.0.1" in page
    assert b"https://127.0.0.1" not in page


LARGE_DOCUMENT = """
import random
from apps.core import files
run = Revision.objects.get(filing__docket="EB-2018-0235").run
Job.objects.create(subject=f"run:{run.pk}", title="Render large.pdf for it", status="done")
content = random.Random(1).randbytes(12_000_000)
rendering = files.rendered("0" * 64, "large.pdf", lambda: content)
run.documents.create(name="large.pdf", position=1, rendering=rendering)
"""


def test_a_large_download_arrives_whole_while_others_stall(site):
    site.python(LARGE_DOCUMENT)
    path = "/filings/EB-2018-0235/r1/large.pdf"
    with ExitStack() as stack:
        for _ in range(THREADS + 1):
            stalled = sending(stack, site, f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert stalled.recv(12)[-3:] == b"200"
        received = hashlib.sha256(site.get(path))
    assert received.digest() == hashlib.sha256(random.Random(1).randbytes(12_000_000)).digest()


@pytest.mark.parametrize("command", ["web", "serve"])
def test_an_upload_under_way_is_finished_when_the_server_is_asked_to_stop(command, tmp_path):
    body = json.dumps(BILL)
    start = (
        f"POST {ROUTE} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
        f"Expect: 100-continue\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    settings = LEAN | {"RATECASE_LOG_LEVEL": "INFO"}
    with Installation(tmp_path, templates.with_samples(), **settings) as site, ExitStack() as stack:
        server = getattr(site, command)()
        client = sending(stack, site, start)
        assert client.recv(100).startswith(b"HTTP/1.1 100")
        client.sendall(body[:10].encode())
        server.send_signal(signal.SIGTERM)
        wait_for(lambda: "Worker shutting down" in server.log.read_text(), "the server to stop")
        client.sendall(body[10:].encode())
        response = stack.enter_context(HTTPResponse(client))
        response.begin()
        assert response.status == 200
        assert "total" in json.load(response)
        client.close()
        assert server.wait(PATIENCE) == 0


def test_database_connections_are_few_and_are_used_again(tmp_path):
    postgres, template = templates.migrated_server()
    settings = LEAN | EMBEDDED | {"DATABASE_URL": postgres.url}
    with postgres, Installation(tmp_path, template, **settings) as site, ExitStack() as stack:
        site.web()
        asking = "GET /api/v1/areas/ HTTP/1.1\r\nHost: localhost\r\n\r\n"
        clients = [sending(stack, site, asking) for _ in range(5 * THREADS)]
        assert {each.recv(12)[-3:] for each in clients} == {b"200"}
        with psycopg.connect(postgres.url) as connection:
            [(held,)] = connection.execute(
                "SELECT count(*) FROM pg_stat_activity WHERE datname LIKE 'ratecase_test_%'"
            )
    assert 1 <= held <= THREADS


def test_django_sees_cookies_that_come_in_several_headers(site):
    key = site.python(SIGN_IN)
    asking = (
        "GET /admin/ HTTP/1.1\r\nHost: localhost\r\n"
        f"Cookie: sessionid={key}\r\nCookie: other=1\r\n\r\n"
    )
    with ExitStack() as stack:
        assert sending(stack, site, asking).recv(12)[-3:] == b"200"
