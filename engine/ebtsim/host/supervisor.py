"""Keeps a standing process's markets running: its own, and stored ones that have no owner."""

import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields
from typing import Any

from ebtsim.bus import BusError
from ebtsim.files import InputError
from ebtsim.host.conduct import Conduct
from ebtsim.host.host import Host
from ebtsim.host.places import TooManyMarkets
from ebtsim.host.registry import MarketRegistry, NoSuchMarket
from ebtsim.market import Definition
from ebtsim.store import Owned, StoreError

log = logging.getLogger(__name__)

SWEEP_SECONDS = 5
"""How often other processes' markets are tried. Each try takes a new connection to the database."""


class Supervisor:
    def __init__(
        self,
        markets: MarketRegistry,
        name: str,
        definition: Definition,
        conduct: Mapping[str, Any],
        starts_now: bool,
    ) -> None:
        """Opens the market `name`, unless another process has it. `conduct` holds the keys that options set."""
        self._markets, self._name, self._definition = markets, name, definition
        self._changes, self._starts_now = conduct, starts_now
        self._said: dict[str, str] = {}
        self._opened = False
        try:
            self._open_own()
        except Owned as error:
            self._say(name, f"{error} This process will take it over once that one has gone.")
        self._resume_unowned()

    def watch(self) -> None:
        """Starts the markets that should be running here and are not. Call it about once a second."""
        try:
            stopped = [name for name, host in self._markets.running.items() if host.closed and host.fault]
            self._resume([*self._markets.stranded, *stopped])
            if not self._opened:
                with suppress(Owned):
                    self._open_own()
            # Only a broker's clients can follow a market from one process to another.
            if not self._markets.endpoint and time.monotonic() >= self._swept + SWEEP_SECONDS:
                self._resume_unowned()
        except (StoreError, BusError, InputError, TooManyMarkets) as error:
            self._say("", str(error))

    def open(self, name: str) -> Host:
        """Makes a market from the definition, or resumes the stored one and applies the conduct to it."""
        host = self._markets.open(name, self._definition, Conduct(**self._changes) if self._changes else None)
        if host.resumed:
            self._compare_and_adjust(host)
        return host

    def _open_own(self) -> None:
        self.open(self._name)
        self._opened = True

    def _compare_and_adjust(self, host: Host) -> None:
        if changed := self._differences(host):
            self._say(
                host.name,
                f'The stored market "{host.name}" differs from what was given now, in its {", ".join(changed)}. '
                "It carries on as it was stored. To use what was given, choose another --name, or delete it.",
            )
        conduct = host.conduct.model_copy(update=self._changes)
        if host.read(conduct.with_ids) != host.conduct:
            host.change_conduct(self._changes).result()

    def _differences(self, host: Host) -> list[str]:
        stored, given = host.definition, self._definition
        ignored = {"first_number", "start"} if self._starts_now else {"first_number"}
        if stored.start.year != given.start.year:
            ignored.add("calendar")
        names = (field.name for field in fields(Definition) if field.name not in ignored)
        return [name for name in names if getattr(stored, name) != getattr(given, name)]

    def _resume_unowned(self) -> None:
        self._resume(self._markets.names())
        self._swept = time.monotonic()

    def _resume(self, names: list[str]) -> None:
        for name in names:
            try:
                self._markets.get(name)
            except (Owned, NoSuchMarket):
                continue
            except (ValueError, TooManyMarkets) as error:  # One that cannot be loaded stops no other.
                self._say(name, f'The stored market "{name}" is not running. {error}')

    def _say(self, market: str, text: str) -> None:
        if self._said.get(market) != text:
            self._said[market] = text
            log.warning("%s", text, extra={"market": market})
