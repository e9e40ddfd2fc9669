"""Parses YAML so that every scalar stays text.

The data is built from the parser's events, because that is the one stage at which nesting and aliases can be
limited: libyaml's composer recurses in C, and crashes the process on a deep enough file.
"""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from ebtsim.files.problems import InputError, Place, Problem, quoted

DEPTH_LIMIT = 50
VALUES_LIMIT = 2_000_000
TOO_DEEP = f"this is nested deeper than the limit of {DEPTH_LIMIT} levels"

Where = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_HARMLESS_TAGS = frozenset({None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "seq", "map"))})
_LINE_END = re.compile("\r\n|[\n\r\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_PASTED_SPACE = re.compile(r"^ *(- )?([\w-]+:|-)?\xa0", re.MULTILINE)
_MERGE = "<<"


@dataclass(slots=True)
class _Value:
    """A value, and how large and how deep it is once its aliases are written out."""

    data: Any
    size: int = 1
    height: int = 0


class YamlText:
    """One YAML document: its data, and the place of each part."""

    def __init__(self, text: str, name: str) -> None:
        self._text = text.removeprefix("\ufeff")
        self._name = name
        self._lines: list[str] = []
        self._root: yaml.Node | None = None

    def load(self) -> Any:
        if found := _UNPRINTABLE.search(self._text):
            place = self._at_offset(found.start())
            raise InputError(Problem(f"YAML cannot hold the character U+{ord(found[0]):04X}", place))
        parser = _LOADER(self._text)
        try:
            return _Builder(parser, self).document()
        except yaml.MarkedYAMLError as error:
            raise InputError(self._syntax_problem(error)) from None
        finally:
            parser.dispose()

    def place(self, where: Where, key: bool) -> Place:
        """Returns the place of a value or its key. YAML's nodes take much memory, so they are built only now."""
        self._root = node = self._root or yaml.compose(self._text, _LOADER)
        if node is None:
            return Place(self._name)
        label = None
        for part in where:
            if (child := _child(node, part)) is None:
                key = True
                break
            label, node = child
        is_empty = isinstance(node, yaml.ScalarNode) and not node.value and not node.style
        if label is not None and (key or is_empty or node.start_mark.line > label.start_mark.line):
            return self.span(label)
        if isinstance(node, yaml.CollectionNode) and not node.flow_style and node.value:
            return self.span(node.value[0][0] if isinstance(node, yaml.MappingNode) else node)
        return self.span(node)

    def span(self, marked: Any) -> Place:
        """Returns the place of a node or an event, as far as the end of its first line."""
        start, end = marked.start_mark, marked.end_mark
        return self._at(start.line, start.column, end.column if end.line == start.line else None)

    def _at_offset(self, offset: int) -> Place:
        before = _LINE_END.split(self._text[:offset])
        return self._at(len(before) - 1, len(before[-1]))

    def _at(self, line: int, column: int, end: int | None = 0) -> Place:
        self._lines = self._lines or _LINE_END.split(self._text.rstrip("\r\n"))
        if line >= len(self._lines):
            line, column, end = len(self._lines) - 1, len(self._lines[-1]), 0
        source = self._lines[line]
        width = (len(source.rstrip()) if end is None else end) - column
        return Place(self._name, line + 1, column + 1, max(1, width), source)

    def _syntax_problem(self, error: yaml.MarkedYAMLError) -> Problem:
        problem, context = error.problem or "", error.context or ""
        mark = error.problem_mark
        assert mark is not None
        place = self._at(mark.line, mark.column)
        start = self._at(error.context_mark.line, error.context_mark.column) if error.context_mark else place
        source = place.source or ""
        if source[mark.column : mark.column + 1] == "\t" or "tab character" in problem:
            return Problem("YAML does not allow a tab here. Indent with spaces.", place)
        if pasted := _PASTED_SPACE.search(self._text, 0, mark.index + len(source)):
            at = self._at_offset(pasted.end() - 1)
            return Problem("this is a no-break space, which YAML takes for text. Type a plain one.", at)
        if "quoted scalar" in context and ("end of stream" in problem or "document" in problem):
            return Problem("this quote is never closed", start)
        if "escape" in problem or "hexdecimal" in problem or "hexadecimal" in problem:
            return Problem("a backslash inside double quotes starts an escape. Use single quotes.", place)
        if "nesting depth" in problem:  # libyaml's own limit, which its look-ahead can reach first
            return Problem(TOO_DEEP, place)
        if "simple key" in context:
            return Problem("this line needs a colon and a space after its key", start)
        if "mapping values" in problem:
            hint = "Put text that holds a colon in quotes, and indent the keys of one mapping alike."
            return Problem("a colon cannot start a value here", place, hint)
        if source.startswith("```"):
            return Problem("this line is a Markdown code fence, not YAML. Remove it.", place)
        if "cannot start any token" in problem:
            return Problem("a value cannot start with this character unless it is in quotes", place)
        if "block" in context and "scalar" not in context:
            hint = "Check the indentation. Text that starts with a quote or a bracket must be quoted whole."
            return Problem(f"this does not fit the block that starts on line {start.line}", place, hint)
        detail = f"This was found {context} that starts on line {start.line}." if start != place else ""
        return Problem(f"this is not valid YAML: {problem}", place, detail)


def _child(node: yaml.Node, part: str | int) -> tuple[yaml.Node | None, yaml.Node] | None:
    """Returns the key, if there is one, and the value that `part` leads to."""
    if isinstance(node, yaml.SequenceNode):
        return (None, node.value[part]) if isinstance(part, int) and 0 <= part < len(node.value) else None
    if not isinstance(node, yaml.MappingNode):
        return None
    merged: list[yaml.Node] = []
    for key, value in node.value:
        if key.value == _MERGE and not key.style:
            merged += value.value if isinstance(value, yaml.SequenceNode) else [value]
        elif key.value == str(part):
            return key, value
    return next(filter(None, (_child(source, part) for source in merged)), None)


class _Builder:
    def __init__(self, parser: Any, text: YamlText) -> None:
        self._next = parser.get_event
        self._text = text
        self._anchors: dict[str, _Value | None] = {}

    def document(self) -> Any:
        self._next()
        if isinstance(self._next(), yaml.StreamEndEvent):
            return None
        data = self._value(self._next(), 0).data
        self._next()
        if isinstance(second := self._next(), yaml.DocumentStartEvent):
            raise self._error(second, "a second YAML document starts here, but a file holds only one")
        return data

    def _error(self, event: Any, message: str) -> InputError:
        return InputError(Problem(message, self._text.span(event)))

    def _value(self, event: Any, depth: int) -> _Value:
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self._alias(event, depth)
        if event.tag not in _HARMLESS_TAGS:
            raise self._error(event, "YAML tags are not read. Put text that starts with ! in quotes.")
        if event.anchor is not None:
            if event.anchor in self._anchors:
                raise self._error(event, f"the anchor &{event.anchor} is defined twice")
            self._anchors[event.anchor] = None
        if kind is yaml.ScalarEvent:
            is_null = event.value in _NULLS and not event.style and not event.tag
            # Long text counts for more, or a few aliases of it could fill the memory of whatever uses it.
            value = _Value(None if is_null else event.value, 1 + len(event.value) // 64)
        elif depth >= DEPTH_LIMIT:
            raise self._error(event, TOO_DEEP)
        else:
            value = self._list(depth + 1) if kind is yaml.SequenceStartEvent else self._mapping(depth + 1)
        if event.anchor is not None:
            self._anchors[event.anchor] = value
        return value

    def _alias(self, event: Any, depth: int) -> _Value:
        if event.anchor not in self._anchors:
            raise self._error(
                event, f"no anchor &{event.anchor} comes before this. Put text that starts with * in quotes."
            )
        if (value := self._anchors[event.anchor]) is None:
            raise self._error(event, f"*{event.anchor} is used inside its own anchor")
        if depth + value.height > DEPTH_LIMIT:
            raise self._error(event, TOO_DEEP)
        return value

    def _member(self, whole: _Value, event: Any, depth: int) -> Any:
        member = self._value(event, depth)
        whole.size += member.size
        whole.height = max(whole.height, member.height + 1)
        if whole.size > VALUES_LIMIT:
            raise self._error(
                event, f"with its aliases written out, the file passes the limit of {VALUES_LIMIT:,} values"
            )
        return member.data

    def _list(self, depth: int) -> _Value:
        whole = _Value([], height=1)
        while type(event := self._next()) is not yaml.SequenceEndEvent:
            whole.data.append(self._member(whole, event, depth))
        return whole

    def _mapping(self, depth: int) -> _Value:
        whole = _Value({}, height=1)
        first: dict[str, yaml.ScalarEvent] = {}
        while type(event := self._next()) is not yaml.MappingEndEvent:
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be text. Put text that holds { } or [ ] in quotes.")
            self._member(whole, event, depth)
            key = event.value
            if first.setdefault(key, event) is not event:
                line = self._text.span(first[key]).line
                raise self._error(event, f"the key {quoted(key)} is given twice: first on line {line}")
            value = self._member(whole, self._next(), depth)
            if key != _MERGE or event.style:
                whole.data[key] = value
                continue
            for source in value if isinstance(value, list) else [value]:
                if not isinstance(source, dict):
                    raise self._error(event, "<< merges a mapping, or a list of mappings")
                for name, merged in source.items():
                    whole.data.setdefault(name, merged)
        return whole
