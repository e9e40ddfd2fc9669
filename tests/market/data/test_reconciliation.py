"""Whatever happens to the accounts, the files agree with one another and with what happened.

What happened is known by watching: the test looks at each consumer in every half hour.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ebtsim.market import Act, Core, Receive, serialization
from ebtsim.marketfile import load_definition, market_document
from tests.support.data_files import codec, rows
from tests.support.data_markets import ALPHA, BETA, EMC, GAMMA, files, market_file, price_document

HALF_HOUR, SECOND = timedelta(minutes=30), timedelta(seconds=1)
START = datetime.fromisoformat("2025-04-28T00:00+08:00")
DAYS = 7
END = START + timedelta(days=DAYS, hours=7)
ACCOUNTS = {"9301000002": "bakery", "9301000004": "kiosk", "9301000009": "laundry"}
RETAILERS = (ALPHA, BETA, GAMMA)
METERS = {account: [f"M{account}"] for account in ACCOUNTS}
METERS["9301000002"] += ["A9301000002", "B9301000002"]
METERS["9301000004"] += ["A9301000004"]
SRLP_ACCOUNT = "9301000004"

moments = st.integers(0, (DAYS - 2) * 48)
accounts = st.sampled_from(sorted(ACCOUNTS))
events = st.lists(
    st.tuples(moments, accounts, st.integers(1, 60)).flatmap(
        lambda drawn: st.sampled_from(
            [
                *(
                    ("transfer", {"to": to, "date": drawn[2] + 48})
                    for to in (*RETAILERS, "mssl", "emc", "emc")
                ),
                *(
                    (act, {"date": drawn[2]})
                    for act in ("close-account", "disconnect", "disconnect-involuntary")
                ),
                ("reconnect", {}),
                ("correct-usage", {"factor": "1.5"}),
                ("correct-usage", {"factor": "0.5", "meter": METERS[drawn[1]][-1]}),
                ("send-invoice", {"to": BETA}),
                ("prices", {"days_before": drawn[2] % 3}),
            ]
        ).map(lambda act: (drawn[0], drawn[1], *act))
    ),
    min_size=3,
    max_size=12,
)


@cache
def definition(invoices):
    schedules = {"usage": "day", "srlp-usage": "business-day", "emc-usage": "day", "invoices": invoices}
    written = market_file(ACCOUNTS.values(), schedules=schedules, compressed=False)
    written["consumers"] = [
        entry | {"other_meter_ids": METERS[entry["account"]][1:]} for entry in written["consumers"]
    ]
    return load_definition(*market_document(written), start=START)


def prices(day, serial):
    fields = {"TransactionId": f"EMC{serial:06}", "ContentFormat": "CSV", "Compressed": "N", "UserId": "x"}
    fields |= {"SendingPartyType": "SE", "Data": price_document(day.date(), 100)}
    return Receive(EMC, "Raw Price Document", codec().write("Raw Price Document", fields))


def timetable(drawn):
    acts = defaultdict(list)
    for serial, (when, account, name, arguments) in enumerate(drawn, 1):
        if name == "prices":
            acts[when].append(prices(START + timedelta(when // 48 - arguments["days_before"]), serial))
            continue
        if name == "correct-usage" and when < 48:  # the day before the start is in no file
            continue
        dated = (
            {"date": (START + (when + arguments["date"]) * HALF_HOUR).isoformat()}
            if "date" in arguments
            else {}
        )
        about = {"accounts" if name == "send-invoice" else "account": account}
        acts[when].append(Act(name, "MSSL", arguments | dated | about))
    return acts


@dataclass
class Watched:
    core: Core
    messages: list = field(default_factory=list)
    suppliers: dict = field(default_factory=dict)
    """Of each account on each day that it began active. A DMP is given as its own supplier."""
    live: dict = field(default_factory=dict)


def watch(acts, invoices):
    seen = Watched(Core.open(definition(invoices))[0])
    core = seen.core
    for number in range(DAYS * 48):
        now = START + number * HALF_HOUR
        steps = [*core.advance(now), *map(core.apply, acts[number]), *core.advance(now + SECOND)]
        seen.messages += [message for step in steps for message in step.messages]
        for consumer in core.consumers():
            day = (consumer.account, str(now.date()))
            if number % 48 == 0 and consumer.status == "active":
                seen.suppliers[day] = consumer.account if consumer.supplier == EMC else consumer.supplier
            seen.live[*day, number % 48 + 1] = (consumer.status, consumer.electricity) == (
                "active",
                "connected",
            )
    seen.messages += [message for step in core.advance(END) for message in step.messages]
    return seen


def hurry(acts, invoices):
    """The same in a few long moves, with the market rebuilt from its stored records before each."""
    core, opening = Core.open(definition(invoices))
    steps = [opening]
    for number in [*(number for number in sorted(acts) if acts[number]), None]:
        changes = [change for step in steps for change in step.changes]
        records = [
            (table, key, found and serialization.load(table, serialization.dump(table, found)))
            for table, key, found in changes
        ]
        core = Core.restore(definition(invoices), core.now, records)
        steps += core.advance(END if number is None else START + number * HALF_HOUR)
        steps += map(core.apply, acts[number])
    return [message for step in steps for message in step.messages]


def usage_by_supplier(seen):
    """The latest reading of each half hour, after checking that each day was sent once, to its supplier."""
    readings, sent = {}, Counter()
    for message in seen.messages:
        if "Usage Data" in message.type and message.to != EMC:
            for row in rows(message.body):
                key = row["meter_id"][1:], row["date"], int(row["period"]), row["meter_id"]
                assert message.to == seen.suppliers[key[:2]]
                readings[key] = Decimal(row["active_kwh"]), Decimal(row["adjusted_active_kwh"])
                sent[key] += "Adjusted" not in message.type
    due = {
        day
        for day, supplier in seen.suppliers.items()
        if supplier in RETAILERS or supplier == day[0] != SRLP_ACCOUNT
    }
    assert sent == {
        (*day, period, meter): 1 for day in due for period in range(1, 49) for meter in METERS[day[0]]
    }
    return readings


def check_history(seen, readings):
    for number, consumer in enumerate(seen.core.consumers(), 1):
        if consumer.supplier not in RETAILERS:
            continue
        fields = {"TransactionId": f"{consumer.supplier}:00000{number}", "AccountNumber": consumer.account}
        fields |= {
            "ConsumerName": "x",
            "DeliveryMethod": "E",
            "IntendedRecipient": consumer.supplier,
            "UserId": "x",
        }
        fields |= {"SendingPartyType": "SE", "PeriodFrom": f"{START:%Y%m%d}", "PeriodTo": "20251231"}
        request = Receive(consumer.supplier, "Consumer History", codec().write("Consumer History", fields))
        (sent,) = files(seen.core.apply(request).messages, "History Data")
        assert {
            (row["account"], row["date"], int(row["period"]), row["meter_id"]): Decimal(row["active_kwh"])
            for row in rows(sent.body)
        } == {
            key: active
            for key, (active, _) in readings.items()
            if key[0] == consumer.account and seen.suppliers[key[:2]] == consumer.supplier
        }


def check_emc(seen, readings):
    settled = {
        (row["settlement_account"], row["date"], int(row["period"])): Decimal(row["energy_mwh"]) * 1000
        for message in seen.messages
        if message.to == EMC and "Usage Data" in message.type
        for row in rows(message.body)
        if row["quantity_type"] == "WEQ" and row["settlement_account"] not in ("MSSL", SRLP_ACCOUNT)
    }
    bought = defaultdict(Decimal)
    for (account, day, period, _), (_, with_losses) in readings.items():
        if (buyer := seen.suppliers[account, day]) != BETA:  # the MSSL buys for an NMPR
            bought[buyer, day, period] += with_losses
    assert settled == bought


def check_invoices(seen, readings):
    """Opening an invoice checks that its totals equal its lines."""
    core = seen.core
    for day in range(-27, DAYS):  # from 1 April, so that every half hour has its price by the end
        assert core.apply(prices(START + timedelta(day), 100 + day)).reasons == []
    payers = [*RETAILERS, *(account for account in ACCOUNTS if account in core.participants)]
    closing = [core.apply(Act("send-invoice", "MSSL", {"to": to})).messages[0] for to in payers]
    billed = Counter()
    for message in files(seen.messages, "Invoice Data") + closing:
        for row in rows(message.body)[:-1]:
            exact = Decimal(row["usage"]) * Decimal(row["rate"])
            assert Decimal(row["total"]) == exact.quantize(Decimal("0.01"), ROUND_HALF_UP)
            if "Peak Period" in row["description"] and message.to != SRLP_ACCOUNT:
                billed[message.to, "active_kwh"] += Decimal(row["usage"])
            if "USEP" in row["description"]:
                billed[message.to, "adjusted_active_kwh"] += Decimal(row["usage"])
    used = Counter(kwh_before_the_start())
    for (account, day, _, _), (active, with_losses) in readings.items():
        used[seen.suppliers[account, day], "active_kwh"] += active
        used[BETA, "adjusted_active_kwh"] += with_losses * (seen.suppliers[account, day] == BETA)
    assert +billed == +used


@cache
def kwh_before_the_start():
    core, _ = Core.open(definition("month"))
    days = {"day": "2025-04-01", "until": "2025-04-27"}
    return {
        (to, column): sum(
            Decimal(row[column])
            for act in ("send-usage", "send-srlp-usage")
            for message in core.apply(Act(act, "MSSL", {"to": to} | days)).messages
            for row in rows(message.body)
        )
        for to, column in ((ALPHA, "active_kwh"), (BETA, "active_kwh"), (BETA, "adjusted_active_kwh"))
    }


def reconcile(drawn, invoices):
    acts = timetable(drawn)
    seen = watch(acts, invoices)
    assert hurry(acts, invoices) == seen.messages
    readings = usage_by_supplier(seen)
    assert {key: active > 0 for key, (active, _) in readings.items()} == {
        key: seen.live[key[:3]] for key in readings
    }
    check_history(seen, readings)
    check_emc(seen, readings)
    check_invoices(seen, readings)
    return seen


schedules = st.sampled_from(["month", "business-day"])
seeded = settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


@settings(seeded, max_examples=15)
@given(events, schedules)
def test_everything_reconciles(drawn, invoices):
    reconcile(drawn, invoices)


def test_a_dmp_with_several_meters_that_comes_and_goes_reconciles():
    moves = [(0, "emc", 48), (50, BETA, 94), (150, "emc", 90)]
    drawn = [(when, "9301000002", "transfer", {"to": to, "date": later}) for when, to, later in moves]
    drawn += [(when, "9301000002", "correct-usage", {"factor": "0.5"}) for when in (110, 160, 200)]
    seen = reconcile(drawn, "business-day")
    dmp = "9301000002"
    suppliers = [supplier for (account, _), supplier in seen.suppliers.items() if account == dmp]
    assert suppliers == [ALPHA, dmp, dmp, BETA, BETA, dmp, dmp]


@pytest.mark.prove
@settings(seeded, max_examples=300)
@given(events, schedules)
def test_everything_reconciles_in_many_more_histories(drawn, invoices):
    reconcile(drawn, invoices)
