"""Handles a participant's message: reads it, judges it, answers it, and acts on it."""

import re
from hashlib import blake2b

from ebtsim.files import nearest
from ebtsim.market import conflicts, followups, lifecycle
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.conflicts import Displaced
from ebtsim.market.data.pricing import take_prices
from ebtsim.market.kinds import kind_of, kinds_by_message
from ebtsim.market.records import Transaction
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.market.steps import Reason, Receive
from ebtsim.market.validation import ERROR_CODES, fault_reason, validate
from ebtsim.rulebook.message_types import MASS_TRANSFER, PRICES, TRANSFER, VERDICT
from ebtsim.wire import Fault

LONGEST_ECHOED_ID = 64
_SERIAL = re.compile(":(?!000000)[0-9A-Z]{6}")
_PRICES_ID = re.compile("EMC[0-9]{6}")


def receive(market: State, message: Receive) -> None:
    if message.type in kinds_by_message(market.rulebook):
        request, faults = _read(market, message)
        market.step.transaction_id, market.step.account = request.id, request.account
        _take(request, faults)
        return
    reasons, transaction_id, root = _read_unknown_type(market, message)
    market.step.transaction_id = transaction_id
    types = (kind.message for kind in market.rulebook.kinds.values() if kind.purpose == "acknowledge")
    acknowledgement = any(market.rulebook.messages[type].root == root for type in types if type)
    _answer(market, message.sender, transaction_id, reasons, None, acknowledgement)


def reasons_against(market: State, message: Receive) -> list[Reason]:
    """Returns why a message, or the items of a mass transfer, would be rejected now. It changes nothing."""
    if message.type not in kinds_by_message(market.rulebook):
        return _read_unknown_type(market, message)[0]
    request, faults = _read(market, message)
    return _judge(request, faults)[0] or [
        found
        for item in request.fields.get("ConsumerTransfer", ())
        for found in _judge(*_item(request, item))[0]
    ]


def _read(market: State, message: Receive) -> tuple[Request, list[Fault]]:
    """Parses a message of a known type, and returns it with the faults in its XML and its values."""
    sender, type = message.sender, message.type
    parsed = market.codec.parse(type, message.body)
    fields, transaction_id = parsed.fields, parsed.transaction_id
    kind = kind_of(market, sender, type, fields)
    if parsed.fault:
        faults = [parsed.fault]
    elif type == MASS_TRANSFER:  # the items are judged one by one, later
        fields = fields["Header"] | fields["Data"]
        faults = _sender_faults(sender) + market.codec.roots[type].children[0].faults(fields)
    else:
        faults = _sender_faults(sender) + market.codec.faults(type, fields)
    return Request.from_message(market, kind, sender, transaction_id[:LONGEST_ECHOED_ID], fields), faults


def _item(batch: Request, fields: dict[str, str]) -> tuple[Request, list[Fault]]:
    market, sender, item_id = batch.market, batch.sender or "", fields["TransactionId"][:LONGEST_ECHOED_ID]
    kind = kind_of(market, sender, TRANSFER, fields)
    return Request.from_message(market, kind, sender, item_id, fields), market.codec.faults(TRANSFER, fields)


def _read_unknown_type(market: State, message: Receive) -> tuple[list[Reason], str, str]:
    """Returns why the message fails, with the id and the root element that it seems to have."""
    parsed, name = market.codec.parse(None, message.body), message.type[:LONGEST_ECHOED_ID]
    if message.type.strip():
        text = f'"{name}" is not a type that participants send.{nearest(name, kinds_by_message(market.rulebook))}'
        fault = Fault("message-type", "X-JMS-TYPE", message.type, text)
    else:
        text = "The header X-JMS-TYPE is missing or empty. It must hold the message's type."
        fault = Fault("mandatory", "X-JMS-TYPE", "", text)
    faults = [parsed.fault] if parsed.fault else [*_sender_faults(message.sender), fault]
    return _first_stage(market, faults, "4"), parsed.transaction_id[:LONGEST_ECHOED_ID], parsed.root


def _judge(request: Request, faults: list[Fault]) -> tuple[list[Reason], Transaction | None, list[Displaced]]:
    """Returns why the request fails, the transaction that it would start, and what that displaces."""
    market, kind = request.market, request.kind
    assert kind is not None and kind.message is not None
    if not kind.follows and not _has_own_id(request):
        faults += _id_faults(request, faults)
    if faults:
        return _first_stage(market, faults, market.rulebook.messages[kind.message].section), None, []
    if (reasons := validate(request)) or kind.follows:
        return reasons, None, []
    transaction = request.draft()
    reasons, displaced = conflicts.judge(market, transaction)
    return reasons, transaction, displaced


def _take(request: Request, faults: list[Fault]) -> None:
    """Answers one request, item of a mass transfer or follow-up, and acts on it if it passes."""
    market, kind, sender = request.market, request.kind, request.sender
    assert kind is not None and sender is not None
    reasons, transaction, displaced = _judge(request, faults)
    if reasons or kind.message != MASS_TRANSFER or market.readings["mass-header"] == "acknowledge":
        _answer(market, sender, request.id, reasons, request.account, kind.purpose == "acknowledge")
    if reasons:
        if not kind.follows and _has_own_id(request) and request.id not in market.transactions:
            rejected = Transaction(request.id, kind.id, market.now, "rejected", "rejected")
            rejected.sender, rejected.account = sender, request.account
            market.keep(rejected)
    elif transaction is None:
        followups.apply(request)
    else:
        lifecycle.start(market, transaction, displaced)
        if kind.message == PRICES:
            take_prices(request)
        for item in request.fields.get("ConsumerTransfer", ()):
            _take(*_item(request, item))


def _answer(
    market: State,
    to: str,
    transaction_id: str,
    reasons: list[Reason],
    account: str | None,
    acknowledgement: bool,
) -> None:
    """Sends the Validation Acknowledgement, unless the message was an acknowledgement that gets none."""
    errors = []
    if reasons:
        reasons = reasons[:1] if market.readings["error-count"] == "first" else reasons
        market.step.reasons += reasons
        attribute = market.readings["error-element"]
        errors = [
            {"ErrorCode": found.code, attribute: found.field, "ErrorValue": found.value} for found in reasons
        ]
    if acknowledgement and not _answers_acknowledgement(market, to, transaction_id, reasons):
        return
    result = market.rulebook.result_word(passed=not reasons)
    fields = {"TransactionId": transaction_id, "Result": result, "ValidationErrors": errors}
    market.send(to, VERDICT, fields, reasons, account)


def _answers_acknowledgement(market: State, sender: str, transaction_id: str, reasons: list[Reason]) -> bool:
    """Says whether an acknowledgement gets a reply.

    The same fault on the same notice is answered only once. Otherwise a client that acknowledges
    everything, replies included, would exchange messages with the MSSL for ever.
    """
    if not reasons:
        return market.readings["reply-type"] == "acknowledge"
    key = ascii(f"{sender} {transaction_id}")
    if market.readings["invalid-acknowledgement"] == "each-fault":
        notices = _notices_unanswered(market.transactions.get(transaction_id), sender)
        key += " " + blake2b(ascii((notices, reasons)).encode(), digest_size=8).hexdigest()
    if key in market.answered:
        return False
    market.answered.put(key, True)
    return True


def _notices_unanswered(transaction: Transaction | None, party: str) -> list[str]:
    """Names the notices that a party has yet to answer or, if there are none, how far the transaction has come."""
    if transaction is None:
        return []
    owed = [f"{found.notice} {found.since}" for found in transaction.awaited if found.party == party]
    return owed or [transaction.state]


def _sender_faults(sender: str) -> list[Fault]:
    if sender:
        return []
    return [
        Fault(
            "mandatory", SENDER, "", "Nothing says who sent this message. Send it on a participant's queue."
        )
    ]


def _has_own_id(request: Request) -> bool:
    """Says whether a new request's id has the form that its sender must use (sections 4.1 and 6.1)."""
    sender = request.sender or ""
    if len(sender) == 10 and request.id.startswith(sender) and _SERIAL.fullmatch(request.id, 10):
        return True
    from_the_emc = request.party is not None and request.party.type == "EMC"
    is_prices = request.kind is not None and request.kind.message == PRICES
    return from_the_emc and is_prices and bool(_PRICES_ID.fullmatch(request.id))


def _id_faults(request: Request, others: list[Fault]) -> list[Fault]:
    if any(fault.element == request.id_element for fault in others):
        return []
    text = (
        "A new request's id must be the sender's id, a colon and six capitals or digits from 000001 to ZZZZZZ, "
        f"such as {request.sender}:000001."
    )
    return [Fault("transaction-id-form", request.id_element, request.id, text)]


def _first_stage(market: State, faults: list[Fault], section: str) -> list[Reason]:
    """Returns a reason for each fault of the first stage that has any."""
    rules = market.rulebook.validations
    first = min((rules[fault.rule].stage for fault in faults), key=list(ERROR_CODES).index)
    return [fault_reason(market, fault, section) for fault in faults if rules[fault.rule].stage == first]
