"""Plays scenario steps in a market of its own as they are written, and adds the steps that follow from them."""

from copy import copy
from dataclasses import replace
from typing import Any, Self

from ebtsim.compose import fresh_ids
from ebtsim.market import Act, Consumer, Core, Definition, Message, Receive, Transaction
from ebtsim.rulebook.message_types import NEW_DATE, VERDICT
from ebtsim.scenario.names import Names
from ebtsim.scenario.schema import ActStep, SendStep
from ebtsim.scenario.steps import sending
from ebtsim.scenario.steps.acting import act_input

Step = dict[str, Any]
"""A step as a scenario file has it."""


class Script:
    """`role` and `account` are aliases in the market: the party that the system plays, and the one consumer."""

    def __init__(self, definition: Definition, role: str, account: str) -> None:
        self.core = Core.open(definition)[0]
        self.names = Names(definition, definition.start)
        self.role, self.account = role, account
        self.party = definition.participant_id(role)
        self.steps: list[Step] = []
        self.states: set[str] = set()
        """The lifecycle states that its transactions have been in."""
        self.told: set[str] = set()
        """The transactions that the system has had a message about."""

    def fork(self) -> Self:
        """Returns a copy that goes its own way."""
        other, core = copy(self), self.core
        records = [
            (name, key, record) for name, table in core.tables.items() for key, record in table.items()
        ]
        other.core = Core.restore(core.definition, core.now, records)
        other.names = replace(self.names, transactions=dict(self.names.transactions))
        other.steps, other.states, other.told = list(self.steps), set(self.states), set(self.told)
        return other

    @property
    def consumer(self) -> Consumer:
        found = self.core.consumer(self.names.account(self.account))
        assert found
        return found

    @property
    def pending(self) -> list[Transaction]:
        return [found for found in self.core.pending(self.consumer.account) if found.action_date]

    def alias(self, party: str) -> str:
        return self.account if party == self.consumer.account else self.names.alias(party)

    def name_of(self, id: str) -> str | None:
        return next((name for name, known in self.names.transactions.items() if known == id), None)

    def new_name(self, word: str) -> str:
        return f"{word}{1 + sum(name.startswith(word) for name in self.names.transactions)}"

    def input_of(self, step: Step) -> Receive | Act:
        """Returns what a `send` or `act` step would put to the market now."""
        if "act" in step:
            return act_input(self.core, self.names, ActStep.model_validate(step))
        send = SendStep.model_validate(step)
        sender = self.names.party(send.sender)
        new_ids = fresh_ids(self.core, sender)
        id = self.names.transaction(send.about) if send.about else next(new_ids)
        fields, _ = sending.draft(self.core, self.names, send, id, new_ids)
        return Receive(sender, send.send, self.core.codec.write(send.send, fields))

    def do(self, step: Step) -> list[Message]:
        """Plays a `send` or `act` step, expects what it brings, and has the system answer that."""
        done = self.core.apply(self.input_of(step))
        self.steps.append(step)
        if "as" in step:
            self.names.transactions[step["as"]] = done.transaction_id
        self._expect(done.messages)
        self.answer(system_only=True)
        return done.messages

    def advance(self, date: str) -> None:
        target = self.names.clock_target(self.core, date)
        if target > self.core.now:
            self.steps.append({"advance": date})
            self._expect([message for step in self.core.advance(target) for message in step.messages])
            self.answer()

    def check(self) -> None:
        """Adds a check of the consumer, at which a live system's books are looked at."""
        consumer = self.consumer
        holder = {"supplier": self.alias(consumer.supplier)}
        holder |= {"dra": self.alias(consumer.dra)} if consumer.dra else {}
        if (
            step := {"check": {"consumer": self.account, **holder, "status": consumer.status}}
        ) not in self.steps[-1:]:
            self.steps.append(step)

    def answer(self, system_only: bool = False) -> None:
        """Sends all that the system owes and, unless `system_only`, what others owe that holds a request up."""
        while owed := self.owed(system_only):
            self.do(owed[0])

    def owed(self, system_only: bool) -> list[Step]:
        return [
            {"send": owed.type, "from": self.alias(owed.party), "about": name}
            for name, id in self.names.transactions.items()
            for owed in (self.core.transactions[id].awaited if id in self.core.transactions else ())
            if owed.party == self.party or (not system_only and (owed.holds_up or owed.type == NEW_DATE))
        ]

    def _expect(self, messages: list[Message]) -> None:
        self.states.update(found.state for found in self.core.transactions.values())
        for message in messages:
            step: Step = {"expect": message.type, "to": self.alias(message.to)}
            if message.to == self.party:
                self.told.add(message.transaction_id)
            elif self.core.rulebook.messages[message.type].data_file:
                continue
            if name := self.name_of(message.transaction_id):
                step["about"] = name
            else:
                step["as"] = self.new_name("file")
                self.names.transactions[step["as"]] = message.transaction_id
            if message.type == VERDICT:
                step["with"] = {"Result": "fail" if message.reasons else "pass"}
            self.steps.append(step)
