import pytest
from playwright.sync_api import expect

from ebtsim.host import MarketRegistry
from tests.support.console import WIDE, Visitor, chromium, serving, standard
from tests.support.waiting import PATIENCE_SECONDS

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


@pytest.fixture(scope="package")
def _server():
    with serving() as server:
        yield server


@pytest.fixture
def markets(_server):
    """With the standard market as `main`, on Mon 14 April 2025."""
    with MarketRegistry.start(
        None
    ) as markets:  # A new one, since a registry never uses a name or an id again.
        markets.create("main", standard())
        _server[1].app.state.markets = markets
        yield markets


@pytest.fixture
def web(_server, markets):
    _, web = _server
    yield web
    web.app.state.certification = None


@pytest.fixture
def visitor(web):
    with Visitor(web.url) as visitor:
        yield visitor


@pytest.fixture(scope="package")
def browser():
    """One Chromium for this folder's tests. It is closed after them, since it keeps an event loop running."""
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, web):
    """A projector's window. A script's error, a dialog or a request to another machine fails the test."""
    faults = []

    def note_console(message):
        if message.type in ("error", "warning") and not message.text.startswith("Failed to load resource"):
            faults.append(message.text)

    with browser.new_context(base_url=web.url, viewport=WIDE, locale="en-US") as context:
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        page = context.new_page()
        page.on("console", note_console)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("response", lambda answer: answer.status == 500 and faults.append(answer.url))
        local = ("http://127.0.0.1:", "file:", "data:", "blob:")
        page.on("request", lambda sent: sent.url.startswith(local) or faults.append(sent.url))
        yield page
    assert faults == []
