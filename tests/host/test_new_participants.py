"""A consumer that is transferred to the EMC becomes a DMP, with queues and a login of its own."""

from dataclasses import replace

import pytest

from ebtsim.bus.client import Client
from ebtsim.host import Conduct, MarketRegistry
from ebtsim.host.auth import Credentials
from ebtsim.journal import Query
from ebtsim.market import Advance, Receive
from tests.support.hosting import at
from tests.support.market import BAKERY, EMC, body
from tests.support.serving import standard
from tests.support.waiting import PATIENCE_SECONDS

TO_THE_EMC = Receive(
    EMC, "Consumer Transfer", body(TransactionId=f"{EMC}:000001", NewSupplierId=EMC, BillingOption="SB")
)


@pytest.mark.parametrize("bus", ["embedded", "activemq"])
def test_a_new_dmp_sends_and_is_answered_also_after_a_restart(request, tmp_path, bus):
    broker = bus if bus == "embedded" else request.getfixturevalue(bus).url
    credentials = Credentials("a-long-enough-secret")
    for serial in (1, 2):
        with MarketRegistry.start(broker, db=str(tmp_path / "m.db"), credentials=credentials) as markets:
            host = markets.open("new-dmp", standard(), Conduct(parties={"alpha": "prompt", "emc": "prompt"}))
            if not host.resumed:
                assert credentials.login(f"new-dmp.{BAKERY}", markets.running) is None
                assert host.submit(TO_THE_EMC).result()[0].rules == []
                host.submit(Advance(at("2025-03-21 10:00"))).result()
            address, naming, login = markets.bus.address, markets.bus.naming, f"new-dmp.{BAKERY}"
            if markets.endpoint:
                address = replace(address, login=login, passcode=credentials.passcode(host, login))
            id, type = f"{BAKERY}:00000{serial}", "Consumer History"
            with Client(address) as client:
                client.subscribe(naming.outbound("new-dmp", BAKERY))
                client.send(
                    naming.inbound("new-dmp", BAKERY),
                    type,
                    body(type, TransactionId=id, IntendedRecipient=BAKERY, SendingPartyType="CE"),
                )
                while id not in (reply := client.receive(PATIENCE_SECONDS)).body:
                    pass

            assert reply.type == "Validation Acknowledgement"
            assert host.entries(Query(kinds=["in"], transaction_id=id))[0].rules == []
