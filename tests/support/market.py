"""The standard market's ids, and participants' messages that are written here and not by the engine.

That market starts on Mon 3 March 2025. That month's only holiday is Mon 31 March.
"""

from xml.sax.saxutils import escape

MSSL, EBS, EMC = "9300000000", "9300000009", "9300000008"
ALPHA, BETA, GAMMA, FLEX, PEAK = "9300000001", "9300000002", "9300000003", "9300000005", "9300000006"
FLAT, BAKERY, PLANT, MILL = "9301000001", "9301000002", "9301000007", "9301000016"

COMMON = "TransactionId AccountNumber ConsumerName Postcode"
DATED = f"{COMMON} ActionDate UserId SendingPartyType"
LAYOUTS = {
    "Consumer Transfer": f"ConsumerTransfer {COMMON} NewSupplierId ActionDate BillingOption UserId "
    "SendingPartyType SelfReadOption",
    "Non Market to Market Consumer Transfer": "NcctoCCConsumerTransfer TransactionId EBSAccountNumber ConsumerName "
    "Postcode NewSupplierId ActionDate BillingOption UserId SendingPartyType MeterOption SelfReadOption",
    "Account Closure": f"AccountClosure {DATED}",
    "Temporary Disconnection Voluntary": f"TemporaryDisconnectionVoluntary {DATED}",
    "Billing Option Change": "BillingOptionChange TransactionId AccountNumber ActionDate BillingOption ConsumerName "
    "UserId SendingPartyType",
    "Consumer History": "ConsumerHistory TransactionId AccountNumber ConsumerName DeliveryMethod IntendedRecipient "
    "UserId SendingPartyType PeriodFrom PeriodTo",
    "Special Read": "SpecialRead TransactionId AccountNumber ConsumerName UserId SendingPartyType Postcode",
    "Meter Option Change": "MeterOptionChange TransactionId AccountNumber ConsumerName UserId SendingPartyType "
    "Postcode MeterOption",
    "Demand Response Registration Transfer": f"DRRegistrationTransfer {COMMON} RequestType NewDRAId LoadFacility "
    "ActionDate UserId",
    "Demand Response De-Registration": f"DRDRegistration {DATED}",
    "Raw Price Document": "FileData TransactionId ContentFormat Compressed UserId Data SendingPartyType",
    "Transaction Acknowledgement": "TransactionAcknowledgement TransactionId UserId SendingPartyType",
    "Termination Transaction Acknowledgement": "TerminationTransactionAcknowledgement TransactionId UserId "
    "SendingPartyType",
    "New Action Date Notice": "NewDate TransactionId ActionDate UserId SendingPartyType",
    "Termination Notification": "TerminationNotification TransactionId AccountNumber ConsumerName UserId "
    "SendingPartyType",
    "Objection Notification": "ObjectionNotification TransactionId SendingPartyType UserId",
}
USUAL = {
    "TransactionId": f"{BETA}:000001",
    "AccountNumber": BAKERY,
    "EBSAccountNumber": "8901000014",
    "ConsumerName": "A name",
    "Postcode": "238801",
    "NewSupplierId": BETA,
    "ActionDate": "20250321000000",
    "BillingOption": "RCB",
    "UserId": "tester",
    "SendingPartyType": "SE",
    "SelfReadOption": "",
    "MeterOption": "AMI",
    "DeliveryMethod": "E",
    "IntendedRecipient": ALPHA,
    "PeriodFrom": "20250227",
    "PeriodTo": "20250228",
    "RequestType": "DTF",
    "NewDRAId": PEAK,
    "LoadFacility": "PEAK-1",
    "ContentFormat": "CSV",
    "Compressed": "N",
    "Data": "not prices",
}


def body(type="Consumer Transfer", **fields):
    root, *names = LAYOUTS[type].split()
    values = USUAL | fields
    inner = "".join(f"<{name}>{escape(values[name])}</{name}>" for name in names if values[name] is not None)
    return f"<{root}>{inner}</{root}>"


def request(consumer, sender, type="Consumer Transfer", **fields):
    """Returns the body of a request about a consumer, with that consumer's own numbers and postcode."""
    usual = {"TransactionId": f"{sender}:000001", "NewSupplierId": sender, "NewDRAId": sender}
    usual |= {"AccountNumber": consumer.account, "EBSAccountNumber": consumer.ebs_account}
    return body(type, **usual | {"Postcode": consumer.postcode} | fields)


def batch(header_id, items, count=None):
    header = f"<HeaderTransactionId>{header_id}</HeaderTransactionId><RecordCount>{count or len(items)}</RecordCount>"
    return (
        f"<MassConsumerTransfer><Header>{header}</Header><Data>{''.join(items)}</Data></MassConsumerTransfer>"
    )


def rules(messages):
    return [reason.rule for message in messages for reason in message.reasons]


def notices(messages):
    """Who was sent what, data files aside."""
    return [(message.to, message.type) for message in messages if not message.type.endswith(" Data")]
