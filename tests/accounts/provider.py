"""A real OpenID provider on loopback, which checks the client's secret and wants a nonce."""

import os
import threading
from contextlib import contextmanager
from unittest.mock import patch

import flask
import oidc_provider_mock
import requests
from werkzeug.serving import make_server


class Provider:
    def __init__(self, url):
        self.url, self.changes, self.statuses = url, {}, {}
        self.http = requests.Session()
        self.http.trust_env = False

    def environment(self, site, method="client_secret_post", **more):
        """Registers the site, and returns the variables that set it up."""
        registration = {
            "redirect_uris": [f"{site}/admin/sso/callback/"],
            "token_endpoint_auth_method": method,
        }
        client = self.http.post(f"{self.url}/oauth2/clients", json=registration).json()
        values = {
            "ISSUER": self.url,
            "CLIENT_ID": client["client_id"],
            "CLIENT_SECRET": client["client_secret"],
            "NAME": "Northfield ID",
            "ADMINISTRATOR_GROUPS": "it",
            "PREPARER_GROUPS": "rates, finance",
            "REVIEWER_GROUPS": "managers",
        }
        return {f"RATECASE_OIDC_{name}": value for name, value in (values | more).items()}

    def knows(self, subject, **claims):
        self.http.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def authorize(self, address, **form):
        """Sends its login form, and returns where it sends the browser."""
        assert address.startswith(f"{self.url}/")
        return self.http.post(address, form, allow_redirects=False).headers["Location"]

    def _changed(self, response):
        """`changes` replaces keys of a path's answer, as other providers' answers differ.

        `statuses` has a path fail.
        """
        if status := self.statuses.get(flask.request.path):
            return flask.Response(status=status)
        if changes := self.changes.get(flask.request.path):
            changes = changes(response.json) if callable(changes) else changes
            answer = {k: v for k, v in (response.json | changes).items() if v is not None}
            response.set_data(flask.json.dumps(answer))
        return response


@contextmanager
def running():
    app = oidc_provider_mock.app(require_client_registration=True, require_nonce=True)
    server = make_server("127.0.0.1", 0, app, threaded=True)
    provider = Provider(f"http://127.0.0.1:{server.server_port}")
    app.after_request(provider._changed)
    thread = threading.Thread(target=server.serve_forever, args=[0.05])
    with patch.dict(os.environ, AUTHLIB_INSECURE_TRANSPORT="1", no_proxy="127.0.0.1"):
        thread.start()
        try:
            yield provider
        finally:
            server.shutdown()
            thread.join()
            server.server_close()
