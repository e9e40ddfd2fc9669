"""One journal entry in plain words: who sent what, what it means, and why it failed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from ebtsim.datafiles import page, reader
from ebtsim.diagrams.arrows import arguments_of, label_of
from ebtsim.diagrams.render import figure, moment, words
from ebtsim.files import InputError
from ebtsim.journal import Entry
from ebtsim.market import Definition, Participant
from ebtsim.wire import Codec, read_time

XML_CHARACTERS_SHOWN = 20_000
LONGEST_VALUE = 120
UNSHOWN_ELEMENTS = ("TransactionId", "Data", "ValidationErrors", "UserId", "SendingPartyType", "Header")
"""They are told in other words, or say little. The XML has them all."""


@dataclass
class Explanation:
    entry: Entry
    title: str
    meaning: str = ""
    section: str = ""
    facts: dict[str, str] = field(default_factory=dict)
    xml: str = ""

    def __html__(self) -> Markup:
        return self.around(Markup())

    def around(self, buttons: Markup) -> Markup:
        """With a page's own buttons under the reasons, where the eye is."""
        cut = max(0, len(self.xml) - XML_CHARACTERS_SHOWN)
        return figure(
            "explanation",
            it=self,
            entry=self.entry,
            xml=self.xml[:XML_CHARACTERS_SHOWN],
            cut=cut,
            buttons=buttons,
        )


def explain(entry: Entry, definition: Definition, participants: Mapping[str, Participant]) -> Explanation:
    def named(value: str) -> str:
        found = participants.get(value) or definition.consumer(value)
        return f"{found.name} ({value})" if found else value[:LONGEST_VALUE]

    rulebook = definition.rulebook
    told = Explanation(entry, label_of(entry), facts={"When": moment(entry.at)})
    if entry.kind in ("in", "out"):
        told.facts["From" if entry.kind == "in" else "To"] = named(entry.party)
        told.xml = entry.body
        if layout := rulebook.messages.get(entry.type):
            told.meaning, told.section = layout.meaning, layout.section
            for name, value in _elements(entry, Codec.of(rulebook)).items():
                time = read_time(value) if name.endswith("Date") else None
                told.facts[name] = moment(time) if time else named(value)
    elif entry.kind == "act":
        told.facts["By"] = entry.party
        told.facts |= {words(name): named(value) for name, value in arguments_of(entry).items()}
        if act := rulebook.acts.get(entry.type):
            told.meaning, told.section = act.text, act.section
    else:
        told.meaning = entry.body
    return told


def is_data(entry: Entry) -> bool:
    return entry.kind in ("in", "out") and reader.holds_data(entry.body)


def data_figure(entry: Entry, definition: Definition) -> Markup:
    """A data message's load curves or invoice. It may take seconds."""
    try:
        return Markup(
            page.fragment(reader.open_message(entry.body, entry.type, Codec.of(definition.rulebook)))
        )
    except InputError as error:
        return Markup("<p>This file cannot be shown: {}</p>").format(error.problems[0].message)


def _elements(entry: Entry, codec: Codec) -> dict[str, str]:
    fields = codec.parse(entry.type, entry.body).fields
    return {
        name: value
        for name, value in fields.items()
        if isinstance(value, str) and value.strip() and name not in UNSHOWN_ELEMENTS
    }
