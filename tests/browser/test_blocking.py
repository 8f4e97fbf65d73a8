from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from playwright.sync_api import Error

from tests.support.browser import open_page


class Answer(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_error(404)


def test_the_browser_reaches_no_other_address_and_reports_the_attempt(browser):
    """Any name under .localhost would lead to the server below, if it were not blocked."""
    with HTTPServer(("127.0.0.1", 0), Answer) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        page, outside = open_page(browser, f"http://127.0.0.1:{server.server_port}")
        assert page.goto("/").status == 404
        other = f"http://other.localhost:{server.server_port}/"
        with pytest.raises(Error, match="ERR_NAME_NOT_RESOLVED"):
            page.goto(other)
        page.context.close()
        server.shutdown()
    assert other in outside
