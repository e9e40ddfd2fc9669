"""Takes a participant's message: judges it, answers it, and acts on it."""

import re
from collections.abc import Callable

from ebtsim.files import nearest
from ebtsim.market import conflicts, followups, lifecycle
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.data.pricing import take_prices
from ebtsim.market.kinds import kind_of, kinds_by_message
from ebtsim.market.records import Transaction
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.market.steps import Reason, Receive
from ebtsim.market.validation import ERROR_CODES, fault_reason, validate
from ebtsim.rulebook.rows import Kind
from ebtsim.wire import Fault, Fields

LONGEST_ECHOED_ID = 64
ACKNOWLEDGEMENT_ROOTS = ("TransactionAcknowledgement", "TerminationTransactionAcknowledgement")
_SERIAL = re.compile(":[0-9A-Z]{6}")
_PRICES_ID = re.compile("EMC[0-9]{6}")


def receive(market: State, message: Receive) -> None:
    known = message.type in kinds_by_message(market.rulebook)
    parsed = market.codec.parse(message.type if known else None, message.body)
    transaction_id = market.step.transaction_id = parsed.transaction_id[:LONGEST_ECHOED_ID]
    faults = [parsed.fault] if parsed.fault else _header_faults(market, message, known)
    if not known:
        reasons = _first_stage(market, faults, "4")
        _answer(market, message.sender, transaction_id, reasons, None, parsed.root in ACKNOWLEDGEMENT_ROOTS)
        return
    kind, fields = kind_of(market, message.sender, message.type, parsed.fields), parsed.fields
    if parsed.fault is None and kind.id == "mass-transfer":
        header = market.codec.roots[message.type].children[0]
        fields = fields["Header"] | fields["Data"]
        faults += header.faults(fields)
    elif parsed.fault is None:
        faults += market.codec.faults(message.type, fields)
    market.step.account = _take(market, kind, message.sender, transaction_id, fields, faults)


def reasons_against(market: State, message: Receive) -> list[Reason]:
    """Returns why a message of a known type, or its items, would be rejected now. It changes nothing."""
    parsed = market.codec.parse(message.type, message.body)
    if parsed.fault:
        return _first_stage(market, [parsed.fault], "4")
    kind, fields = kind_of(market, message.sender, message.type, parsed.fields), parsed.fields
    if kind.id == "mass-transfer":
        fields = fields["Header"] | fields["Data"]
        faults = list(market.codec.roots[message.type].children[0].faults(fields))
    else:
        faults = market.codec.faults(message.type, fields)
    reasons = _judge(market, kind, message.sender, parsed.transaction_id, fields, faults)[1]
    for item in () if reasons else fields.get("ConsumerTransfer", ()):
        faults = market.codec.faults("Consumer Transfer", item)
        transfer = market.rulebook.kinds["transfer"]
        reasons += _judge(market, transfer, message.sender, item["TransactionId"], item, faults)[1]
    return reasons


def _judge(
    market: State, kind: Kind, sender: str, transaction_id: str, fields: Fields, faults: list[Fault]
) -> tuple[Request, list[Reason], Callable[[], None] | None]:
    """Returns the request, why it fails, and the function that accepts it. It changes nothing."""
    assert kind.message is not None
    if not kind.follows and not _is_own_id(market, kind, sender, transaction_id):
        faults += _id_faults(sender, transaction_id, fields, faults)
    request = Request.from_message(market, kind, sender, transaction_id, fields)
    section = market.rulebook.messages[kind.message].section
    if reasons := _first_stage(market, faults, section) or validate(request):
        return request, reasons, None
    return request, *_decide(request, kind)


def _take(
    market: State, kind: Kind, sender: str, transaction_id: str, fields: Fields, faults: list[Fault]
) -> str | None:
    """Deals with one request, mass item or follow-up, and returns the account that it concerns."""
    request, reasons, accept = _judge(market, kind, sender, transaction_id, fields, faults)
    about = request.transaction or request.consumer
    account = about.account if about else None
    own_id = bool(reasons) and not kind.follows and _is_own_id(market, kind, sender, transaction_id)
    if own_id and transaction_id not in market.transactions:
        market.keep(
            Transaction(
                transaction_id, kind.id, market.now, "rejected", "rejected", sender=sender, account=account
            )
        )
    if reasons or kind.id != "mass-transfer":
        _answer(market, sender, transaction_id, reasons, account, kind.id in followups.ACKNOWLEDGEMENTS)
    if accept and not reasons:
        accept()
    return account


def _decide(request: Request, kind: Kind) -> tuple[list[Reason], Callable[[], None]]:
    market = request.market
    if kind.follows:
        return [], lambda: followups.apply(request)
    transaction = request.draft()
    reasons, displaced = conflicts.judge(market, transaction)

    def accept() -> None:
        lifecycle.start(market, transaction, displaced)
        if kind.id == "prices":
            take_prices(request)
        for item in request.fields.get("ConsumerTransfer", ()):
            faults = market.codec.faults("Consumer Transfer", item)
            item_id = item["TransactionId"][:LONGEST_ECHOED_ID]
            _take(market, market.rulebook.kinds["transfer"], request.sender or "", item_id, item, faults)

    return reasons, accept


def _answer(
    market: State,
    to: str,
    transaction_id: str,
    reasons: list[Reason],
    account: str | None,
    acknowledgement: bool,
) -> None:
    if market.readings["error-count"] == "first":
        reasons = reasons[:1]
    market.step.reasons += reasons
    if acknowledgement and not _answers_acknowledgement(market, to, transaction_id, reasons):
        return
    attribute = market.readings["error-element"]
    errors = [
        {"ErrorCode": found.code, attribute: found.field, "ErrorValue": found.value} for found in reasons
    ]
    fields = {
        "TransactionId": transaction_id,
        "Result": "fail" if reasons else "pass",
        "ValidationErrors": errors,
    }
    market.send(to, "Validation Acknowledgement", fields, reasons, account)


def _answers_acknowledgement(market: State, sender: str, transaction_id: str, reasons: list[Reason]) -> bool:
    """An invalid one is answered once, or a client that acknowledges everything would never rest."""
    if not reasons:
        return market.readings["reply-type"] == "acknowledge"
    key = ascii(f"{sender} {transaction_id}")
    if key in market.answered:
        return False
    market.answered.put(key, True)
    return True


def _header_faults(market: State, message: Receive, known: bool) -> list[Fault]:
    faults = []
    if not message.sender:
        faults.append(Fault("mandatory", SENDER, "", "Nothing says who sent this message."))
    if not message.type.strip():
        faults.append(Fault("mandatory", "X-JMS-TYPE", "", "The header X-JMS-TYPE is missing or empty."))
    elif not known:
        name = message.type[:LONGEST_ECHOED_ID]
        text = f'"{name}" is not a type that participants send.{nearest(name, kinds_by_message(market.rulebook))}'
        faults.append(Fault("message-type", "X-JMS-TYPE", message.type, text))
    return faults


def _is_own_id(market: State, kind: Kind, sender: str, transaction_id: str) -> bool:
    if kind.id == "prices" and _PRICES_ID.fullmatch(transaction_id):
        return sender in market.participants and market.participants[sender].type == "EMC"
    return (
        len(sender) == 10
        and transaction_id.startswith(sender)
        and bool(_SERIAL.fullmatch(transaction_id, 10))
    )


def _id_faults(sender: str, transaction_id: str, fields: Fields, others: list[Fault]) -> list[Fault]:
    element = "HeaderTransactionId" if "HeaderTransactionId" in fields else "TransactionId"
    if any(fault.element == element for fault in others):
        return []
    text = f"A new request's id is the sender's, a colon and six capitals or digits, such as {sender}:000001."
    return [Fault("transaction-id-form", element, transaction_id, text)]


def _first_stage(market: State, faults: list[Fault], section: str) -> list[Reason]:
    rules = market.rulebook.validations
    for stage in ERROR_CODES if faults else ():
        if found := [fault for fault in faults if rules[fault.rule].stage == stage]:
            return [fault_reason(market, fault, section) for fault in found]
    return []
