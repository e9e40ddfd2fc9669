"""Writes a body from its fields."""

import re

from lxml import etree

from ebtsim.wire.elements import Element, Fields

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CONTROLS = _NOT_IN_XML.findall("".join(map(chr, range(128))))
# ActiveMQ breaks these in a JMS text message, so they travel as references.
_ABOVE_FFFF = re.compile("[\U00010000-\U0010ffff]")


def write(root: Element, fields: Fields, declaration: bool) -> str:
    """A field that is left out gives no element, so that a test can send a broken message."""
    tree = etree.Element(root.name)
    data: list[tuple[str, str]] = []
    _fill(tree, root, fields, data)
    body = etree.tostring(tree, encoding="unicode", pretty_print=True)
    if not body.isascii():
        body = _ABOVE_FFFF.sub(_reference, body)
    for name, content in data:  # spliced in as text: lxml would copy a large file three more times
        before, _, after = body.partition(f"<{name}/>")
        body = f"{before}<{name}>\n    <![CDATA[{_cdata(content)}]]>\n  </{name}>{after}"
    return DECLARATION + body if declaration else body


def _fill(node: etree._Element, element: Element, fields: Fields, data: list[tuple[str, str]]) -> None:
    for child in element.children:
        given = fields.get(child.name)
        if given is None:
            continue
        for value in given if child.repeats else (given,):
            inner = etree.SubElement(node, child.name)
            if child.children:
                _fill(inner, child, value, data)
            elif child.form == "any":
                data.append((child.name, value))
            else:
                try:
                    inner.text = value
                except ValueError:
                    inner.text = _NOT_IN_XML.sub("\ufffd", value)


def _cdata(content: str) -> str:
    content = content.replace("]]>", "]]]]><![CDATA[>")
    # Over a large file, a search for each character is five times as fast as the pattern.
    if content.isascii() and not any(control in content for control in _CONTROLS):
        return content
    content = _NOT_IN_XML.sub("\ufffd", content)
    return _ABOVE_FFFF.sub(lambda found: f"]]>{_reference(found)}<![CDATA[", content)


def _reference(found: re.Match[str]) -> str:
    return f"&#x{ord(found[0]):X};"
