"""Stores a market that holds every kind of record, and dumps it as formats/format_N.sql.

Run `python -m tests.store.make_format` once for each new format. A released format's dump is never made again:
it stands for the databases that users have.
"""

import sqlite3
import tempfile
from contextlib import closing
from decimal import Decimal
from pathlib import Path

from ebtsim.datafiles import prices
from ebtsim.host import Conduct, MarketRegistry
from ebtsim.market import Act, Advance, Receive
from ebtsim.marketfile import load_definition, market_document
from ebtsim.store.database import SqlDatabase
from ebtsim.store.tables import FORMAT
from tests.support.hosting import RecordingBus, at
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLAT, GAMMA, body
from tests.support.serving import TRANSFER, acknowledgement

FORMATS = Path(__file__).with_name("formats")
DEPOT = "9301000099"
"""A consumer with two meters, which becomes a DMP."""
CONDUCT = Conduct(parties={"gamma": "late"}, backlog_limit=2)


def definition():
    market = market_document("standard")[0].data
    consumers = [found for found in market["consumers"] if found["account"] in (FLAT, BAKERY)]
    consumers.append(
        {
            "account": DEPOT,
            "name": "Depot",
            "postcode": "238801",
            "supplier": "alpha",
            "other_meter_ids": ["000900099"],
        }
    )
    more = {"population": {"size": 3}, "data": {"schedules": {"invoices": "month"}}}
    return load_definition(*market_document(market | more | {"consumers": consumers}))


def inputs():
    """Returns inputs that end on Fri 14 March, with Beta's transfer of the bakery scheduled for the 21st."""
    day = prices.document(
        at("2025-03-01").date(), dict.fromkeys(prices.DOCUMENT_PRICES, (Decimal("100.25"),) * 48)
    )
    price_file = body("Raw Price Document", TransactionId=f"{EMC}:000001", Data=day)
    to_the_emc = body(
        TransactionId=f"{EMC}:000002",
        AccountNumber=DEPOT,
        NewSupplierId=EMC,
        BillingOption="SB",
        ActionDate="20250313000000",
    )
    return [
        TRANSFER,
        acknowledgement(),
        acknowledgement(BETA),
        Receive(EMC, "Raw Price Document", price_file),
        Receive(BETA, "Consumer Transfer", b"<a>\xff</a>"),
        Receive(EMC, "Consumer Transfer", to_the_emc),
        acknowledgement(ALPHA, f"{EMC}:000002"),
        Act("create-dra", "EMC", {"dra": "9300000055"}),
        Act("create-facility", "EMC", {"dra": "9300000055", "facility": "NEW-1"}),
        Act("transfer", "MSSL", {"account": FLAT, "to": GAMMA, "date": "2025-03-12"}),
        Advance(at("2025-03-14 10:00")),
        Act("correct-usage", "MSSL", {"account": BAKERY, "day": "2025-03-04", "factor": "1.1"}),
        Act("send-invoice", "MSSL", {"to": ALPHA}),
        Act("fail-read", "MSSL", {"account": FLAT}),
    ]


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "markets.db")
        with MarketRegistry(RecordingBus(), SqlDatabase(str(path))) as markets:
            host = markets.create("main", definition(), CONDUCT)
            for input in inputs():
                host.submit(input).result()
            markets.create("deleted", definition())
            markets.delete("deleted")
        with closing(sqlite3.connect(path)) as database:
            database.execute("update markets set owner = 'a process that has gone'")
            with (FORMATS / f"format_{FORMAT}.sql").open("x", encoding="utf-8", newline="\n") as dump:
                dump.writelines(f"{line}\n" for line in database.iterdump())


if __name__ == "__main__":
    main()
