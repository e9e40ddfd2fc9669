"""One request for a page of the console, and the ways of answering it."""

import secrets
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any
from urllib.parse import quote, urlencode

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from ebtsim.diagrams.render import templates
from ebtsim.diagrams.rule_links import RuleLinks
from ebtsim.host import Host, MarketRegistry
from ebtsim.market import Participant
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.web.dependencies import reachable

if TYPE_CHECKING:
    from ebtsim.certify.progress import Progress

LARGEST_NUMBER_DIGITS = 15
FORK = "-fork-"
ORIGIN = "console.origin"
"""The setting that says in words what a fork was made from."""


class NotFound(Exception):
    pass


class OutOfDate(Exception):
    """A form came from a page that no longer shows the market as it is."""


@dataclass
class PageRequest:
    http: Request
    markets: MarketRegistry
    params: QueryParams
    """The query of a GET, or the form of a POST."""
    market: Host | None = None

    def __post_init__(self) -> None:
        # Taken before anything is read, so that a change made meanwhile is fetched again and not missed.
        self.pulse = pulse_of(self.market) if self.market else ""

    @property
    def host(self) -> Host:
        assert self.market is not None
        return self.market

    @cached_property
    def participants(self) -> dict[str, Participant]:
        return self.host.read(lambda core: dict(core.participants))

    @cached_property
    def link_rules(self) -> RuleLinks:
        return RuleLinks(self.host.definition.rulebook, self.url("rules"))

    @property
    def certification(self) -> "Progress | None":
        """The progress of the certification that started this server, if one did."""
        return getattr(self.http.app.state, "certification", None)

    def text(self, name: str) -> str:
        """Returns the part of the path with that name, or else the parameter."""
        return str(self.http.path_params.get(name) or self.params.get(name, "")).replace("\0", "").strip()

    def number(self, name: str) -> int:
        """Like `text`, for a whole number. Anything else gives 0."""
        text = self.text(name)
        return int(text) if text.isascii() and text.isdigit() and len(text) <= LARGEST_NUMBER_DIGITS else 0

    def reachable(self) -> list[str]:
        """Returns the names of the markets that the visitor may see."""
        return reachable(self.markets, self.http.scope["caller"])

    def url(self, /, *path: object, **query: object) -> str:
        """Returns an address within this market."""
        return address(self.host.name, *path, **query)

    def here(self, **changes: object) -> str:
        """Returns this page's address, with some of its query changed. None leaves a key out."""
        return quote(self.http.scope["path"], ":/") + _query({**self.http.query_params, **changes})

    def render(self, template: str, status: int = 200, **values: Any) -> Response:
        frame: dict[str, Any] = {
            "request": self,
            "host": self.market,
            "section": "",
            "page_token": page_token,
            "has_market_token": self.http.scope["caller"].key is not None,
            "live_address": "",
        }
        if self.market:
            rulebook = self.host.definition.rulebook
            frame |= {
                "url": self.url,
                "pulse": self.pulse,
                "rulebook": rulebook,
                "batch_kinds": [kind.id for kind in rulebook.kinds.values() if kind.message == MASS_TRANSFER],
                "calendar": self.host.definition.calendar,
                "participants": self.participants,
                "next_due": self.host.read(lambda core: core.next_due()),
                "origin": self.host.settings.get(ORIGIN),
                "name_of": partial(consumer_name, self.host),
                "link_rules": self.link_rules,
            }
        page = templates(__package__).get_template(f"{template}.html").render(frame | values)
        return HTMLResponse(page.encode("utf-8", "backslashreplace"), status)

    def within_market(self, path: str) -> str:
        """Returns the path if it is a page of this market, and otherwise the market's Overview."""
        return path if path.startswith((self.url() + "/", self.url() + "?")) else self.url()

    def go_back(self) -> Response:
        """Redirects to the page that the form was on."""
        return redirect(self.within_market(self.text("back")))


def address(market: str, /, *path: object, **query: object) -> str:
    return "/".join(["/markets", *(quote(str(part), ":") for part in (market, *path))]) + _query(query)


def redirect(url: str) -> Response:
    return RedirectResponse(url, 303)


def download(name: str) -> dict[str, str]:
    """Returns the header that makes a browser save the response under a file name."""
    encoded = quote(name, "")
    named = f'filename="{name}"' if encoded == name else f"filename*=UTF-8''{encoded}"
    return {"Content-Disposition": f"attachment; {named}"}


def page_token(host: Host | None) -> str:
    """Returns a new value for a form's hidden field `page`: the market's identity, a dot and a random part.

    The first part catches a form from an earlier market of the same name, and the second a form sent twice.
    """
    return f"{host.identity if host else ''}.{secrets.token_hex(12)}"


def pulse_of(host: Host) -> str:
    """Returns a text that changes whenever a page would. A running clock changes it each market minute."""
    return f"{host.identity} {host.last_number} {host.now:%Y%m%d%H%M}"


def consumer_name(host: Host, account: str | None) -> str:
    consumer = host.definition.consumer(account or "")
    return consumer.name if consumer else ""


def _query(values: dict[str, object]) -> str:
    kept = {name: value for name, value in values.items() if value is not None}
    return f"?{urlencode(kept, doseq=True)}" if kept else ""
