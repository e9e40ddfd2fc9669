"""Does the work of `ebtsim check`: tells what kind of file it is given, and finds its faults."""

import re
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

from ebtsim.datafiles import reader
from ebtsim.files import InputError, Place, Problem, nearest
from ebtsim.files.documents import Document
from ebtsim.files.problems import PROBLEMS_KEPT
from ebtsim.files.text import opened
from ebtsim.market import Core, Definition, Message, Reason, Receive
from ebtsim.market.validation import fault_reason
from ebtsim.marketfile import consumers, load_definition
from ebtsim.scenario import runner
from ebtsim.wire import Fault, as_text

LARGEST_MESSAGE_BYTES = 32 * 1024 * 1024
"""Only a data file is larger, and that is read as a stream."""
_ROOT = re.compile(r"<(?![?!])([\w.:-]+)")
_EIEP = re.compile(r'\A"?HDR"?[,;\t]|\A\{[^{]*"FileType"', re.IGNORECASE)
_OWN_ID = re.compile(r"([0-9]{10}:(?!000000)[0-9A-Z]{6}|EMC[0-9]{6})?")


@dataclass
class Inspection:
    what: str
    faults: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    replies: list[Message] = field(default_factory=list)


class Inspector:
    """Checks files. With a `sender`, each message is also sent to one market, which keeps what it accepts."""

    def __init__(self, definition: Definition, sender: str | None, type: str | None) -> None:
        self._market, _ = Core.open(definition)
        self._sender = definition.participant_id(sender) if sender else sender
        self._type = type
        types = self._market.rulebook.messages
        if type and type not in types and not sender:
            raise InputError(Problem(f'There is no message type "{type}".{nearest(type, types)}'))

    def inspect(self, path: Path) -> Inspection:
        with opened(path) as file:
            content = file.read(LARGEST_MESSAGE_BYTES + 1)
        text = as_text(content[:65536]).lstrip("\ufeff \t\r\n")
        if _EIEP.search(text):
            message = "this is one of New Zealand's exchange files. Give it to `ebtsim eiep check`"
            raise InputError(Problem(message, Place(str(path))))
        if text.startswith("<") or path.suffix.lower() == ".xml":
            if not reader.holds_data(text) or (self._sender and "<FileData" in text):
                return self._message(path, content)
        elif path.suffix.lower() in (".yaml", ".yml", ".json"):
            return self._yaml(path)
        findings = reader.check(path, self._market.codec)
        if findings.faults and consumers.is_table(path):
            return _consumers_table(path)
        return Inspection("data file", list(findings.faults), list(findings.warnings))

    def _yaml(self, path: Path) -> Inspection:
        what = "YAML"
        try:
            document = Document.read(path)
            keys = document.data if isinstance(document.data, dict) else {}
            if not {"participants", "consumers", "clock"}.intersection(keys):
                return Inspection("scenario", runner.problems(path))
            what = "market file"
            _, step = Core.open(load_definition(document, path.parent))
        except InputError as error:
            return Inspection(what, list(error.problems))
        return Inspection(what, warnings=[Problem(note.text, Place(str(path))) for note in step.notes])

    def _message(self, path: Path, body: bytes) -> Inspection:
        codec, text = self._market.codec, as_text(body)
        root = _ROOT.search(re.sub(r"(?s)<!--.*?(-->|$)", "", text[:65536]))
        roots = {layout.root: name for name, layout in self._market.rulebook.messages.items()}
        type = self._type or roots.get(root[1] if root else "")
        parsed = codec.parse(type if type in codec.layouts else None, body)
        if type is None:
            name = root[1] if root else ""
            unknown = f'No message has the root element "{name}".{nearest(name, roots)}'
            fault = parsed.fault or Fault("message-elements", name, "", unknown)
            return Inspection("message", [self._problem(path, text, fault, "4")])
        if self._sender is None:
            faults = [parsed.fault] if parsed.fault else codec.faults(type, parsed.fields)
            faults = faults or self._id_faults(type, parsed.transaction_id)
            section = codec.layouts[type].section
            del faults[PROBLEMS_KEPT:]
            return Inspection(type, [self._problem(path, text, fault, section) for fault in faults])
        step = self._market.apply(Receive(self._sender, type, body))
        line, column = (parsed.fault.line, parsed.fault.column) if parsed.fault else (None, None)
        faults_found = [_placed(path, text, reason, line, column) for reason in step.reasons[:PROBLEMS_KEPT]]
        warnings = [Problem(note.text, Place(str(path))) for note in step.notes if note.kind == "warning"]
        return Inspection(type, faults_found, warnings, step.messages)

    def _id_faults(self, type: str, transaction_id: str) -> list[Fault]:
        """Checks the shape of a new request's id. With no sender, its first ten digits cannot be checked."""
        starts = any(
            kind.message == type and not kind.follows for kind in self._market.rulebook.kinds.values()
        )
        if not starts or _OWN_ID.fullmatch(transaction_id):
            return []
        text = (
            "A new request's id must be the sender's ten-digit id, a colon, and six capitals or digits "
            "from 000001 to ZZZZZZ."
        )
        return [Fault("transaction-id-form", "TransactionId", transaction_id, text)]

    def _problem(self, path: Path, text: str, fault: Fault, section: str) -> Problem:
        return _placed(path, text, fault_reason(self._market, fault, section), fault.line, fault.column)


def _consumers_table(path: Path) -> Inspection:
    what = "table of consumers"
    try:
        deque(consumers.table_entries(path, default_supplier="MSSL"), maxlen=0)
    except InputError as error:
        return Inspection(what, list(error.problems))
    unchecked = (
        "each row was checked by itself. To check the suppliers, and that no account is repeated, "
        "check a market file that names this table."
    )
    return Inspection(what, warnings=[Problem(unchecked, Place(str(path)))])


def _placed(path: Path, text: str, reason: Reason, line: int | None, column: int | None) -> Problem:
    """Makes a problem that points at the parser's position, or else at the element with the faulty value."""
    width = 1
    if line is None and reason.field:
        name, value = re.escape(reason.field), re.escape(reason.value)
        empty = "" if value else rf"|<{name}\s*/>"
        found = re.search(rf"<{name}>\s*{value}\s*</{name}>{empty}", text) or re.search(
            rf"<{name}\b[^>]*>", text
        )
        if found:
            line = text.count("\n", 0, found.start()) + 1
            column = found.start() - text.rfind("\n", 0, found.start())
            width = len(found[0].partition("\n")[0])
    lines = text.split("\n")
    source = lines[line - 1].rstrip("\r") if line and line <= len(lines) else None
    detail = f"{reason.code} ({reason.rule}, section {reason.clause})"
    return Problem(reason.text, Place(str(path), line, column, width, source), detail)
