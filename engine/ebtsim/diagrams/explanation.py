"""One journal entry in plain words: who sent what, what it means, and why it failed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from ebtsim.datafiles import page, reader
from ebtsim.diagrams.arrows import arguments_of, label_of
from ebtsim.diagrams.render import figure, words
from ebtsim.diagrams.rule_links import RuleLinks
from ebtsim.files import InputError
from ebtsim.files.dates import show_moment, show_time
from ebtsim.journal import Entry
from ebtsim.market import Definition, Participant
from ebtsim.wire import Codec, read_time

XML_CHARACTERS_SHOWN = 20_000
LONGEST_VALUE = 120
UNSHOWN_ELEMENTS = ("TransactionId", "Data", "ValidationErrors", "UserId", "SendingPartyType", "Header")
"""The elements that are not listed as facts, because the page shows them elsewhere or they say little."""


@dataclass
class Explanation:
    entry: Entry
    title: str
    meaning: str = ""
    section: str = ""
    facts: dict[str, str] = field(default_factory=dict)
    xml: str = ""
    link_rules: RuleLinks | None = None

    def __html__(self) -> Markup:
        return self.around(Markup())

    def around(self, buttons: Markup) -> Markup:
        """Returns the explanation's HTML, with a page's own buttons placed just under the reasons."""
        cut = max(0, len(self.xml) - XML_CHARACTERS_SHOWN)
        return figure(
            "explanation",
            it=self,
            entry=self.entry,
            xml=self.xml[:XML_CHARACTERS_SHOWN],
            cut=cut,
            buttons=buttons,
        )


def explain(
    entry: Entry,
    definition: Definition,
    participants: Mapping[str, Participant],
    link_rules: RuleLinks | None = None,
) -> Explanation:
    def named(value: str) -> str:
        found = participants.get(value) or definition.consumer(value)
        return f"{found.name} ({value})" if found else value[:LONGEST_VALUE]

    rulebook = definition.rulebook
    explained = Explanation(
        entry, label_of(entry), facts={"When": show_time(entry.at)}, link_rules=link_rules
    )
    if entry.kind in ("in", "out"):
        explained.facts["From" if entry.kind == "in" else "To"] = named(entry.party)
        explained.xml = entry.body
        if layout := rulebook.messages.get(entry.type):
            explained.meaning, explained.section = layout.meaning, layout.section
            for name, value in _elements(entry, Codec.of(rulebook)).items():
                time = read_time(value) if name.endswith("Date") else None
                explained.facts[name] = show_moment(time) if time else named(value)
    elif entry.kind == "act":
        explained.facts["By"] = entry.party
        explained.facts |= {words(name): named(value) for name, value in arguments_of(entry).items()}
        if act := rulebook.acts.get(entry.type):
            explained.meaning, explained.section = act.text, act.section
    else:
        explained.meaning = entry.body
    return explained


def is_data(entry: Entry) -> bool:
    return entry.kind in ("in", "out") and reader.holds_data(entry.body)


def data_figure(
    entry: Entry, definition: Definition, skip: int = 0, link: Callable[[int], str] | None = None
) -> Markup:
    """Draws one page of a data message's curves or invoice. `link` gives another page's address."""
    try:
        return Markup(
            page.fragment(
                reader.open_message(entry.body, entry.type, Codec.of(definition.rulebook)), skip, link
            )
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
