"""What a fault says, where it points, and the edges of the limits."""

import codecs
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from ebtsim import InputError
from ebtsim.rulebook import Rulebook
from ebtsim.wire import Codec, as_text, read_time, write_time
from tests.support.market import BETA, batch, body
from tests.support.steps import HISTORY, MASS, PRICES, TRANSFER, assert_says, moment

RULEBOOK = Rulebook.load()
MEGABYTE = 1024 * 1024
ON_LINES = body().replace("><", ">\n<").replace(">\n</SelfReadOption", "></SelfReadOption")
"""The root is on line 1, Postcode on line 5, UserId on line 9 and SelfReadOption on line 11."""


@pytest.fixture
def codec():
    return Codec.of(RULEBOOK)


@pytest.mark.parametrize(
    ("type", "element", "value", "words"),
    [
        (TRANSFER, "UserId", "", "UserId is empty, and must hold a value."),
        (TRANSFER, "BillingOption", "B", "BillingOption must be RCB or SB."),
        (TRANSFER, "SelfReadOption", "Y", "must be X or nothing."),
        (TRANSFER, "ActionDate", "soon", "must be a real date and time as yyyymmddhhmmss"),
        (HISTORY, "PeriodTo", "soon", "must be a real date as yyyymmdd"),
        (TRANSFER, "Postcode", "1234567", "has 7 characters, and may have at most 6"),
    ],
)
def test_a_bad_value_is_told_what_would_pass(codec, type, element, value, words):
    [fault] = codec.faults(type, codec.parse(type, body(type, **{element: value})).fields)
    assert (fault.element, fault.value) == (element, value)
    assert_says(fault.text, words)


def test_faults_are_found_at_any_depth(codec):
    sent = batch(f"{BETA}:000001", [body(UserId=""), body(Postcode="1234567")], count="２")
    parsed = codec.parse(MASS, sent)
    assert (parsed.transaction_id, parsed.root) == (f"{BETA}:000001", "MassConsumerTransfer")
    assert [(fault.rule, fault.element) for fault in codec.faults(MASS, parsed.fields)] == [
        ("field-form", "RecordCount"),
        ("mandatory", "UserId"),
        ("field-length", "Postcode"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "element", "line", "words"),
    [
        ("ConsumerTransfer", "Transfer", "ConsumerTransfer", 1, "must be ConsumerTransfer, and is Transfer."),
        (
            "<UserId>",
            '<UserId xmlns="urn:x">',
            "{urn:x}UserId",
            9,
            'UserId in the namespace "urn:x" does not belong',
        ),
        ("<UserId>", '<UserId xmlns:x="urn:x" x:nil="1" b="2">', "UserId", 9, 'has the attribute "nil"'),
        ("<Postcode>238801</Postcode>", "<!-- -->", "Postcode", 6, "holds TransactionId, AccountNumber,"),
        (
            "<SelfReadOption></SelfReadOption>",
            "",
            "SelfReadOption",
            1,
            "even when empty. ConsumerTransfer holds",
        ),
        ("<Postcode>", "<UserId/>\n<Postcode>", "UserId", 5, "UserId is repeated or out of order"),
        ("tester", "<b/>", "UserId", 9, "Write < as &lt;"),
        ("<UserId>", "X<UserId>", "ConsumerTransfer", 1, "has text between its elements"),
    ],
)
def test_a_wrong_element_is_named_with_its_line(codec, old, new, element, line, words):
    parsed = codec.parse(TRANSFER, ON_LINES.replace(old, new))
    assert parsed.fault[:3] == ("message-elements", element, "")
    assert (parsed.fields, parsed.fault.line) == ({}, line)
    assert_says(parsed.fault.text, words)


def test_an_entity_is_named_with_the_element_that_uses_it(codec):
    sent = '<!DOCTYPE ConsumerTransfer [<!ENTITY e "x">]>' + ON_LINES.replace("tester", "&e;")
    fault = codec.parse(TRANSFER, sent).fault
    assert (fault.rule, fault.element, fault.line) == ("well-formed", "UserId", 9)


@pytest.mark.parametrize(
    ("sent", "advised"),
    [("<a>b & c</a>", True), ("<a>b &c </a>", True), ("<a>b < c</a>", True), ("<a></b>", False)],
)
def test_escaping_is_advised_only_where_it_may_help(codec, sent, advised):
    text = codec.parse(TRANSFER, sent).fault.text
    assert text.endswith(". Write & as &amp; and < as &lt;.") == advised
    assert text.endswith(".")


@pytest.mark.parametrize(
    ("sent", "words"),
    [
        (b"<a>\xff</a>", "not valid utf-8 at byte 3. Declare the encoding"),
        (b"<a>\xed\xa1\x82</a>", "not valid utf-8"),
        (codecs.BOM_UTF16_LE + b"<\0a", "not valid utf-16 at byte 4"),
        (b'<?xml version="1.0" encoding="UTF-7"?><a/>', '"UTF-7" is not known. Use UTF-8'),
        ("<a>\ud842</a>", "The body holds half of a surrogate pair"),
    ],
)
def test_bytes_that_are_not_text_are_told_where(codec, sent, words):
    fault = codec.parse(TRANSFER, sent).fault
    assert fault[:3] == ("well-formed", "", "")
    assert_says(fault.text, words)


def test_a_body_of_no_known_type_is_read_only_for_its_root_and_id(codec):
    assert codec.parse(None, body()) == ({}, None, f"{BETA}:000001", "ConsumerTransfer")
    assert codec.parse(None, "{").root == ""
    fault = codec.parse(None, " " * (2 * MEGABYTE + 1)).fault
    assert fault[:3] == ("message-size", "", "")
    assert_says(fault.text, "limit of 2 MB")


def test_the_data_files_share_a_root_and_may_be_large(codec):
    types = codec.types_of(f"<DispatchData>{' ' * 3 * MEGABYTE}</DispatchData>")
    assert {"Usage Data", "Invoice Data"} < set(types)
    assert "History Data" not in types


def test_a_time_is_read_and_written_to_the_second():
    assert read_time("20251231235958") == moment("12-31 23:59:58")
    assert write_time(moment("12-31 23:59:58")) == "20251231235958"


def test_text_is_shown_as_it_is():
    assert as_text("新月") == as_text("新月".encode()) == "新月"


def test_each_element_of_a_dtd_has_its_own_line(codec):
    assert codec.dtd("Change Complete") == (
        "<!ELEMENT ChangeComplete (TransactionId)>\n<!ELEMENT TransactionId (#PCDATA)>\n"
    )


def test_a_price_document_may_have_half_a_million_tags(codec):
    def with_tags(count):
        return body(PRICES).replace("not prices", f"<![CDATA[{'<' * (count - 15)}]]>")

    assert codec.parse(PRICES, with_tags(500_000)).fault is None
    fault = codec.parse(PRICES, with_tags(500_001)).fault
    assert fault[:3] == ("message-size", "", "")
    assert_says(fault.text, "500,000 tags")


def test_only_xmls_own_white_space_is_dropped(codec):
    assert codec.parse(TRANSFER, body(UserId="\t \u3000jo\n")).fields["UserId"] == "\u3000jo"
    assert (
        codec.parse(TRANSFER, body().replace("<UserId>", "\u3000<UserId>")).fault.rule == "message-elements"
    )


def test_inline_data_keeps_its_text_and_every_element(codec):
    sent = body(PRICES).replace("not prices", "a<b/>c<d/>")
    assert codec.parse(PRICES, sent).fields["Data"] == "a<b/>c<d/>"


def test_text_between_the_items_of_a_batch_is_a_fault_of_their_parent(codec):
    assert codec.parse(MASS, batch("1", [body(), "stray"])).fault.element == "Data"


def test_another_thread_reads_by_the_same_rules(codec, tmp_path):
    (tmp_path / "broken.dtd").write_text("<!this would not parse", encoding="utf-8")
    outside = f'<!DOCTYPE ConsumerTransfer SYSTEM "{(tmp_path / "broken.dtd").as_uri()}">'
    bodies = [
        '<?xml version="1.0" encoding="ISO-8859-1"?>' + body(UserId="zoë"),
        outside + body().replace("tester", "z<!-- a -->o<?b c?>ë"),
        '<!DOCTYPE ConsumerTransfer [<!ENTITY e "zoë">]>' + body().replace("tester", "&e;"),
        body().replace("tester", "<a>" * 300 + "</a>" * 300),
    ]
    with ThreadPoolExecutor(1) as thread:
        found = list(thread.map(partial(codec.parse, TRANSFER), bodies))
    assert [parsed.fault.rule if parsed.fault else parsed.fields["UserId"] for parsed in found] == [
        *("zoë", "zoë", "well-formed", "well-formed")
    ]


def test_rules_in_which_an_element_holds_itself_are_refused(tmp_path):
    row = "- {id: Change Complete, elements: [Inner], fields: {Inner: {elements: [Inner]}}}"
    (tmp_path / "messages.yaml").write_text(row, encoding="utf-8")
    with pytest.raises(InputError, match="the element Inner of Change Complete holds itself"):
        Codec.of(Rulebook.load(tmp_path))
