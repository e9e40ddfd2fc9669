"""The console on a loopback port, a visitor that fills in its forms without a browser, and Chromium."""

import shutil
from contextlib import contextmanager
from functools import cache

import httpx
from lxml import html

from ebtsim.compose import compose
from ebtsim.host import MarketRegistry
from ebtsim.market import Receive
from ebtsim.marketfile import load_definition, market_document
from ebtsim.web.server import WebServer
from tests.support.parts import need
from tests.support.waiting import PATIENCE_SECONDS

MAIN = "/markets/main"
WIDE, NARROW = {"width": 1280, "height": 720}, {"width": 390, "height": 800}
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
HOSTILE = "<script>alert(1)</script><img src=x onerror=alert(2)>\"'"


@cache
def standard(start="2025-04-14"):
    """By default in the week of Good Friday, 18 April."""
    return load_definition(*market_document("standard"), start=start)


def hostile_market():
    return {
        "clock": "2025-03-03 10:00",
        "participants": [
            {"id": "9300000000", "type": "MSSL"},
            {"id": "9300000001", "type": "MPR", "alias": "alpha", "name": HOSTILE},
            {"id": "9300000002", "type": "NMPR", "alias": "beta", "name": "Beta Energy"},
        ],
        "consumers": [{"account": "9301000002", "name": HOSTILE, "postcode": "238801", "supplier": "alpha"}],
    }


def definition_of(market):
    return load_definition(*market_document(market))


def composed(host, sender, type, **given):
    """Returns a message whose other fields are filled in from the market."""
    return host.read(
        lambda core: Receive(sender, type, core.codec.write(type, compose(core, sender, type, given)))
    )


def play(host, sender, type, **given):
    """Sends a composed message, and returns the entries that came of it."""
    return host.submit(composed(host, sender, type, **given)).result()


@contextmanager
def serving(broker=None, **options):
    with MarketRegistry.start(broker, **options) as markets, WebServer(markets) as web:
        yield markets, web


class Visitor:
    def __init__(self, url):
        self.client = httpx.Client(
            base_url=url, follow_redirects=True, trust_env=False, timeout=PATIENCE_SECONDS
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()

    def get(self, path, **query):
        return self._arrive(self.client.get(path, params=query or None))

    def post(self, path, **form):
        return self._arrive(self.client.post(path, data=form))

    def submit(self, **changes):
        """Sends the message or act that the page has filled in."""
        form = self.page.xpath("//form[contains(@class, 'draft')]")[0]
        return self.post(form.action, **dict(form.form_values()) | changes)

    def texts(self, xpath):
        return [" ".join(found.text_content().split()) for found in self.page.xpath(xpath)]

    @property
    def text(self):
        return self.texts("//main")[0]

    @property
    def rows(self):
        return self.texts("//*[@id='rows']//tbody/tr/th")

    def follow(self, xpath):
        return self.get(self.page.xpath(xpath)[0].get("href"))

    def _arrive(self, response):
        self.response, self.status = response, response.status_code
        self.page = html.fromstring(response.text) if "html" in response.headers["content-type"] else None
        return self


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    need(program, "this test needs Chromium on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET_FLAGS)
        yield browser
        browser.close()


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def double_click_slowly(page, locator, milliseconds=250):
    """Clicks twice on one spot, so far apart that the second click may land on the next page."""
    locator.hover()
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        page.wait_for_timeout(milliseconds)
