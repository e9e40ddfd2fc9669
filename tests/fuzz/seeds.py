"""Good inputs for each target, for the fuzzer to spoil."""

import io
import shutil
import zipfile
from datetime import date

import openpyxl

from ebtsim.files import shipped
from tests.fuzz.targets import NEXT_MESSAGE, SHEET
from tests.support import data_markets
from tests.support.data_files import invoice_text, unpacked
from tests.support.market import ALPHA, BETA, EMC, FLAT, LAYOUTS, MILL, MSSL, PEAK, batch, body

FIXTURES = shipped("fixtures")
TRANSFER = "send: Consumer Transfer, from: beta, as: it, with: {AccountNumber: bakery, ActionDate: +10bd}"
STEPS = [
    [
        TRANSFER + ", require: {ActionDate: {before: +30d}}",
        "expect: Validation Acknowledgement, to: beta, about: it, with: {Result: pass}, contains: pass",
        "expect: Change Pending, next: true, with: {ActionDate: it.action_date}",
        "repeat: Change Pending, to: alpha",
        "send: Transaction Acknowledgement, from: alpha, about: it",
        "check: {transaction: it, action_date: +10bd, awaited: [alpha], missed: 0, notes: []}",
    ],
    [
        TRANSFER,
        "advance: it.received+1bd 09:00",
        "say: 'On ${ it.action_date }, ${ bakery.name } and ${ beta.id } at ${ now }'",
        "act: terminate, by: MSSL, transaction: it",
        "check: {consumer: bakery, supplier: beta, read_day: 3, residential: false}",
    ],
    [
        "send: Mass Consumer Transfer, from: beta, with: {RecordCount: 1}, items: [{with: {AccountNumber: gym}}]",
        "send: Consumer History, from: alpha, with: {AccountNumber: gym, PeriodFrom: -1d, PeriodTo: -1d}",
        "send: Account Closure, from: alpha, with: {AccountNumber: cafe, ActionDate: latest, UserId: {raw: x}}",
        "expect: Validation Acknowledgement, error: [], rule: mandatory",
    ],
    [
        "act: transfer, account: bakery, to: beta, date: clear_monday",
        "act: close-account, account: gym, date: 2025-03-20 09:00, as: it",
        "act: move-closure, transaction: it, date: next_holiday+fri",
        "act: disconnect, account: cafe, date: +5bd",
        "act: disconnect-involuntary, account: condo, date: +2h",
    ],
    [
        "act: create-dra, dra: 9300000011, name: New",
        "act: create-facility, facility: NEW-1, dra: flex",
        "act: transfer-facility, facility: FLEX-1, to: peak, date: +5bd",
        "act: close-dra, dra: flex, date: +9bd",
        "act: deregister, account: coldstore, date: +5bd",
        "check: {facility: FLEX-1, dra: flex, open: true}",
    ],
    [
        "act: fail-read, account: terrace, reason: Locked",
        "act: send-srlp-usage, to: beta, day: -2d, until: -1d, compressed: false",
        "act: correct-usage, account: laundry, factor: 1.5, day: -1d, period: 3",
        "act: request-history, account: mill, day: -1d, until: -1d",
        "act: send-invoice, to: beta",
    ],
]


def furnish(folder):
    """The files that a market file or a scenario may name, and a workbook to put a sheet in."""
    for path in (FIXTURES / "data").glob("*.csv"):
        shutil.copy(path, folder)
    (folder / "_part.yaml").write_bytes(b"steps: [{advance: $until}]")
    (folder / "blank.xlsx").write_bytes(_workbook().getvalue())


def frames():
    yield "CONNECT\r\naccept-version:1.2\r\nhost:main\r\nlogin: beta\r\npasscode: a b\r\n\r\n\0\n\r\n"
    yield "SEND\ndestination:/queue/a\\cb\\\\\nX-JMS-TYPE:Account Closure\n\n<A/>\0\nDISCONNECT\nreceipt:1\n\n\0"
    yield "SEND\ncontent-length:5\ncontent-length:9\n\na\0é\n\0SUBSCRIBE\nid:1\nack:client\n\n\0"
    yield "POST / HTTP/1.1\r\n\r\n"


def messages():
    transfer, other = _part(BETA, "Consumer Transfer"), {"TransactionId": f"{ALPHA}:000002"}
    mill = {"TransactionId": f"{PEAK}:000001", "AccountNumber": MILL, "Postcode": "637551"}
    prices = {"TransactionId": "EMC000001", "Data": data_markets.price_document(date(2025, 3, 1), 90)}
    flat = other | {"AccountNumber": FLAT, "Postcode": "018956", "NewSupplierId": MSSL, "BillingOption": "SB"}
    cottage = {"TransactionId": f"{BETA}:000002", "Postcode": "798795", "MeterOption": "SRLP"}
    sent = {
        **dict.fromkeys(("Special Read", "Meter Option Change", "Billing Option Change"), (ALPHA, flat)),
        "Non Market to Market Consumer Transfer": (BETA, cottage),
        "Account Closure": (ALPHA, other | {"ActionDate": "20250314090000"}),
        "Demand Response Registration Transfer": (PEAK, mill),
        "Demand Response De-Registration": (PEAK, mill),
        "Raw Price Document": (EMC, prices),
        "Transaction Acknowledgement": (ALPHA, {}),
        "Objection Notification": (ALPHA, {}),
        "Termination Notification": (BETA, {}),
        "New Action Date Notice": (BETA, {}),
    }
    for type in LAYOUTS:
        sender, fields = sent.get(type, (ALPHA, other))
        yield NEXT_MESSAGE.join([transfer, _part(sender, type, **fields)])
    yield f"{BETA}\nMass Consumer Transfer\n{batch(f'{BETA}:000009', [body(), body(AccountNumber=MILL)])}"
    for encoding in ("UTF-16", "ISO-8859-1", "UTF-8"):
        declared = f'<?xml version="1.0" encoding="{encoding}"?><!DOCTYPE a [<!ENTITY e "x">]><!-- é -->'
        yield f"{BETA}\nConsumer Transfer\n".encode() + (declared + body()).encode(encoding)


def _part(sender, type, **fields):
    return f"{sender}\n{type}\n{body(type, **fields)}".encode()


def dates():
    yield from ("2025-03-11T09:30:00.5+08:00", "Tue, 11th March 2025 9:30 p.m. UTC", "20250311093000Z")
    yield from ("Mar 11, 2025", "11-MAR-25", "2025年3月11日", "03/04/2025\n13/04/2025\n1.2.2025 00:00")
    yield from ("switch.action_date-3bd+1w 09:00", "next_holiday+sat-30m", "2025-03-11+0bd")


def market_files():
    yield (FIXTURES / "data" / "market.yaml").read_bytes()
    yield """\
clock: 2025-03-03 10:00
readings: {srlp-lead: on-or-after}
calendar: {holidays: [2025-03-05], working_days: [8 Mar 2025]}
participants:
  - &one {id: "9300000001", type: MPR, alias: alpha, name: Alpha, status: active}
  - {<<: *one, id: "9300000005", type: DRA, alias: flex}
  - {id: "9300000009", type: EBS}
  - {id: "9300000008", type: EMC}
  - {id: "9301000007", type: DMP}
load_facilities: [{name: FLEX-1, dra: flex}]
consumers:
  - account: "9301000001"
    name: Tan
    postcode: 018956
    supplier: alpha
    residential: yes
    meter: SRLP
    read_day: 4
    premises: {unit: "#01-02", street_number: 1, street_name: Quay}
  - {account: "9301000007", name: Plant, postcode: "628054", supplier: "9300000008", load_facility: FLEX-1}
population: {size: 3, seed: 1, suppliers: {alpha: 0.3}, ami_homes: 0.5}
data: {compressed: false, seed: 2, schedules: {emc-usage: day, invoices: {every: month, day: 4, at: 6:00}}}
"""


def scenarios():
    """Short ones that use every kind of step and act, and then the shortest of each shipped folder."""
    for steps in STEPS:
        yield "steps:\n" + "".join(
            f"- {{{step}}}\n" for step in (*steps, "check: {consumer: flat, meter: SRLP}")
        )
    yield """\
title: $name
market: {base: standard, consumers: [{alias: kiosk, read_day: 15}], data: {seed: 2}}
start: 2025-03-03
readings: {srlp-lead: on-or-after}
ignore: [Change Pending]
roles: {beta: [MPR]}
examples: [{name: one, days: 9, who: beta, go: yes}]
steps:
- {include: _part.yaml, with: {until: +1d}}
- {send: Consumer Transfer, from: $who, with: {AccountNumber: kiosk, ActionDate: +$days bd}, if: $go}
- {expect: Validation Acknowledgement, with: {Result: pass}}
"""
    for folder in sorted(path for path in shipped("scenarios").iterdir() if path.is_dir()):
        files = [path.read_bytes() for path in sorted(folder.glob("[!_]*.yaml"))]
        yield from sorted((file for file in files if b"include" not in file), key=len)[:1]


def data_files():
    for compressed in (True, False):
        market = data_markets.standard(["bakery", "flat", "plant"], compressed=compressed)
        history = data_markets.history(market, ALPHA, "bakery", "20250301", "20250301")
        yield history.body
    yield unpacked(history.body)
    for act, party in (("send-usage", ALPHA), ("send-srlp-usage", ALPHA), ("send-usage", EMC)):
        yield from (unpacked(sent.body) for sent in market.act(act, by="MSSL", to=party))
    yield from (invoice_text(), invoice_text(customer=True))
    yield data_markets.price_document(date(2025, 3, 1), 90)
    for name in ("prices.csv", "shop-usage.csv"):
        yield b"".join((FIXTURES / "data" / name).read_bytes().splitlines(keepends=True)[:49])


def exchange_files():
    yield from (path.read_bytes() for path in sorted((FIXTURES / "eiep").iterdir()))


def tables():
    yield 'A title\n\nAccount,Name,Post code,\n1, "Tan, ""A""" ,="018956",\n2,"Two\nlines",,\n'
    yield "sep=;\r\nname;account\r\nCafé;1\r\nname;account\r\n".encode("cp1252")
    yield "account\tname\r1\t新月\r".encode("utf-16")
    yield _workbook().getvalue()


def workbooks():
    yield zipfile.ZipFile(_workbook()).read(SHEET).replace(b"<c ", b"\n<c ")


def _workbook():
    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (("account", "name", "postcode"), (1, "Tan", 1.5), (2, "#N/A", date(2025, 3, 1))):
        workbook.active.append(row)
    workbook.save(saved)
    return saved


def seeds(target):
    return [
        seed.encode() if isinstance(seed, str) else seed for seed in globals()[target.replace("-", "_")]()
    ]
