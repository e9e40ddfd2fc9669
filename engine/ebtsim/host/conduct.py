"""A market's run-time settings: its clock's speed, automatic replies and injected delivery faults."""

import re
from typing import Any, Literal, Self

from pydantic import Field

from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.documents import Document, Strict
from ebtsim.files.problems import quoted
from ebtsim.market import Core

ReplyMode = Literal["live", "prompt", "late", "never", "object"]
EVERYONE = "all"
DAY_SECONDS = 86_400
MISBEHAVIOUR = {"twice": "deliver_twice", "delay": "delay_seconds", "silent": "silent_seconds"}


class Conduct(Strict):
    speed: float = Field(
        default=0,
        ge=0,
        le=DAY_SECONDS,
        description="Market seconds in a real second: 0 is manual, and 1 real time.",
    )
    parties: dict[str, ReplyMode] = Field(
        default={},
        description='How parties answer by themselves, by id or alias, or "all". A live one does not.',
    )
    backlog_limit: int = Field(
        default=1000,
        ge=1,
        description="With this many unread messages, a party's periodic files are skipped.",
    )
    deliver_twice: bool = Field(
        default=False, description="Every message is sent twice, with one ebt_message_id."
    )
    delay_seconds: float = Field(
        default=0, ge=0, le=DAY_SECONDS, description="Real seconds that each message is held."
    )
    silent_seconds: float = Field(
        default=0, ge=0, le=DAY_SECONDS, description="Real seconds from now in which the MSSL sends nothing."
    )

    def reply_mode(self, party: str, core: Core) -> ReplyMode:
        if party not in core.participants:
            return "live"
        return self.parties.get(party) or self.parties.get(EVERYONE, "live")

    def with_ids(self, core: Core, skip_unknown: bool = False) -> Self:
        """Returns a copy with ids in place of aliases. A party that the market lacks is refused or skipped."""
        known = {EVERYONE: EVERYONE} | {party: party for party in core.participants}
        known |= {found.alias: found.id for found in core.participants.values() if found.alias}
        for name in self.parties:
            if name not in known and not skip_unknown:
                raise InputError(Problem(f"There is no participant {quoted(name)}.{nearest(name, known)}"))
        parties = {known[name]: mode for name, mode in self.parties.items() if name in known}
        return self.model_copy(update={"parties": parties})


def from_options(
    clock: str | None, answers: list[str], backlog_limit: int | None, misbehaviour: list[str]
) -> dict[str, Any]:
    """Returns the keys of a `Conduct` that these options of the command line set."""
    given: list[tuple[str, str, Any]] = []
    if clock is not None:
        pace = clock.strip().lower()
        if not re.fullmatch(r"manual|real|[0-9.]+x?", pace):
            raise InputError(
                Problem(f"--clock takes manual, real or a factor such as 60x, and not {quoted(clock)}.")
            )
        given.append(
            (f"--clock {clock}", "speed", {"manual": 0, "real": 1}.get(pace, pace.removesuffix("x")))
        )
    if answers:
        parties = {party: mode or "prompt" for party, _, mode in (each.partition("=") for each in answers)}
        given.append(("--answer", "parties", parties))
    if backlog_limit is not None:
        given.append(("--backlog-limit", "backlog_limit", backlog_limit))
    for how in misbehaviour:
        word, _, value = how.partition("=")
        if word not in MISBEHAVIOUR:
            raise InputError(
                Problem(f"--misbehave takes twice, delay=SECONDS or silent=SECONDS, and not {quoted(how)}.")
            )
        given.append((f"--misbehave {how}", MISBEHAVIOUR[word], value or word == "twice" or None))
    return {
        key: getattr(Document.of({key: value}, option).validate(Conduct), key) for option, key, value in given
    }
