from io import StringIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from ebtsim.rulebook import Rulebook
from ebtsim.wire import Codec

CODEC = Codec.of(Rulebook.load())
TERMINATED = "Transaction Terminated Notification"
XML_TEXT = st.text(
    st.characters(min_codepoint=32, exclude_categories=["Cs"], exclude_characters="\ufffe\uffff")
)


def usage(data):
    return {"TransactionId": "1", "ContentFormat": "CSV", "Compressed": "N", "Data": data}


def test_a_body_is_the_declaration_and_the_elements():
    assert CODEC.write(TERMINATED, {"UserId": "A&B <𠮷> 新", "TransactionId": "1"}) == (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        "<TransactionTerminatedNotification>\n"
        "  <TransactionId>1</TransactionId>\n"
        "  <UserId>A&amp;B &lt;&#x20BB7;&gt; 新</UserId>\n"
        "</TransactionTerminatedNotification>\n"
    )


def test_a_data_file_has_no_declaration_and_its_data_in_cdata():
    written = CODEC.write("Usage Data", usage("a,b\r\n"))
    assert written.startswith("<DispatchData>")
    assert written.endswith("  <Data>\n    <![CDATA[a,b\r\n]]>\n  </Data>\n</DispatchData>\n")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(XML_TEXT.map(lambda text: f"<{text}]]>𠮷&"))
def test_text_survives_in_an_element_and_in_data(text):
    for type, name, fields in (
        (TERMINATED, "UserId", {"TransactionId": "1", "UserId": text}),
        ("Usage Data", "Data", usage(text)),
    ):
        written = CODEC.write(type, fields)
        assert max(written) <= "\uffff"
        assert CODEC.parse(type, written).fields[name] == text


def test_characters_that_xml_cannot_hold_are_replaced():
    assert "<UserId>a\ufffdb\ufffd</UserId>" in CODEC.write(TERMINATED, {"UserId": "a\x00b\ud800"})
    assert "[a\ufffd]" in CODEC.write("Usage Data", usage("a\x01"))


def test_data_may_be_inline_xml():
    sent = CODEC.write("Invoice Data", usage("@")).replace(
        "<![CDATA[@]]>", "<Invoice><Total>1</Total></Invoice>"
    )
    assert CODEC.parse("Invoice Data", sent).fields["Data"] == "<Invoice><Total>1</Total></Invoice>"


def test_data_over_ten_megabytes_reads_back():
    data = "x" * 11_000_000
    assert CODEC.parse("Usage Data", CODEC.write("Usage Data", usage(data))).fields["Data"] == data


@pytest.mark.parametrize("type", CODEC.layouts)
def test_every_dtd_parses_and_declares_each_element_once(type):
    names = [line.split()[1] for line in CODEC.dtd(type).splitlines()]
    assert sorted(element.name for element in etree.DTD(StringIO(CODEC.dtd(type))).elements()) == sorted(
        set(names)
    )
    assert len(names) == len(set(names))


def test_the_dtd_of_a_validation_acknowledgement_follows_the_reading():
    dtd = Codec.of(Rulebook.load(readings={"error-element": "ErrorAttr"})).dtd("Validation Acknowledgement")
    assert (
        dtd.splitlines()[0]
        == "<!ELEMENT ValidationAcknowledgement (TransactionId, Result, ValidationErrors*)>"
    )
    assert "<!ELEMENT ValidationErrors (ErrorCode, ErrorAttr, ErrorValue)>" in dtd
    assert "<!ELEMENT Data ANY>" in CODEC.dtd("Usage Data")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.text("a &<>\"'\r\n\t]é新\x7f\x85", max_size=8), min_size=1, max_size=3))
def test_a_body_is_what_lxml_would_write(texts):
    root = etree.Element("ValidationAcknowledgement")
    etree.SubElement(root, "TransactionId").text = texts[0]
    for text in texts[1:]:
        etree.SubElement(etree.SubElement(root, "ValidationErrors"), "ErrorValue").text = text
    etree.SubElement(root, "ValidationErrors")
    fields = {
        "TransactionId": texts[0],
        "ValidationErrors": [*({"ErrorValue": text} for text in texts[1:]), {}],
    }

    written = CODEC.write("Validation Acknowledgement", fields)

    assert written.partition("\n")[2] == etree.tostring(root, encoding="unicode", pretty_print=True)
