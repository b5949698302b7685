"""Each kind of EMAIL_URL, at a mail server that takes nothing unencrypted."""

import ssl
import subprocess

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Message

from tests.support.installation import EMBEDDED, LEAN, Installation
from tests.support.servers import PATIENCE, free_port

SEND = "from django.core.mail import send_mail; send_mail('Reset', '', None, ['ann@example.com'])"


class Inbox(Message):
    def __init__(self):
        super().__init__()
        self.subjects = []

    def handle_message(self, message):
        self.subjects.append(message["Subject"])


@pytest.mark.parametrize("scheme", ["smtps", "smtp+ssl", "smtp+tls"])
def test_mail_is_encrypted_as_its_scheme_says(scheme, tmp_path):
    making = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out crt"
    name = "-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"
    subprocess.run(
        ["openssl", *making.split(), *name], cwd=tmp_path, check=True, capture_output=True
    )
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(tmp_path / "crt", tmp_path / "key")
    starttls = {"tls_context": context, "require_starttls": True}
    security = starttls if scheme == "smtp+tls" else {"ssl_context": context}
    inbox, port = Inbox(), free_port()
    settings = {"EMAIL_URL": f"{scheme}://127.0.0.1:{port}", "SSL_CERT_FILE": str(tmp_path / "crt")}
    server = Controller(inbox, "127.0.0.1", port, ready_timeout=PATIENCE, **security)
    server.start()
    try:
        with Installation(tmp_path / "home", **LEAN | EMBEDDED | settings) as site:
            site.python(SEND)
    finally:
        server.stop()
    assert inbox.subjects == ["Reset"]
