"""Puts a case into words for the test book, from its dry run.

The words give no calendar date, since the system must work those out. A day is given by its number in the case,
and by what it is counted from.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ebtsim.certify.allocation import Allocation
from ebtsim.certify.plan import Plan
from ebtsim.journal import Entry
from ebtsim.reports.report import sentence
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.scenario.dates import parse_when
from ebtsim.scenario.names import Names
from ebtsim.scenario.results import Played
from ebtsim.scenario.schema import (
    ActStep,
    AdvanceStep,
    Bounds,
    CheckStep,
    DisruptStep,
    ExpectStep,
    RepeatStep,
    SendStep,
)
from ebtsim.scenario.steps.expecting import NOTHING, PARTY_ATTRIBUTES, shown, subject_of
from ebtsim.scenario.steps.sending import DATE, EXTREMES

DELIVERIES = {
    "one-line": "on one line",
    "declaration": "with an XML declaration",
    "crlf": "with CRLF line ends",
    "plain-headers": "without any ebt_ header",
}
DISRUPTIONS = {
    "cut-before-delivery": (
        "The system's connection will be cut at the next message to it, before that message arrives.",
        "The system connects again, and gets the message then.",
    ),
    "cut-after-delivery": (
        "The system's connection will be cut at the next message to it, before its answer is read.",
        "The system connects again, gets the message a second time, and acts on it once.",
    ),
    "cut-before-receipt": (
        "The system's connection will be cut when the MSSL has its next request, before it gets a receipt.",
        "The system connects again. If it sends the request again, it takes no notice of that copy's rejection.",
    ),
    "restart": (
        "The system is killed without warning, and started again.",
        "It still has all that it acknowledged, and all its pending requests. It uses no id again.",
    ),
}
DATE_ARGUMENTS = {"date": "The date is", "day": "The first day is", "until": "The last day is"}


@dataclass
class Line:
    """One row of a chapter's table."""

    day: int
    step: str
    by_the_system: bool = False
    results: list[str] = field(default_factory=list)


class Chapter:
    """One case of the test book. Its transactions are labelled T1, T2 and so on, in the order in which they start."""

    def __init__(self, plan: Plan, allocation: Allocation) -> None:
        self.plan, self.allocation, self.scenario = plan, allocation, allocation.dry_run.scenario
        self.days = allocation.dry_run.duration.days
        self._names = Names(allocation.dry_run.written_for, plan.definition.start, allocation.stand_ins)
        self._labels: dict[str, str] = {}
        """By transaction id."""
        self._named: dict[str, str] = {}
        """The same labels, by the names that the scenario uses."""
        self.lines: list[Line] = []
        for played in allocation.dry_run.result.steps:
            self._add(played)

    @property
    def preconditions(self) -> Iterator[str]:
        for found in self.allocation.consumers:
            aggregator = (
                f", aggregated by {self._party(found.dra)} in {found.load_facility}" if found.dra else ""
            )
            number = f" (EBS {found.ebs_account})" if found.ebs_account != found.account else ""
            meters = " and ".join((found.meter_id, *found.other_meter_ids))
            yield (
                f"Account {found.account}{number}, {found.name}, postcode {found.postcode}: "
                f"{'a home' if found.residential else 'a business'}, {found.status}, {found.meter} meter {meters}, "
                f"{found.billing} billing, supplied by {self._party(found.supplier)}{aggregator}."
            )
        if ways := [DELIVERIES[way] for way in self.scenario.file.delivery]:
            yield f"This case's messages come {' and '.join(ways)}."

    def _add(self, played: Played) -> None:
        """Adds a row for a step that does something, and to the last row what a step expects."""
        step, entry = played.step, played.matched
        day = (played.at.date() - self.allocation.dry_run.written_for.start.date()).days + 1
        if isinstance(step, SendStep) and entry:
            self.lines.append(
                Line(day, self._sent(played, step, entry), entry.party == self.allocation.dry_run.role)
            )
        elif isinstance(step, ActStep) and entry:
            self.lines.append(Line(day, self._acted(step, entry)))
        elif isinstance(step, RepeatStep):
            about = f" under {self._named[step.about]}" if step.about in self._named else ""
            text = f"The {step.repeat}{about} is delivered again."
            self.lines.append(Line(day, text, results=["It has no second effect."]))
        elif isinstance(step, DisruptStep):
            text, result = DISRUPTIONS[step.disrupt]
            self.lines.append(Line(day, text, results=[result]))
        elif isinstance(step, AdvanceStep):
            self.lines.append(Line(day, f"The clock moves to {self._date(step.advance)}."))
        elif isinstance(step, ExpectStep) and entry and step.expect != NOTHING:
            self._expect(day, self._received(step, entry))
        elif isinstance(step, CheckStep) and (checked := self._checked(step)):
            self._expect(day, checked)

    def _expect(self, day: int, text: str) -> None:
        if not self.lines:
            self.lines.append(Line(day, "The case begins."))
        self.lines[-1].results.append(sentence(text))

    def _sent(self, played: Played, step: SendStep, entry: Entry) -> str:
        is_new = entry.transaction_id not in self._labels
        label = self._label(entry.transaction_id, step.name)
        answers = (found for found in played.entries if found.type == VERDICT and found.account)
        items = [
            f"{self._label(found.transaction_id, item.name)}{self._account(found)}"
            for item, found in zip(step.items or (), answers, strict=False)
        ]
        text = f"{self._party(self._bound(entry.party))} sends {step.send} "
        text += f"{label}{self._account(entry)}" if is_new else f"under {label}"
        text += f", with the items {', '.join(items)}" if items else ""
        if entry.party != self.allocation.dry_run.role:
            date = step.values.get(DATE)
            return sentence(f"{text}, dated {self._date(date)}" if isinstance(date, str) else text)
        if (wanted := step.require.get(DATE)) in tuple(EXTREMES):
            text += f", on {self._date(str(wanted))}"
        elif wanted:
            text += f", dated {self._limits(wanted) if isinstance(wanted, Bounds) else self._date(wanted)}"
        if others := " and ".join(name for name in step.require if name != DATE):
            text += f", with the {others} that the prompt gives"
        return sentence(text)

    def _acted(self, step: ActStep, entry: Entry) -> str:
        what = self.plan.definition.rulebook.acts[step.act].text.partition(". ")[0].partition(", or only")[0]
        words = {name: value for name, value in step.arguments.items() if isinstance(value, str)}
        sentences = [f"Off the bus{self._account(entry)}, the {entry.party} {what[0].lower()}{what[1:]}"]
        if entry.transaction_id and not entry.reasons:
            sentences.append(f"The transaction is {self._label(entry.transaction_id, step.as_)}")
        if step.crosses:
            sentences.append("It happens while the next request is on its way")
        if "accounts" in words:
            accounts = map(self._names.account, words["accounts"].replace(",", " ").split())
            sentences.append(f"It covers {', '.join(accounts)}")
        sentences += [
            f"{lead} {self._date(words[name])}" for name, lead in DATE_ARGUMENTS.items() if name in words
        ]
        sentences += [f"The {name} is {words[name]}" for name in ("factor", "period") if name in words]
        return " ".join(map(sentence, sentences))

    def _received(self, step: ExpectStep, entry: Entry) -> str:
        verdict = f": {'fail' if entry.reasons else 'pass'}" if entry.type == VERDICT else ""
        why = f" ({entry.reasons[0].rule}, section {entry.reasons[0].clause})" if entry.reasons else ""
        label = self._label(entry.transaction_id, step.name)
        return f"{self._party(self._bound(entry.party))} gets {entry.type} under {label}{verdict}{why}"

    def _checked(self, step: CheckStep) -> str:
        subject = subject_of(step)
        word = str(step.check[subject])
        name = (
            f"account {self._names.account(word)}"
            if subject == "consumer"
            else self._named.get(word, f"the {subject}")
        )
        wanted = [
            f"{key.replace('_', ' ')} is {self._value(key, value)}"
            for key, value in step.check.items()
            if key != subject and not key.endswith("date")
        ]
        return f"for {name}, {' and '.join(wanted)}" if wanted else ""

    def _label(self, transaction_id: str, name: str | None) -> str:
        label = self._labels.setdefault(transaction_id, f"T{len(self._labels) + 1}")
        if name:
            self._named[name] = label
        return label

    def _date(self, written: str) -> str:
        if written in EXTREMES:
            return f"the {written} date that the rules allow"
        try:
            return parse_when(written).in_words(self._named)
        except ValueError:  # It is in the wire's form, or holds a ${...}.
            return "a date that the case fixes"

    def _limits(self, bounds: Bounds) -> str:
        written = bounds.model_dump(exclude_none=True)
        return " and ".join(f"{word.replace('_', ' ')} {self._date(text)}" for word, text in written.items())

    def _value(self, key: str, value: str | list[str] | None) -> str:
        if isinstance(value, str) and value != "none" and key in PARTY_ATTRIBUTES and not value.isdigit():
            return self._party(self._names.party(value))
        return self._bound(shown(value))

    def _account(self, entry: Entry) -> str:
        return f" for account {self._bound(entry.account)}" if entry.account else ""

    def _bound(self, own: str) -> str:
        return self.allocation.stand_ins.get(own, own)

    def _party(self, id: str) -> str:
        names = {found.id: found.name for found in self.plan.definition.participants}
        return "the system" if id == self.plan.party.id else names.get(id, id)
