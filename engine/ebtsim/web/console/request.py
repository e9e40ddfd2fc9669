"""One request for a page of the console, and the ways of answering it."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any
from urllib.parse import quote, urlencode

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from ebtsim.diagrams.render import templates
from ebtsim.host import Host, MarketRegistry
from ebtsim.market import Participant
from ebtsim.web.dependencies import reachable

LARGEST_NUMBER_DIGITS = 15
FORK = "-fork-"
ORIGIN = "console.origin"
"""The setting that says what a fork was made from."""


class NotFound(Exception):
    pass


@dataclass
class PageRequest:
    request: Request
    markets: MarketRegistry
    given: QueryParams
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

    def text(self, name: str) -> str:
        """A part of the path, or else what was given under that name."""
        return str(self.request.path_params.get(name) or self.given.get(name, "")).replace("\0", "").strip()

    def number(self, name: str) -> int:
        """0 for whatever is not a count."""
        text = self.text(name)
        return int(text) if text.isascii() and text.isdigit() and len(text) <= LARGEST_NUMBER_DIGITS else 0

    def reachable(self) -> list[str]:
        """The names of the markets that the visitor may see."""
        return reachable(self.markets, self.request.scope["caller"])

    @property
    def certification(self) -> Any:
        """The progress of the run that this server belongs to, if it does."""
        return getattr(self.request.app.state, "certification", None)

    def url(self, *path: object, **query: object) -> str:
        """An address within this market."""
        return address(self.host.name, *path, **query)

    def here(self, **changes: object) -> str:
        """This page, with some of its query changed. None leaves a key out."""
        return quote(self.request.scope["path"], ":/") + _query({**self.request.query_params, **changes})

    def render(self, template: str, status: int = 200, **values: Any) -> Response:
        frame: dict[str, Any] = {"visit": self, "host": self.market, "section": ""}
        if self.market:
            frame |= {
                "url": self.url,
                "pulse": self.pulse,
                "rulebook": self.host.definition.rulebook,
                "calendar": self.host.definition.calendar,
                "participants": self.participants,
                "next_due": self.host.read(lambda core: core.next_due()),
                "origin": self.host.settings.get(ORIGIN),
                "name_of": partial(consumer_name, self.host),
            }
        page = templates(__package__).get_template(f"{template}.html").render(frame | values)
        return HTMLResponse(page.encode("utf-8", "backslashreplace"), status)

    def go_back(self) -> Response:
        """To the page that the form was on, so long as that is in this market."""
        back = self.text("back")
        return redirect(back if back.startswith((self.url() + "/", self.url() + "?")) else self.url())


def address(market: str, /, *path: object, **query: object) -> str:
    return "/".join(["/markets", *(quote(str(part), ":") for part in (market, *path))]) + _query(query)


def redirect(url: str) -> Response:
    return RedirectResponse(url, 303)


def pulse_of(host: Host) -> str:
    """Changes whenever a page would. A running clock changes it once in each market minute."""
    return f"{host.last_number} {host.now:%Y%m%d%H%M}"


def consumer_name(host: Host, account: str | None) -> str:
    consumer = host.definition.consumer(account or "")
    return consumer.name if consumer else ""


def _query(values: dict[str, object]) -> str:
    kept = {name: value for name, value in values.items() if value is not None}
    return f"?{urlencode(kept, doseq=True)}" if kept else ""
