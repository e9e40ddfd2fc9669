"""A market's journal: everything that went in or came out, in order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from ebtsim.market import Reason

Kind = Literal["in", "out", "act", "clock", "timer", "note", "setting", "fault"]


@dataclass(slots=True)
class Entry:
    """One line of the journal. It is never changed once it is committed.

    | kind    | party        | type                                   | body                   |
    |---------|--------------|----------------------------------------|------------------------|
    | in      | the sender   | X-JMS-TYPE                             | the XML                |
    | out     | the receiver | X-JMS-TYPE                             | the XML                |
    | act     | who did it   | the act                                | its arguments, as JSON |
    | clock   |              | open or move, after all that fell due  |                        |
    | timer   |              | due, before what it brought about      |                        |
    | note    | whom it is on| missed-deadline, off-the-bus, warning, | a sentence             |
    |         |              | or set-aside if a broker refused it    |                        |
    | setting | whom it is on| conduct, backlog or numbers            | JSON                   |
    | fault   |              | the exception that the simulator raised| its text               |
    """

    number: int
    """Entries are numbered from 1, with no gaps."""
    at: datetime
    kind: Kind
    cause: int
    """The number of the input or timer that caused this entry. An input or a timer gives its own number."""
    party: str = ""
    type: str = ""
    body: str = ""
    transaction_id: str = ""
    account: str = ""
    state: str = ""
    """The state that the transaction was in after the step."""
    reasons: Sequence[Reason] = ()
    reached: Sequence[str] = ()
    """The rows of rules/ that decided the step. They are on its input or timer."""
    message_id: str = ""
    """An outgoing message's `ebt_message_id`."""
    automatic: bool = False
    """Whether this is a message from or to a party that answers by itself, and so was never on the bus."""
    raw: bytes | None = None
    """An incoming body's bytes, where they are not simply `body` in UTF-8."""

    @property
    def rules(self) -> list[str]:
        """The ids of the rules in the entry's reasons, each once."""
        return list(dict.fromkeys(reason.rule for reason in self.reasons))


MESSAGE_KINDS = ("in", "out")


@dataclass(frozen=True, slots=True)
class Query:
    """A page of the journal. A filter that is None lets everything through."""

    after: int = 0
    before: int | None = None
    limit: int | None = None
    newest_first: bool = False
    kinds: Sequence[Kind] | None = None
    party: str | None = None
    type: str | None = None
    transaction_id: str | None = None
    account: str | None = None
    bodies: bool = False
    """Whether messages come with their bodies. Entries of other kinds always do."""
    most_characters: int | None = None
    """The page ends with the entry that takes its bodies past this size. No later body is loaded."""
    with_reasons: bool = False
    """Only the entries that carry reasons, such as a rejected request and its reply."""

    @property
    def wanted(self) -> dict[str, str]:
        """The attributes that an entry must have."""
        names = ("party", "type", "transaction_id", "account")
        return {name: value for name in names if (value := getattr(self, name)) is not None}


def until_full(entries: Iterable[Entry], most_characters: int | None) -> Iterator[Entry]:
    """Yields entries, up to and including the one that takes their bodies past `most_characters`."""
    characters = 0
    for entry in entries:
        yield entry
        characters += len(entry.body)
        if most_characters is not None and characters > most_characters:
            return
