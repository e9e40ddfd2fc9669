"""Writes a message's XML from its fields.

The text is joined by hand, which takes a third of the time that building an lxml tree does. A test holds the
result to what lxml writes.
"""

import re

from ebtsim.wire.elements import Element, Fields

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CONTROLS = _NOT_IN_XML.findall("".join(map(chr, range(128))))
# ActiveMQ breaks these characters in a JMS text message, so they are written as references.
_ABOVE_FFFF = re.compile("[\U00010000-\U0010ffff]")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_needs_escaping = re.compile("[^ -%'-;=?-~]").search


def write(root: Element, fields: Fields, declaration: bool) -> str:
    """Returns the body. A field that is left out gives no element, so that a test can send a broken message."""
    parts = [DECLARATION if declaration else ""]
    _add(parts, root, fields, "")
    return "".join(parts)


def _add(parts: list[str], element: Element, fields: Fields, outer: str) -> None:
    """Appends an element that holds others. `outer` is its own indentation."""
    start, indent = len(parts), outer + "  "
    parts.append(f"{outer}<{element.name}>\n")
    for child in element.children:
        name = child.name
        given = fields.get(name)
        if given is None:
            continue
        for value in given if child.repeats else (given,):
            if child.children:
                _add(parts, child, value, indent)
            elif (
                child.form == "any"
            ):  # It may be a large file, so it is a part of its own and is copied once.
                parts += f"{indent}<{name}>\n    <![CDATA[", _cdata(value), f"]]>\n  </{name}>\n"
            else:
                parts.append(
                    f"{indent}<{name}>{_escaped(value) if _needs_escaping(value) else value}</{name}>\n"
                )
    if len(parts) == start + 1:
        parts[start] = f"{outer}<{element.name}/>\n"
    else:
        parts.append(f"{outer}</{element.name}>\n")


def _escaped(text: str) -> str:
    return _ABOVE_FFFF.sub(_reference, _NOT_IN_XML.sub("\ufffd", text).translate(_ESCAPES))


def _cdata(content: str) -> str:
    content = content.replace("]]>", "]]]]><![CDATA[>")
    # Over a large file, a search for each character is five times as fast as the pattern.
    if content.isascii() and not any(control in content for control in _CONTROLS):
        return content
    content = _NOT_IN_XML.sub("\ufffd", content)
    return _ABOVE_FFFF.sub(lambda found: f"]]>{_reference(found)}<![CDATA[", content)


def _reference(found: re.Match[str]) -> str:
    return f"&#x{ord(found[0]):X};"
