"""The control API's routes that make, describe and remove markets."""

import io
import json
from datetime import datetime
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Depends, Request, Response

from ebtsim.files import shipped
from ebtsim.files.documents import Document
from ebtsim.files.text import TEXT_LIMIT_BYTES, encoding_of, too_large
from ebtsim.host import Host, MarketRegistry
from ebtsim.market import Core, Definition
from ebtsim.marketfile import load_definition, market_document
from ebtsim.web.api import schemas
from ebtsim.web.api.schemas import Json
from ebtsim.web.dependencies import AllMarkets, Calling, NamedMarket, operator_only, reachable

router = APIRouter()

NAME = "the market"
EXAMPLE = {
    "clock": "2025-03-03 10:00",
    "participants": [{"id": "9300000001", "type": "MPR"}, {"id": "9300000002", "type": "NMPR"}],
    "consumers": [
        {"account": "9301000002", "name": "Bakery", "postcode": "238801", "supplier": "9300000001"}
    ],
}
MARKET_FILE = {
    "description": "A market file's content. With no body, the market is the shipped `standard`.",
    "content": {
        "application/json": {"schema": {"type": "object"}, "example": EXAMPLE},
        "application/yaml": {"schema": {"type": "object"}},
    },
}


@router.get("/health", response_model=schemas.Health, responses={503: {"model": schemas.Health}})
async def health(markets: AllMarkets) -> Json:
    """Answers 503 while any market is off its database or its broker. It needs no token, and names no market."""
    hosts = markets.running.values()
    faults = sum(bool(host.trouble) for host in hosts) + len(markets.stranded)
    state = {"status": "failing" if faults else "ok", "markets": len(hosts), "faults": faults}
    if lagging := sum(host.lag_seconds > host.conduct.speed for host in hosts if host.lag_seconds):
        state["lagging"] = lagging
    return Json(state, 503 if faults else 200)


@router.get("/api/markets", response_model=schemas.Names)
def list_markets(markets: AllMarkets, caller: Calling) -> Json:
    """The names of the markets that the caller may use."""
    return Json({"markets": reachable(markets, caller)})


@router.put(
    "/api/markets/{market}",
    status_code=201,
    response_model=schemas.Description,
    dependencies=[Depends(operator_only)],
    openapi_extra={"requestBody": MARKET_FILE},
)
async def create_market(market: str, request: Request, markets: AllMarkets) -> Json:
    """Makes a market with its own clock, queues and readings. It never replaces one: that is 409."""
    body = await request.body()

    def create() -> Json:
        host = markets.create(market, _definition(body, request.app.state.rules))
        return Json(_description(host, markets, *host.read(_time_and_parties)), 201)

    answer: Json = await request.app.state.turns.in_thread(market, create)
    return answer


@router.get("/api/markets/{market}", response_model=schemas.Description)
async def describe_market(named: NamedMarket, markets: AllMarkets) -> Json:
    """The market's queues and, on a server with a token, its own token and its participants' logins."""
    return Json(_description(named.host, markets, *await named.read(_time_and_parties)))


@router.delete("/api/markets/{market}", status_code=204)
async def delete_market(named: NamedMarket, markets: AllMarkets) -> Response:
    """Removes the market and its journal. A move of its clock that is under way is cut short."""
    name = named.host.name
    # It waits apart from the market's other requests, which a long move may be holding up.
    await named.turns.in_thread(f"{name} deletion", lambda: markets.delete(name))
    return Response(status_code=204)


def _definition(body: bytes, rules: Path | None) -> Definition:
    if not body.strip():
        return load_definition(
            *market_document(shipped("fixtures") / "markets" / "standard.yaml"), rules=rules
        )
    if len(body) > TEXT_LIMIT_BYTES:
        raise too_large(NAME, TEXT_LIMIT_BYTES)
    stream = io.BytesIO(body)
    text = io.TextIOWrapper(stream, encoding=encoding_of(stream, NAME)).read()
    try:
        # YAML's parser would do, but for JSON's surrocredentials pairs. Numbers stay as they were written.
        data = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_without_duplicates)
    except (ValueError, RecursionError):
        return load_definition(Document.parse(text, NAME), None, rules=rules)
    return load_definition(Document.of(data, NAME), None, rules=rules)


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise ValueError("a key is given twice, and YAML's parser will say where")
    return mapping


def _time_and_parties(core: Core) -> tuple[datetime, list[str]]:
    return core.now, list(core.participants)


def _description(
    host: Host, markets: MarketRegistry, now: datetime, parties: list[str]
) -> schemas.Description:
    bus, credentials, name = markets.bus, markets.credentials, host.name
    participants: dict[str, schemas.Queues] = {}
    for party in parties if bus else ():
        assert bus
        queues = participants[party] = {
            "inbound": bus.naming.inbound(name, party),
            "outbound": bus.naming.outbound(name, party),
        }
        if credentials and markets.endpoint:
            queues["login"] = f"{name}.{party}"
            queues["passcode"] = credentials.passcode(host, queues["login"])
    description: schemas.Description = {
        "name": name,
        "now": now.isoformat(),
        "bus": str(bus.address) if bus else None,
        "clock_topic": bus.naming.clock(name) if bus else None,
        "participants": participants,
    }
    if credentials:
        description["token"] = credentials.token(host)
    if credentials and markets.endpoint:
        description["login"], description["passcode"] = name, credentials.passcode(host, name)
    return description
