"""Checks a scenario's aliases, names, dates, message types and rules without running it."""

from collections.abc import Collection, Iterable
from datetime import datetime
from itertools import zip_longest

from ebtsim.compose import ACCOUNT_ELEMENTS
from ebtsim.files import InputError, Place, Problem, nearest
from ebtsim.files.problems import PROBLEMS_KEPT, quoted
from ebtsim.market import Core, Definition
from ebtsim.market.validation import ERROR_CODES
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.scenario.loader import Scenario
from ebtsim.scenario.names import Names, errors_at
from ebtsim.scenario.schema import (
    ActStep,
    AdvanceStep,
    Among,
    CheckStep,
    DisruptStep,
    ExpectStep,
    RepeatStep,
    ScenarioStep,
    SendStep,
)
from ebtsim.scenario.steps import expecting, sending
from ebtsim.scenario.steps.acting import act_input

ACT_KEYS = ("by", "as", "refused", "rule", "crosses")


class _Unplayed(Names):
    """Resolves names before the run, when no transaction exists. It gives a placeholder for their values."""

    def instant(self, core: Core, name: str, attribute: str) -> datetime:
        self.transaction(name)
        return core.now

    def attribute(self, core: Core, name: str, attribute: str) -> object:
        return ""


def proofread(scenario: Scenario, definition: Definition) -> list[Problem]:
    """Returns every problem that would keep the scenario from running in this market."""
    reader = _Proofreader(Core.restore(definition, definition.start, ()))
    document = scenario.document
    for index, type in enumerate(scenario.file.ignore):
        if type not in reader.from_mssl:
            reader.unknown(
                type, reader.from_mssl, "a message that the MSSL sends", document.place(("ignore", index))
            )
    for index, role in enumerate(scenario.roles):
        try:
            reader.names.party(role)
        except ValueError as error:
            key = role if isinstance(scenario.file.roles, dict) else index
            reader.problems.append(Problem(str(error), document.place(("roles", key), key=True)))
    for step, following in zip_longest(scenario.steps, scenario.steps[1:]):
        if len(reader.problems) < PROBLEMS_KEPT:
            reader.read(step)
            if isinstance(step, ActStep) and step.crosses and not _names_an_account(following):
                text = "an act that crosses must be followed by a send step with an AccountNumber"
                reader.problems.append(Problem(text, step.place("crosses")))
    return reader.problems


def _names_an_account(step: ScenarioStep | None) -> bool:
    return isinstance(step, SendStep) and any(element in step.values for element in ACCOUNT_ELEMENTS)


class _Proofreader:
    """Collects the problems of a scenario's steps. It has one method for each kind of step."""

    def __init__(self, core: Core) -> None:
        self.core, self.rulebook = core, core.rulebook
        self.names = _Unplayed(core.definition, core.now)
        self.problems: list[Problem] = []
        self.from_mssl = [row.id for row in self.rulebook.messages.values() if row.sent_by == "MSSL"]

    def read(self, step: ScenarioStep) -> None:
        items = getattr(step, "items", None) or ()
        named = [
            getattr(step, "as_" if isinstance(step, ActStep) else "name", None),
            *(item.name for item in items),
        ]
        try:
            try:
                for key, resolve in (("to", self.names.party), ("about", self.names.transaction)):
                    if not isinstance(step, ActStep) and (word := getattr(step, key, None)):
                        with errors_at(step, key):
                            resolve(word)
                getattr(self, step.verb)(step)
            finally:
                self.names.transactions |= {name: "" for name in named if name}
            for key in ("say", "ask", "answer", "prompt"):
                if text := getattr(step, key, None):
                    with errors_at(step, key):
                        self.names.filled(self.core, text)
        except InputError as error:
            self.problems += error.problems

    def unknown(self, word: str, choices: Iterable[str], what: str, place: Place) -> None:
        self.problems.append(Problem(f"{quoted(word)} is not {what}.{nearest(word, choices)}", place))

    def known(
        self, step: ScenarioStep, word: str, choices: Collection[str], what: str, *where: str | int
    ) -> bool:
        if word not in choices:
            self.unknown(word, choices, what, step.place(*where, key=where[-1:] == (word,)))
        return word in choices

    def say(self, step: ScenarioStep) -> None:
        return None

    def send(self, step: SendStep) -> None:
        if step.body is not None:
            with errors_at(step, "from"):
                self.names.party(step.sender)
            with errors_at(step, "body"):
                self.names.body(self.core, step.body)
                if step.values or step.items or step.require:
                    raise ValueError(
                        "a body is the whole message, so its step takes no with, items or require"
                    )
            return
        types = [row.id for row in self.rulebook.messages.values() if row.sent_by == "participant"]
        if not self.known(step, step.send, types, "a message that participants send"):
            return
        if (step.items is None) == (step.send == MASS_TRANSFER):
            raise InputError(
                Problem(f"a {MASS_TRANSFER} must have items, and no other message may", step.place())
            )
        for where, values in sending.written_values(step):
            if not self._elements(step, step.send, values, *where):
                return
        sending.resolve(self.core, self.names, step)

    def expect(self, step: ExpectStep) -> None:
        if not self.known(
            step, step.expect, [*self.from_mssl, expecting.NOTHING], "a message that the MSSL sends"
        ):
            return
        if step.expect != expecting.NOTHING and self._elements(step, step.expect, step.values, "with"):
            for element, value in step.values.items():
                with errors_at(step, "with", element):
                    self.names.wire_text(self.core, element, value)
        self._among(step, "error", step.error, ERROR_CODES.values(), "an error code")
        self._rules(step, "rule", step.rule)

    def repeat(self, step: RepeatStep) -> None:
        self.known(step, step.repeat, self.from_mssl, "a message that the MSSL sends")

    def act(self, step: ActStep) -> None:
        self._rules(step, "rule", step.rule)
        self._rules(step, "refused", None if step.refused in expecting.TRUTHS.values() else step.refused)
        if "act-form" in f"{step.rule} {step.refused}":  # The step expects the act's own form to be refused.
            return
        if not self.known(step, step.act, self.rulebook.acts, "an act"):
            return
        row = self.rulebook.acts[step.act]
        self.known(
            step,
            step.by or row.by[0],
            row.by,
            f"a party that may do {step.act}. Give {' or '.join(row.by)}",
            "by",
        )
        keys = (*row.arguments, *row.optional, *ACT_KEYS)
        if all(self.known(step, name, keys, f"an argument of {step.act}", name) for name in step.arguments):
            if missing := [name for name in row.arguments if name not in step.arguments]:
                raise InputError(
                    Problem(f"{step.act} needs {' and '.join(missing)}, which this step lacks", step.place())
                )
            act_input(self.core, self.names, step)

    def advance(self, step: AdvanceStep) -> None:
        with errors_at(step):
            self.names.moment(self.core, step.advance)

    def check(self, step: CheckStep) -> None:
        expecting.record_of(self.core, self.names, step)
        expecting.unmet(self.core, self.names, step, None, ())

    def disrupt(self, step: DisruptStep) -> None:
        return None

    def _elements(self, step: ScenarioStep, type: str, given: Iterable[str], *where: str | int) -> bool:
        elements = [element.name for element in self.core.codec.roots[type].walk() if not element.children]
        return all(self.known(step, name, elements, f"an element of {type}", *where, name) for name in given)

    def _rules(self, step: ScenarioStep, key: str, among: Among | None) -> None:
        if among:
            book = self.rulebook
            self._among(
                step,
                key,
                among,
                [*book.validations, *book.conflicts, *book.periods, *book.readings],
                "a rule",
            )

    def _among(
        self, step: ScenarioStep, key: str, among: Among | None, choices: Collection[str], what: str
    ) -> None:
        if isinstance(among, str):
            self.known(step, among, choices, what, key)
        for index, word in enumerate(among if isinstance(among, list) else ()):
            self.known(step, word, choices, what, key, index)
