"""Describes in words what each XML element may hold."""

from ebtsim.rulebook import Rulebook
from ebtsim.wire import Codec, Element

_FORMS = {
    "time": "a date and time as yyyymmddhhmmss",
    "day": "a date as yyyymmdd",
    "any": "anything",
}


def holds(element: Element) -> str:
    """Says what the element may hold: its children, or else its values, its form and its length."""
    if element.children:
        return ", ".join(f"{'any number of ' * child.repeats}{child.name}" for child in element.children)
    if element.values:
        content = " or ".join(element.values)
    elif element.form in _FORMS:
        content = _FORMS[element.form]
    elif element.length:
        content = f"up to {element.length} {'digits' if element.form == 'digits' else 'characters'}"
    else:
        content = "digits" if element.form == "digits" else "text"
    return f"{content}, or nothing" if element.optional else content


def element_rows(rulebook: Rulebook) -> list[dict[str, str]]:
    """Returns a row for each element of every message and invoice, with the messages that it stands in."""
    codec = Codec.of(rulebook)
    uses: dict[str, dict[str, list[str]]] = {}
    for type, root in codec.roots.items():
        elements = (found for child in root.children for found in child.walk())
        for name, content in dict.fromkeys((found.name, holds(found)) for found in elements):
            uses.setdefault(name, {}).setdefault(content, []).append(type)
    rows = []
    for name, by_content in sorted(uses.items()):
        (usual, types), *others = sorted(by_content.items(), key=lambda item: -len(item[1]))
        field = rulebook.fields.get(name)
        exceptions = [f"In {', '.join(there)}: {content}" for content, there in others]
        rows.append(
            {
                "id": name,
                "section": (field or codec.layouts[types[0]]).section,
                "text": field.text if field else "",
                "holds": ". ".join([usual, *exceptions]),
                "used_in": ", ".join(dict.fromkeys(type for there in by_content.values() for type in there)),
            }
        )
    return rows
