"""Clients that stall, trickle, or send a body in chunks, at a real server with no proxy."""

import json
import resource
import socket
from contextlib import ExitStack
from http.client import HTTPConnection

import pytest

from config import worker
from tests.support import templates
from tests.support.installation import LEAN, Installation
from tests.support.servers import free_port, wait_for

pytestmark = pytest.mark.xdist_group(__name__)

BILL = {"class": "1", "start": "2022-07-01", "end": "2022-07-31", "volume": "100"}
ROUTE = "/api/v1/areas/aylmer/bill/"
LONG = 60  # seconds; a server that is not starved answers at once


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("site"), templates.with_samples(), **LEAN) as site:
        site.web()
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
        "GET /static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js HTTP/1.1\r\n"
        "Host: localhost\r\n\r\n" * 4,
    ],
    ids=["nothing", "half a header", "half a body", "half a chunk", "never reads"],
)
def test_stalled_clients_starve_nobody(site, start):
    with ExitStack() as stack:
        for _ in range(20):
            sending(stack, site, start)
        assert post(site.port, json.dumps(BILL))[0] == 200


def test_more_stalled_clients_than_there_is_room_for_keep_nobody_out(site):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * worker.CONNECTIONS), hard))
    with ExitStack() as stack:
        first = sending(stack, site, "")
        for _ in range(worker.CONNECTIONS + 5):
            sending(stack, site, "GET /")
        assert post(site.port, json.dumps(BILL))[0] == 200
        assert first.recv(1) == b""


def test_only_someone_signed_in_may_send_a_very_large_body(site):
    key = site.python(
        "from django.test import Client; client = Client(); client.force_login(User.objects.get());"
        "print(client.session.session_key)"
    )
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
