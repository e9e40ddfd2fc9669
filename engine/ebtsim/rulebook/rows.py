"""The form of a row in each table. The comment at the top of each file in rules/ explains its keys."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, ValidationInfo, field_validator, model_validator

from ebtsim.files.documents import Strict

ParticipantType = Literal["MSSL", "EBS", "EMC", "MPR", "NMPR", "DMP", "DRA"]
Side = Literal["MSSL", "EBS", "MPR", "NMPR", "DMP", "DRA", "DDRA"]
"""The type of a consumer's supplier or aggregator, as the manual's tables name it. The EMC is DMP or DDRA."""
Initiator = Literal["supplier", "DMP", "consumer", "MSSL", "EMC", "DRA"]
Outcome = Literal["pending", "completed", "terminated", "rejected"]
Stage = Literal["ill-formed", "mandatory", "unrecognised", "business", "conflict"]
Verdict = Literal["reject", "terminate", "keep"]
Purpose = Literal["acknowledge", "give-date", "object", "terminate", "dispatch"]
Days = Annotated[int, Field(ge=0, le=366)]


class Row(Strict):
    model_config = ConfigDict(defer_build=True)

    id: str
    section: str
    text: str = ""
    reading: str | None = None


class Reading(Row):
    values: tuple[str, ...] = ()
    number: bool = False


class Content(Strict):
    """What an element holds: other elements, or text."""

    elements: tuple[str, ...] = ()
    length: int | None = None
    values: tuple[str, ...] = ()
    form: Literal["time", "day", "digits", "any"] | None = None
    optional: bool = False


class FieldRow(Row, Content):
    pass


class Layout(Row):
    """A message, or an XML document that travels inside one."""

    root: str
    elements: tuple[str, ...]
    fields: dict[str, Content] = Field(default_factory=dict)
    meaning: str = ""
    sent_by: Literal["participant", "MSSL"] | None = None
    answered_by: str | None = None
    data_file: bool = False
    declaration: bool = True
    limit_megabytes: int = 2
    limit_tags: int | None = None


class Settings(Strict):
    """The values that a kind gives to a consumer's attributes."""

    status: Literal["active", "inactive"] | None = None
    electricity: Literal["connected", "disconnected-voluntary", "disconnected-involuntary"] | None = None


class ConflictCase(Strict):
    """The name that conflicts.yaml uses for those transactions of a kind that fit."""

    name: str
    to: Side | None = None
    initiated: Initiator | None = None


class Kind(Row):
    name: str
    message: str | None = None
    request_type: str | None = None
    follows: bool = False
    senders: tuple[ParticipantType, ...] = ()
    timing: Literal["start-of-day", "half-hour"] | None = None
    business_days: Annotated[Days, Field(ge=1)] | None = None
    action_type: str = ""
    cancelled_by: tuple[Literal["sender", "consumer"], ...] = ()
    demand_response: bool = False
    final_bill: bool = False
    slow: bool = False
    sets: Settings = Settings()
    conflict_as: tuple[ConflictCase, ...] = ()
    prompt: str = ""
    windows: dict[str, dict[str, str]] = Field(default_factory=dict)
    purpose: Purpose | None = None
    about: tuple[str, ...] = ()
    party: Literal["current", "new"] | None = None
    when_meter_ready: bool = False

    @model_validator(mode="before")
    @classmethod
    def _named_after_its_id(cls, row: Any) -> Any:
        return {"name": str(row.get("id")).replace("-", " ")} | row if isinstance(row, dict) else row


class ActRow(Row):
    by: tuple[Literal["MSSL", "consumer", "EMC", "DRA"], ...]
    arguments: tuple[str, ...] = ()
    kind: str | None = None
    kind_from_ebs: str | None = None
    narrowed_by: tuple[str, ...] = ()
    """Further optional arguments. They have a key of their own, so that a stored market gains new ones."""
    optional: tuple[str, ...] = Field(default=(), validate_default=True)

    @field_validator("optional")
    @classmethod
    def _with_those_that_narrow(cls, optional: tuple[str, ...], info: ValidationInfo) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*info.data.get("narrowed_by", ()), *optional]))


class Period(Row):
    business_days: Days


class Rule(Row):
    stage: Stage = "business"
    enabled: bool = True
    kinds: Literal["all", "requests"] | tuple[str, ...] = ()
    acts: Literal["all"] | tuple[str, ...] = ()
    check: str | None = None
    consumer: dict[Literal["status", "electricity", "meter", "residential"], tuple[str, ...]] = Field(
        default_factory=dict
    )
    from_: tuple[Side, ...] = Field(default=(), alias="from")
    to: tuple[Side, ...] = ()
    about: tuple[str, ...] = ()
    billing: Literal["RCB", "SB"] | None = None
    meter: Literal["AMI", "SRLP"] | None = None
    business_days: Days = 0
    calendar_days: Days = 0
    bound: Literal["after", "on-or-after"] = "on-or-after"

    @model_validator(mode="after")
    def _only_business_rules_switch_off(self) -> Self:
        if not self.enabled and self.stage != "business":
            raise ValueError("only a business rule can be switched off; change fields.yaml instead")
        return self


class Conflict(Row):
    incoming: tuple[str, ...]
    pending: tuple[str, ...]
    earlier: Verdict
    same: Verdict
    later: Verdict
    after_objections: Verdict | None = None


class Notice(Row):
    """A row of notices.yaml or of terminations.yaml."""

    message: Literal["Change Pending", "Change Complete"] | None = None
    enabled: bool = True
    kinds: tuple[str, ...] = ()
    from_: tuple[Side, ...] = Field(default=(), alias="from")
    to: tuple[Side, ...] = ()
    initiated: tuple[Initiator, ...] = ()
    account: tuple[Literal["active", "pending"], ...] = ()
    by: Literal["sender", "consumer", "MSSL", "objector"] | None = None
    notify: tuple[Literal["current", "current*", "new", "sender", "consumer"], ...]


class StateRow(Row):
    outcome: Outcome
    then: str | None = None


class Transition(Row):
    kinds: tuple[str, ...]
    event: str
    from_: tuple[str, ...] = Field(alias="from")
    if_: tuple[str, ...] = Field(default=(), alias="if")
    do: tuple[str, ...] = ()
    to: str
    then: str | None = None
