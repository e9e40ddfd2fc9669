"""The standard market, with whatever a test of its data files needs."""

from datetime import date
from decimal import Decimal
from itertools import count

from lxml import etree

from ebtsim import Market
from ebtsim.datafiles import prices
from ebtsim.files import shipped
from ebtsim.files.documents import Document
from tests.support.data_files import unpacked
from tests.support.market import body, request

ALPHA, BETA, GAMMA, FLEX, PEAK, EMC = (f"930000000{n}" for n in "123568")
PLANT, REFINERY = "9301000007", "9301000008"

_serials = count(1)


def market_file(only=None, **data):
    """`only` are the aliases of the consumers to keep. The clock starts on Monday 3 March 2025 at 10:00."""
    written = Document.read(shipped("fixtures") / "markets" / "standard.yaml").data
    consumers = [entry for entry in written["consumers"] if only is None or entry["alias"] in only]
    return {**written, "consumers": consumers, "data": data}


def standard(only=None, readings=None, **data):
    return Market.load(market_file(only, **data), readings=readings)


def send(market, sender, type, alias=None, **fields):
    """A request that passes. Returns what follows its Validation Acknowledgement."""
    usual = {"TransactionId": f"{sender}:{next(_serials):06}", "IntendedRecipient": sender}
    usual |= {"SendingPartyType": "CE" if sender in (PLANT, REFINERY) else "SE"} | fields
    sent = request(market.consumer(alias), sender, type, **usual) if alias else body(type, **usual)
    answer, *rest = market.receive(sender, type, sent)
    assert answer.reasons == []
    return rest


def history(market, sender, alias, first="20250101", last="20251231", **fields):
    (sent,) = send(market, sender, "Consumer History", alias, PeriodFrom=first, PeriodTo=last, **fields)
    return sent


def price_document(day: date, usep):
    others = dict.fromkeys(prices.DOCUMENT_PRICES, (Decimal(0),) * 48)
    return prices.document(day, others | {"USEP": (Decimal(usep),) * 48})


def files(messages, type):
    return [message for message in messages if message.type == type]


def invoice(message):
    return etree.fromstring(unpacked(message.body))


def days_of(found):
    return sorted({row["date"] for row in found})
