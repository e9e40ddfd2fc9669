import codecs

import pytest

from ebtsim import Market
from ebtsim.rulebook import Rulebook
from ebtsim.wire import Codec, as_text
from tests.support.market import BETA, LAYOUTS, body, rules
from tests.support.parts import sample

TYPE = "Consumer Transfer"
NAME = "新月 & <Café>"
PLAIN = body(ConsumerName=NAME)
CODEC = Codec.of(Rulebook.load())


def declared(encoding, text=PLAIN):
    return f'<?xml version="1.0" encoding="{encoding}"?>{text}'


SAME_MESSAGE = {
    "text": PLAIN,
    "bytes": PLAIN.encode(),
    "declaration": declared("UTF-8"),
    "single quotes": b"<?xml version='1.0' encoding='gb18030'?>" + PLAIN.encode("gb18030"),
    "JAXB": '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + PLAIN,
    "BOM on bytes": codecs.BOM_UTF8 + PLAIN.encode(),
    "BOM on text": "\ufeff" + declared("utf-8"),
    "UTF-16": declared("UTF-16").encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + declared("UTF-16").encode("utf-16-be"),
    "UTF-16 little-endian with no BOM": declared("UTF-16LE").encode("utf-16-le"),
    "UTF-16 big-endian with no BOM": declared("UTF-16BE").encode("utf-16-be"),
    "UTF-32": declared("UTF-32").encode("utf-32"),
    "UTF-32 big-endian": codecs.BOM_UTF32_BE + declared("UTF-32").encode("utf-32-be"),
    "Latin-1": declared("ISO-8859-1").encode("latin-1", "xmlcharrefreplace"),
    "text that declares Latin-1": declared("ISO-8859-1"),
    ".NET text": declared("utf-16"),
    ".NET bytes": declared("utf-16").encode(),
    ".NET namespaces": PLAIN.replace(
        "<ConsumerTransfer>",
        '<ConsumerTransfer xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        'xmlns:xsd="http://www.w3.org/2001/XMLSchema">',
    ),
    "self-closing": PLAIN.replace("<SelfReadOption></SelfReadOption>", "<SelfReadOption />"),
    "blank": body(ConsumerName=NAME, SelfReadOption=" "),
    "DOCTYPE": f"<!DOCTYPE ConsumerTransfer [{CODEC.dtd(TYPE)}]>{PLAIN}",
    "declared twice": f"<!DOCTYPE ConsumerTransfer [{CODEC.dtd(TYPE)}<!ELEMENT UserId (#PCDATA)>]>{PLAIN}",
    "outside DTD": f'<!DOCTYPE ConsumerTransfer SYSTEM "absent.dtd">{PLAIN}',
    "comments": "<!-- a -->"
    + PLAIN.replace("238801", "238<!-- b -->801").replace("<UserId>", "<?c d?><UserId>"),
    "CDATA": body(ConsumerName="@").replace("@", f"\n  <![CDATA[{NAME}]]>\n"),
    "indented with CRLF": PLAIN.replace("><", ">\r\n\t<"),
}


@pytest.mark.parametrize("form", SAME_MESSAGE)
def test_every_way_of_writing_a_message_reads_the_same(form):
    parsed = CODEC.parse(TYPE, SAME_MESSAGE[form])
    assert parsed.fault is None
    assert (parsed.fields["ConsumerName"], parsed.fields["Postcode"]) == (NAME, "238801")
    assert (parsed.fields["SelfReadOption"], parsed.transaction_id) == ("", f"{BETA}:000001")


def test_javas_encoded_surrogates_are_one_character():
    sent = body(ConsumerName="\ud842\udfb7").encode("utf-8", "surrogatepass")
    assert CODEC.parse(TYPE, sent).fields["ConsumerName"] == "𠮷"


@pytest.mark.parametrize(
    ("sent", "rule", "element", "words"),
    [
        ("", "well-formed", "", "not well-formed XML"),
        (PLAIN.replace("&amp;", "&"), "well-formed", "", "Write & as &amp;"),
        (PLAIN[:-5], "well-formed", "", "line 1"),
        ('<?xml version="1.0" >' + PLAIN, "well-formed", "", "not well-formed XML"),
        (PLAIN.encode("gb18030"), "well-formed", "", "not valid utf-8 at byte"),
        (declared("ascii").encode(), "well-formed", "", "not valid ascii at byte"),
        (declared("klingon").encode(), "well-formed", "", '"klingon" is not known'),
        (declared("punycode").encode(), "well-formed", "", '"punycode" is not known'),
        (declared("base64").encode(), "well-formed", "", '"base64" is not known'),
        (body(ConsumerName="\ud842"), "well-formed", "", "half of a surrogate pair"),
        ("<a>" * 5000, "well-formed", "", "not well-formed XML"),
        (body("Account Closure"), "message-elements", "ConsumerTransfer", "and is AccountClosure"),
        (
            PLAIN.replace("r>", 'r xmlns="urn:x">', 1),
            "message-elements",
            "ConsumerTransfer",
            'namespace "urn:x"',
        ),
        (
            body(SelfReadOption=None),
            "message-elements",
            "SelfReadOption",
            "missing. It must be there even when empty",
        ),
        (body(Postcode=None), "message-elements", "Postcode", "Postcode is missing. ConsumerTransfer holds"),
        (PLAIN.replace("Postcode", "PostCode"), "message-elements", "PostCode", "does not belong"),
        (PLAIN.replace("</ConsumerT", "<Extra/></ConsumerT"), "message-elements", "Extra", "does not belong"),
        (PLAIN.replace("<Postcode>", "<UserId/><Postcode>"), "message-elements", "UserId", "out of order"),
        (PLAIN.replace("</ConsumerT", "<UserId/></ConsumerT"), "message-elements", "UserId", "repeated"),
        (PLAIN.replace("<UserId>", '<UserId nil="true">'), "message-elements", "UserId", 'attribute "nil"'),
        (PLAIN.replace("r>", 'r v="1">', 1), "message-elements", "ConsumerTransfer", 'attribute "v"'),
        (PLAIN.replace("tester", "<b/>"), "message-elements", "UserId", "only text"),
        (PLAIN.replace("<UserId>", "stray<UserId>"), "message-elements", "ConsumerTransfer", "text between"),
        (PLAIN.replace("r>", "r>stray", 1), "message-elements", "ConsumerTransfer", "text between"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_an_ill_formed_message_is_told_where_and_why(sent, rule, element, words):
    fault = CODEC.parse(TYPE, sent).fault
    assert (fault.rule, fault.element) == (rule, element)
    assert words in fault.text


def test_a_fault_has_its_line():
    assert CODEC.parse(TYPE, PLAIN.replace("<Postcode>", "\n\n<Extra/><Postcode>")).fault.line == 3
    fault = CODEC.parse(TYPE, "<a>\n <b></a>").fault
    assert (fault.line, fault.column) == (2, 9)


def test_the_id_is_found_in_a_body_that_is_not_xml():
    assert CODEC.parse(TYPE, PLAIN.replace("&amp;", "&").encode("utf-16")).transaction_id == f"{BETA}:000001"
    assert CODEC.parse(TYPE, "{}").transaction_id == ""


@pytest.mark.parametrize("use", ["<UserId>&e;</UserId>", "&e;<UserId>u</UserId>"])
def test_no_entity_is_expanded_and_no_file_is_read(tmp_path, use):
    secret = tmp_path / "secret"
    secret.write_text("hidden", encoding="utf-8")
    for entity in ('"hidden"', f'SYSTEM "{secret.as_uri()}"'):
        sent = f"<!DOCTYPE ConsumerTransfer [<!ENTITY e {entity}>]>" + PLAIN.replace(
            "<UserId>tester</UserId>", use
        )
        [reply] = Market.load().receive(BETA, TYPE, sent)
        assert "&e;, which is never expanded" in reply.reasons[0].text
        assert "hidden" not in reply.body


@pytest.mark.parametrize("doctype", ['SYSTEM "{}"', 'PUBLIC "x" "{}"', '[<!ENTITY % p SYSTEM "{}"> %p;]'])
def test_an_outside_dtd_is_not_loaded(tmp_path, doctype):
    dtd = tmp_path / "broken.dtd"
    dtd.write_text("<!this would not parse", encoding="utf-8")
    assert (
        CODEC.parse(TYPE, f"<!DOCTYPE ConsumerTransfer {doctype.format(dtd.as_uri())}>{PLAIN}").fault is None
    )


def test_an_entity_bomb_is_ill_formed():
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    sent = f'<!DOCTYPE ConsumerTransfer [<!ENTITY e0 "x">{levels}]>' + PLAIN.replace("tester", "&e12;")
    assert rules(Market.load().receive(BETA, TYPE, sent)) == ["well-formed"]


@pytest.mark.parametrize("encode", [str, str.encode])
def test_the_size_limit_is_two_megabytes_of_utf8(encode):
    room = 2 * 1024 * 1024 - len(PLAIN.encode())
    assert CODEC.parse(TYPE, encode(PLAIN + " " * room)).fault is None
    over = CODEC.parse(TYPE, encode(PLAIN + " " * (room + 1)))
    assert (over.fault.rule, over.transaction_id) == ("message-size", f"{BETA}:000001")


@pytest.mark.parametrize(
    ("element", "value", "rule"),
    [
        ("ConsumerName", "", "mandatory"),
        ("ConsumerName", "\u3000", "mandatory"),
        ("ConsumerName", "新" * 100, None),
        ("ConsumerName", "新" * 101, "field-length"),
        ("BillingOption", "rcb", "field-value"),
        ("SendingPartyType", "CE", "field-value"),
        ("SelfReadOption", "X", None),
        ("SelfReadOption", "Y", "field-value"),
        ("ActionDate", "20240229235959", None),
        ("ActionDate", "20250229000000", "field-form"),
        ("ActionDate", "20250311240000", "field-form"),
        ("ActionDate", "20250311", "field-form"),
        ("ActionDate", "２０２５0311000000", "field-form"),
        ("ActionDate", "00000101000000", "field-form"),
        ("ActionDate", "99991232000000", "field-form"),
    ],
)
def test_values_are_held_to_the_field_tables(element, value, rule):
    faults = CODEC.faults(TYPE, CODEC.parse(TYPE, body(**{element: value})).fields)
    assert [(fault.rule, fault.element, fault.value) for fault in faults] == (
        [(rule, element, value)] if rule else []
    )


@pytest.mark.parametrize(("value", "faults"), [("20250228", 0), ("20250230", 1), ("2025-02-28", 1)])
def test_a_history_period_is_a_real_day(value, faults):
    fields = CODEC.parse("Consumer History", body("Consumer History", PeriodTo=value)).fields
    assert len(CODEC.faults("Consumer History", fields)) == faults


@pytest.mark.parametrize("type", LAYOUTS)
def test_the_table_has_each_message_as_the_manual_prints_it(type):
    parsed = CODEC.parse(type, body(type))
    assert parsed.fault is None
    assert CODEC.faults(type, parsed.fields) == []
    assert CODEC.types_of(body(type)) == [type]


def test_the_published_messages_read():
    passed = CODEC.parse(
        "Validation Acknowledgement", sample("sg-ebt/validation-acknowledgement-pass.xml").read_bytes()
    )
    assert (passed.fields["Result"], passed.fields["ValidationErrors"]) == ("pass", [])
    usage = CODEC.parse("Usage Data", sample("sg-ebt/dispatch-data-usage.xml").read_bytes())
    assert usage.fields["Data"].startswith("UEsDB")
    assert CODEC.faults("Usage Data", usage.fields) == []


def test_any_body_can_be_shown():
    assert [as_text(sent) for sent in ("é".encode("utf-16"), b"\xff<", "a\ud842", "a")] == [
        "é",
        "\\xff<",
        "a\\ud842",
        "a",
    ]


@pytest.mark.parametrize("declarations", [2, 200])
def test_a_repeated_declaration_hides_no_fault(declarations):
    doctype = f"<!DOCTYPE ConsumerTransfer [{'<!ELEMENT UserId (#PCDATA)>' * declarations}]>"
    assert CODEC.parse(TYPE, doctype + PLAIN.replace("tester", "A&A")).fault.rule == "well-formed"
