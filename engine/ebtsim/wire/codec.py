"""Parses and writes every message and document, and gives its DTD. Each is named by its id in rules/."""

from functools import lru_cache

from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Layout
from ebtsim.wire.elements import Element, Fault, Fields
from ebtsim.wire.reading import Parsed, parse
from ebtsim.wire.writing import write

LIMIT_MEGABYTES_OF_UNKNOWN_TYPES = 2


class Codec:
    def __init__(self, rulebook: Rulebook) -> None:
        self.layouts = rulebook.messages | rulebook.table("documents", Layout)
        self.roots = {name: Element.of(layout, rulebook.fields) for name, layout in self.layouts.items()}

    @staticmethod
    @lru_cache(maxsize=64)
    def of(rulebook: Rulebook) -> "Codec":
        return Codec(rulebook)

    def parse(self, type: str | None, body: str | bytes) -> Parsed:
        """Checks the XML and its elements. With no type, checks only that it is XML."""
        if type is None:
            return parse(body, None, LIMIT_MEGABYTES_OF_UNKNOWN_TYPES)
        layout = self.layouts[type]
        return parse(body, self.roots[type], layout.limit_megabytes, layout.limit_tags)

    def faults(self, type: str, fields: Fields) -> list[Fault]:
        """Returns the faults in the values of a message that has been parsed."""
        return self.roots[type].faults(fields)

    def write(self, type: str, fields: Fields) -> str:
        return write(self.roots[type], fields, self.layouts[type].declaration)

    def types_of(self, body: str | bytes) -> list[str]:
        """Returns the types that have this body's root element. The data files share one."""
        root = parse(body, None, max(layout.limit_megabytes for layout in self.layouts.values())).root
        return [name for name, layout in self.layouts.items() if layout.root == root]

    def dtd(self, type: str) -> str:
        return "".join(dict.fromkeys(f"{element.declaration()}\n" for element in self.roots[type].walk()))
