from contextlib import ExitStack

import pytest

from tests.support.browser import NO_BROWSER, browser_path, chromium, open_page
from tests.support.server import Server


@pytest.fixture(scope="session")
def browser():
    if not browser_path():
        pytest.skip(NO_BROWSER)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """Shared by all tests, and so is its saved work."""
    with Server(tmp_path_factory.mktemp("dashboard") / "home") as server:
        yield server


@pytest.fixture
def start_server(browser, tmp_path):
    """For a test that needs a fresh server, other settings, or one to kill."""
    with ExitStack() as started:
        yield lambda home=None, env=None, port=None: started.enter_context(
            Server(home or tmp_path / "served", env, port)
        )


@pytest.fixture
def new_page(browser, request):
    """Opens one more visitor. None may ask the outside for anything, or end on a fault."""
    visitors = []

    def open_visitor(url=None, width=1440, height=900):
        url = url or request.getfixturevalue("server").url
        visitors.append(open_page(browser, url, width, height))
        return visitors[-1][0]

    yield open_visitor
    faults = []
    for page, outside in visitors:
        faults += [*outside, *_faults_shown(page)]
        page.context.close()
    assert not faults


@pytest.fixture(scope="session")
def spare_tabs():
    """A tab that has compiled Streamlit's scripts loads a page in a third of the time."""
    return []


@pytest.fixture
def page(browser, server, spare_tabs):
    """A visitor of the shared server, held to the same as those of `new_page`."""
    page, outside = spare_tabs.pop() if spare_tabs else open_page(browser, server.url)
    size = page.viewport_size
    yield page
    faults = [*outside, *_faults_shown(page)]
    outside.clear()
    if page.context.pages == [page] and page.url.startswith(server.url):
        page.evaluate("onbeforeunload = null; sessionStorage.clear(); localStorage.clear()")
        page.goto("/_stcore/health")  # the same site, so the same process
        page.context.clear_cookies()
        page.unroute_all()
        page.emulate_media(color_scheme="light")
        page.set_viewport_size(size)
        spare_tabs.append((page, outside))
    else:
        page.context.close()
    assert not faults


def _faults_shown(page):
    if page.is_closed():
        return []
    fault = page.get_by_text("Something went wrong inside emvrp")
    return fault.or_(page.get_by_test_id("stException")).all_inner_texts()
