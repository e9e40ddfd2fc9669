"""Defines the scenario file format. An editor shows the descriptions, through the JSON Schema."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, ConfigDict, Field, PrivateAttr

from ebtsim.files import Place
from ebtsim.files.documents import Document, Strict, Where
from ebtsim.marketfile.schema import TEXT, parse_start
from ebtsim.rulebook.rows import ParticipantType

Among = str | list[str]
"""What a step expects of a list: one value that must be among its items, or a list of exactly its items."""
Delivery = Literal["one-line", "declaration", "crlf", "plain-headers"]
DISRUPTION = "disruption"
"""The scope of every case that has a `disrupt` step."""


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value or []


Texts = Annotated[list[str], BeforeValidator(_as_list, json_schema_input_type=Among | None)]
Deliveries = Annotated[
    list[Delivery], BeforeValidator(_as_list, json_schema_input_type=Delivery | list[Delivery] | None)
]
Name = Annotated[str | None, Field(alias="as", description="Names the transaction for later steps.")]
About = Annotated[str | None, Field(description="The name, or the id, of the transaction.")]


class Raw(Strict):
    """Text that is used literally."""

    raw: str = Field(description="Sent exactly as written. No alias, date or ${...} in it is resolved.")


class Bounds(Strict):
    """Limits on the action date that a live system chooses."""

    on: str | None = None
    before: str | None = None
    after: str | None = None
    on_or_before: str | None = None
    on_or_after: str | None = None


Values = Annotated[
    dict[str, str | Raw | None],
    Field(alias="with", default_factory=dict, description="The value of each XML element, by its name."),
]
Requirements = Annotated[
    dict[str, str | Bounds],
    Field(default_factory=dict, description="What a live system's own choice must satisfy."),
]


class ScenarioStep(Strict):
    """The keys that every step may have. A step with only these is narration."""

    verb: ClassVar[str] = "say"

    say: str | None = None
    ask: str | None = Field(None, description="A question that a walkthrough puts to its audience.")
    answer: str | None = None
    if_: bool = Field(True, alias="if", description="The step is left out if this value is null or false.")

    _origin: tuple[Document, Where] = PrivateAttr()

    def place(self, *where: str | int, key: bool = False) -> Place:
        document, own = self._origin
        return document.place((*own, *(where or (self.verb,))), key)


class Item(Strict):
    """One transfer in a mass transfer."""

    name: Name = None
    values: Values
    require: Requirements


class SendStep(ScenarioStep):
    """A participant sends a message to the MSSL."""

    verb = "send"

    send: str = Field(description="The message's type, as in its X-JMS-TYPE header.")
    sender: str = Field(alias="from", description="The sender's alias or id.")
    name: Name = None
    about: About = None
    values: Values
    require: Requirements
    items: list[Item] | None = Field(None, description="The transfers of a mass transfer.")
    body: str | Raw | None = Field(None, description="The whole body, to send a message that is not valid.")
    prompt: str | None = Field(None, description="The words with which a live system is asked to send this.")


class ExpectStep(ScenarioStep):
    """Checks that the MSSL has sent a message."""

    verb = "expect"

    expect: str = Field(description='The message type, or "nothing" to check that none is waiting.')
    to: str | None = None
    about: About = None
    name: Name = None
    values: Values
    error: Among | None = Field(None, description="An error code, or a list of exactly those that come.")
    rule: Among | None = Field(None, description="A rule's id, or a list of exactly those that fail.")
    contains: Texts = Field([], description="Text that must be in the body, or in its unpacked file.")
    absent: bool = Field(False, description="If true, no such message may have come.")
    next: bool = Field(False, description="If true, it must be the oldest message that is waiting.")


class RepeatStep(ScenarioStep):
    """The MSSL delivers again a message that a step has expected."""

    verb = "repeat"

    repeat: str = Field(description="The message's type, as in its X-JMS-TYPE header.")
    to: str | None = None
    about: About = None


class ActStep(ScenarioStep):
    """The MSSL, the EMC or a consumer does something without a message. Other keys are the act's arguments."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, str | Raw | None]
    verb = "act"

    act: str
    by: str | None = None
    as_: Name = None
    refused: Among | None = Field(None, description="Expects a refusal: true, or the ids of its rules.")
    rule: Among | None = None
    crosses: bool = Field(
        False,
        description="If true, a live system sends the next step's request before it can hear of this act.",
    )

    @property
    def arguments(self) -> dict[str, str | Raw]:
        return {name: value for name, value in self.__pydantic_extra__.items() if value is not None}


class AdvanceStep(ScenarioStep):
    """Moves the market's clock forward."""

    verb = "advance"

    advance: str = Field(description="A date, such as +5bd or switch.action_date.")


class CheckStep(ScenarioStep):
    """Checks the attributes of a consumer, transaction, facility or participant."""

    verb = "check"

    check: dict[str, Among | None]


class DisruptStep(ScenarioStep):
    """A live system loses its connection, or is restarted. In a scripted run nothing happens."""

    verb = "disrupt"

    disrupt: Literal["cut-before-delivery", "cut-after-delivery", "cut-before-receipt", "restart"] = Field(
        description="A cut happens at the next message that the MSSL sends the system. A restart happens at once."
    )


class Include(Strict):
    """Runs another file's steps at this point."""

    include: str
    cells: dict[str, Any] = Field(alias="with", default_factory=dict)
    if_: bool = Field(True, alias="if")


STEPS: dict[str, type[ScenarioStep]] = {
    step.verb: step
    for step in (SendStep, ExpectStep, RepeatStep, ActStep, AdvanceStep, CheckStep, DisruptStep)
}


def _checked_start(text: Any) -> Any:
    if isinstance(text, str):
        parse_start(text)
    return text


class ScenarioFile(Strict):
    """The top level of a scenario file."""

    title: str | None = None
    summary: str | None = None
    tags: Texts = Field([], description="Words by which --tag picks this scenario.")
    market: str | dict[str, Any] = Field(
        "standard",
        description="A shipped market's name, a file, or a market's own keys, perhaps on a `base`.",
    )
    start: Annotated[str | None, BeforeValidator(_checked_start), TEXT] = None
    readings: dict[str, str] | None = None
    include: Texts = Field([], description="Files whose steps come first.")
    ignore: Texts = Field([], description="Message types that need no expect.")
    examples: list[dict[str, Any]] | None = Field(
        None, description="Each row is one run. Its cells replace $name."
    )
    roles: Annotated[
        dict[str, list[ParticipantType] | None] | list[str] | str | None,
        Field(description="The parties that a live system may play, each perhaps with the types that may."),
    ] = None
    obligation: str | None = Field(None, description="The duty that a live system meets by passing.")
    section: str | None = Field(None, description="The section of the manual that sets the obligation.")
    scope: Texts = Field([], description="Words for `certify --without`, such as homes.")
    delivery: Deliveries = Field([], description="How a live system is sent this case's messages.")
    steps: list[Any]
