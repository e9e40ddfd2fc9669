"""Builds and opens data messages without the code under test, where a test needs a second opinion."""

import base64
import io
import zipfile
from datetime import date
from decimal import Decimal

from lxml import etree

from ebtsim.datafiles import invoice_writer, reader
from ebtsim.datafiles.charges import BilledDay, Charge, Rate, Tariff
from ebtsim.datafiles.curves import Curve
from ebtsim.rulebook import Rulebook
from ebtsim.wire import Codec


def codec():
    return Codec.of(Rulebook.load())


def zipped(content, **entries):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as opened:
        for name, text in {"data": content, **entries}.items():
            opened.writestr(name, text)
    return archive.getvalue()


def message(data, compressed=None, content_format="CSV"):
    """A DispatchData around text, or around an archive's bytes. The data starts on line 6."""
    if isinstance(data, bytes):
        data, compressed = base64.encodebytes(data).decode().rstrip(), compressed or "Y"
    return (
        f"<DispatchData>\n<TransactionId>00000001</TransactionId>\n<ContentFormat>{content_format}"
        f"</ContentFormat>\n<Compressed>{compressed or 'N'}</Compressed>\n<Data>\n<![CDATA[{data}]]>\n"
        "</Data>\n</DispatchData>\n"
    )


def unpacked(body):
    """The file inside a data message."""
    root = etree.fromstring(body.encode(), etree.XMLParser(huge_tree=True))
    data = root.findtext("Data").strip()
    if root.findtext("Compressed") == "N":
        return data
    return zipfile.ZipFile(io.BytesIO(base64.b64decode(data))).read("data").decode()


def table(contents):
    return [dict(zip(contents.columns, row, strict=True)) for row in contents.rows]


def rows(body):
    """A message's tidy rows. Anything amiss with it fails the test."""
    contents = reader.open_message(body, "message", codec())
    found = table(contents)
    assert [str(problem) for problem in contents.findings.faults + contents.findings.warnings] == []
    return found


def whole_day(day="06/12/24", cells="1.5,1.52,0,0"):
    return "".join(f"{day},{period},{cells}\r\n" for period in range(1, 49))


def tariff(*more_rates):
    rulebook = Rulebook.load()
    rates = [Rate.model_validate({"id": "more", "section": "6.2"} | rate) for rate in more_rates]
    return Tariff(
        [*rulebook.table("rates", Rate).values(), *rates], list(rulebook.table("charges", Charge).values())
    )


def invoice_text(name="Beta Energy", customer=False):
    """An invoice for 1 kWh in each half hour of 1 March 2025, for which there are no prices."""
    day = date(2025, 3, 1)
    billed = BilledDay(day, Curve((Decimal("1.000"),) * 48), ("DMP",) if customer else ("NMPR", "RCB"))
    priced = tariff().price([billed], "shop", lambda day: {})
    terms = Rulebook.load().table("invoices", invoice_writer.Terms)["invoice-terms"]
    heading = invoice_writer.Heading(
        *(terms, "0001", date(2025, 3, 2), "9300000002", name, ("a", "b", "c"), day, day),
        final=False,
        aggregator=False,
        gst=Decimal("0.09"),
        brought_forward=Decimal(5),
    )
    lay_out = invoice_writer.for_customer if customer else invoice_writer.for_retailer
    invoice = lay_out(heading, [invoice_writer.Bill("9301000002", day, day, priced)], [])
    return codec().write(invoice.root, invoice.elements)
