"""Parses a body and checks it against the elements of its message. No DTD is loaded and no entity is expanded."""

import re
import threading
from typing import NamedTuple

from lxml import etree

from ebtsim.wire.elements import Element, Fault, Fields
from ebtsim.wire.text import as_text, as_utf8

MEGABYTE = 1024 * 1024
LIBXML_TEXT_LIMIT = 9 * MEGABYTE
LIBXML_ERRORS_KEPT = 100
SPACE = " \t\r\n"
_FIRST_ID = re.compile(r"<(?:Header)?TransactionId>\s*+(?:<!\[CDATA\[)?\s*+([^<>\]\s&]{1,64})")
_SEARCHED_FOR_ID = 8192


class Parsed(NamedTuple):
    """A parsed body. If it is ill-formed, `fault` says why and `fields` is empty. Values are not yet checked."""

    fields: Fields
    fault: Fault | None
    transaction_id: str
    root: str


class _IllFormed(Exception):
    def __init__(
        self, rule: str, element: str, text: str, line: int | None = None, column: int | None = None
    ):
        self.fault = Fault(rule, element, "", text, line, column)


class _Parsers(threading.local):
    """The parsers of one thread, since lxml's cannot be shared. They expect UTF-8, and ignore a declared encoding.

    `collect_ids` must keep its default: without it libxml2 loads an outside DTD in spite of `load_dtd`.
    """

    def __init__(self) -> None:
        self.by_options = {
            (huge, recover): etree.XMLParser(
                encoding="utf-8",
                resolve_entities=False,
                load_dtd=False,
                no_network=True,
                remove_comments=True,
                remove_pis=True,
                huge_tree=huge,
                recover=recover,
            )
            for huge in (False, True)
            for recover in (False, True)
        }


_parsers = _Parsers()


def parse(
    body: str | bytes, root: Element | None, limit_megabytes: int, limit_tags: int | None = None
) -> Parsed:
    """Parses a body. With no `root`, it checks only that the body is XML."""
    tag = ""
    try:
        tree = _tree(body, limit_megabytes, limit_tags)
        tag = tree.tag
        if root is None:
            return Parsed({}, None, _find_id(body), tag)
        if tag != root.name:
            raise _wrong(tree, root.name, f"The root element must be {root.name}, and is {_name(tree)}.")
        fields = _children(tree, root)
    except _IllFormed as error:
        return Parsed({}, error.fault, _find_id(body), tag)
    found = fields["Header"]["HeaderTransactionId"] if "Header" in fields else fields.get("TransactionId", "")
    return Parsed(fields, None, found, tag)


def _tree(body: str | bytes, limit_megabytes: int, limit_tags: int | None) -> etree._Element:
    limit = limit_megabytes * MEGABYTE
    try:
        if len(body) > limit or (isinstance(body, str) and not body.isascii() and len(body.encode()) > limit):
            raise _IllFormed("message-size", "", f"The body is over the limit of {limit_megabytes} MB.")
        utf8 = body.encode() if isinstance(body, str) else as_utf8(body)
    except UnicodeEncodeError:
        raise _IllFormed(
            "well-formed",
            "",
            "The body holds half of a surrogate pair, which is not a character. Send valid Unicode.",
        ) from None
    except ValueError as error:
        raise _IllFormed("well-formed", "", str(error)) from None
    if limit_tags and utf8.count(b"<") > limit_tags:  # Parsed, empty elements grow 30 times.
        raise _IllFormed("message-size", "", f"The body is over the limit of {limit_tags:,} tags.")
    return _parsed(utf8)


def _parsed(utf8: bytes) -> etree._Element:
    """Parses XML. Some of the manual's DTDs declare an element twice, so libxml2's errors about that are ignored."""
    huge = len(utf8) > LIBXML_TEXT_LIMIT
    strict = _parsers.by_options[huge, False]
    try:
        return etree.fromstring(utf8, strict)
    except etree.XMLSyntaxError:
        errors = list(strict.error_log.filter_from_errors() or strict.error_log)
    faults = [error for error in errors if error.domain != etree.ErrorDomains.VALID]
    if not faults and 0 < len(errors) < LIBXML_ERRORS_KEPT:
        return etree.fromstring(utf8, _parsers.by_options[huge, True])
    first = (faults or errors)[0]
    cause = f"{' '.join(first.message.split())}, line {first.line}, column {first.column}"
    advice = " Write & as &amp; and < as &lt;." if re.search("EntityRef|StartTag", cause) else ""
    text = f"The body is not well-formed XML: {cause}.{advice}"
    raise _IllFormed("well-formed", "", text, first.line, first.column)


def _children(node: etree._Element, element: Element) -> Fields:
    if node.keys():
        raise _attribute(node)
    _no_text(node, node.text)
    fields: Fields = {}
    nodes = iter(node)
    found = next(nodes, None)
    for child in element.children:
        if child.repeats:
            fields[child.name] = []
            while found is not None and found.tag == child.name:
                fields[child.name].append(_content(node, found, child))
                found = next(nodes, None)
        elif found is not None and found.tag == child.name:
            if child.children or len(found) or found.keys() or (found.tail or "").strip(SPACE):
                fields[child.name] = _content(node, found, child)
            else:  # This is the usual case, and is read without a call.
                fields[child.name] = (found.text or "").strip(SPACE)
            found = next(nodes, None)
        else:
            raise _misplaced(node, found, element, child)
    if found is not None:
        raise _misplaced(node, found, element, None)
    return fields


def _content(parent: etree._Element, node: etree._Element, element: Element) -> str | Fields:
    if tail := node.tail:
        _no_text(parent, tail)
    if element.children:
        return _children(node, element)
    if node.keys():
        raise _attribute(node)
    text = node.text or ""
    if len(node):
        _no_entities(node)
        if element.form != "any":
            raise _wrong(node, element.name, f"{element.name} must hold only text. Write < as &lt;.")
        text += "".join(etree.tostring(inner, encoding="unicode") for inner in node)
    return text.strip(SPACE)


def _attribute(node: etree._Element) -> _IllFormed:
    name = str(node.keys()[0]).rpartition("}")[2]
    return _wrong(node, node.tag, f'{node.tag} has the attribute "{name}". No element has attributes.')


def _no_text(node: etree._Element, text: str | None) -> None:
    if text and text.strip(SPACE):
        raise _wrong(
            node, node.tag, f"{node.tag} has text between its elements. Only white space may stand there."
        )


def _no_entities(node: etree._Element) -> None:
    for inner in node.iter():
        if not isinstance(inner.tag, str):
            text = f"{node.tag} uses the entity {inner.text}, which is never expanded. Write the text itself."
            raise _wrong(node, node.tag, text, "well-formed")


def _misplaced(
    parent: etree._Element, found: etree._Element | None, element: Element, wanted: Element | None
) -> _IllFormed:
    _no_entities(parent)
    names = [child.name for child in element.children]
    order = f"{element.name} holds {', '.join(names)}, in that order."
    if found is not None and found.tag not in names:
        return _wrong(found, found.tag, f"{_name(found)} does not belong here. {order}")
    if wanted is not None and parent.find(wanted.name) is None:
        advice = " It must be there even when empty." if wanted.optional else ""
        return _wrong(
            parent if found is None else found, wanted.name, f"{wanted.name} is missing.{advice} {order}"
        )
    misplaced = parent if found is None else found
    return _wrong(misplaced, misplaced.tag, f"{misplaced.tag} is repeated or out of order. {order}")


def _wrong(node: etree._Element, element: str, text: str, rule: str = "message-elements") -> _IllFormed:
    return _IllFormed(rule, element, text, node.sourceline)  # type: ignore[arg-type]


def _name(node: etree._Element) -> str:
    namespace, _, name = node.tag.rpartition("}")
    return f'{name} in the namespace "{namespace[1:]}"' if namespace else name


def _find_id(body: str | bytes) -> str:
    found = _FIRST_ID.search(as_text(body[:_SEARCHED_FOR_ID]))
    return found[1] if found else ""
