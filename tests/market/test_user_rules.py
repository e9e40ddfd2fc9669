"""Every key of a user's row is honoured, or refused with its place. The market starts on Mon 3 March 2025."""

import json
import re

import pytest

from ebtsim import InputError
from ebtsim.datafiles.charges import Charge, Rate
from ebtsim.files import shipped
from ebtsim.market.user_rules import load_rules
from ebtsim.marketfile import load_definition, market_document
from ebtsim.rulebook import Rulebook, rows
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLAT, FLEX, GAMMA, MSSL, PEAK, PLANT, notices
from tests.support.steps import (
    BILLING,
    CLOSURE,
    DISCONNECTION,
    DR,
    NEW_DATE,
    TERMINATION,
    Story,
    assert_says,
    format_1,
    moment,
)

RETURN = {"NewSupplierId": MSSL, "BillingOption": "SB"}
NEW = "id: mine, section: '9'"
TERMINATED = "Transaction Terminated Notification"


@pytest.fixture
def write(tmp_path):
    def write(**tables):
        for name, text in tables.items():
            listed = [text] if isinstance(text, str) else text
            lines = ["# mine", *(f"- {{{row}}}" for row in listed)]
            (tmp_path / f"{name}.yaml").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path

    return write


@pytest.fixture
def market(write):
    return lambda **tables: Story(load_definition(*market_document("standard"), rules=write(**tables)))


# fmt: off
REFUSED = [
    ("validations", "id: postcode-matches, business_days: 3", 'has no "business_days"'),
    ("validations", "id: postcode-matches, calendar_days: 3", 'has no "calendar_days"'),
    ("validations", "id: date-ceiling, bound: after", 'has no "bound"'),
    ("validations", "id: closure-lead, billing: SB", "a key of transfer-billing"),
    ("validations", "id: closure-lead, to: [MSSL]", 'can have "to: MSSL"'),
    ("validations", "id: dr-lead, from: [MPR]", 'can have "from: MPR"'),
    ("validations", "id: closure-lead, about: [transfer]", 'can have "about: transfer"'),
    ("validations", "id: mass-count, meter: AMI", "has a consumer"),
    ("validations", "id: closure-lead, consumer: {status: [closed]}", "active, pending or inactive"),
    ("validations", "id: closure-lead, kinds: [history]", "has no action date"),
    ("validations", "id: closure-lead, kinds: [involuntary-disconnection]", "List its act"),
    ("validations", "id: postcode-matches, acts: [close-account]", "has no Postcode"),
    ("validations", "id: closure-lead, stage: mandatory", "only the built-in rules"),
    ("validations", "id: closure-lead, check: leads", 'Did you mean "lead"?'),
    ("validations", "id: mandatory, kinds: [transfer]", "built in"),
    ("validations", "id: account-exists, enabled: false", "cannot handle"),
    ("validations", "id: transaction-known, from: [MPR]", "cannot handle"),
    ("validations", f"{NEW}, check: lead, business_days: 20", "would apply to nothing"),
    ("validations", f"{NEW}, check: consumer-is, kinds: [transfer]", 'needs "consumer"'),
    ("validations", f"{NEW}, check: lead, kinds: [transfer], meter: SRLP, business_days: 2", "at least as strict"),
    ("validations", f"{NEW}, check: date-ceiling, kinds: [transfer], calendar_days: 120", "at least as strict"),
    ("validations", "id: closure-lead, before: {enabled: false}", "only for shipped rows"),
    ("conflicts", f"{NEW}, incoming: [history], pending: [transfer], earlier: keep, same: keep, later: keep",
     "never pending"),
    ("conflicts", f"{NEW}, incoming: [transfer], pending: [], earlier: keep, same: keep, later: keep",
     "decides no pair"),
    ("conflicts", "id: closure-after-closure, incoming: [facility-closure]", "meets only others"),
    ("conflicts", "id: closure-after-closure, after_objections: keep", "can be objected to"),
    ("notices", "id: pending-transfer, by: sender", "a key of terminations.yaml"),
    ("notices", "id: complete-transfer, kinds: [history]", "never sends a Change Complete"),
    ("notices", "id: complete-transfer, from: [DRA]", "no request can fit"),
    ("notices", "id: complete-meter-change, to: [MPR]", "no request can fit"),
    ("notices", "id: complete-meter-change, initiated: [MSSL]", "no request can fit"),
    ("notices", "id: complete-meter-change, notify: [new]", 'has a party "new"'),
    ("notices", f"{NEW}, kinds: [transfer], notify: [new]", 'needs a "message"'),
    ("notices", f"{NEW}, message: Change Complete, kinds: [transfer], notify: []", "does nothing"),
    ("notices", f"{NEW}, message: Change Pending, kinds: [billing-option-change], notify: [current]",
     "needs an ActionType"),
    ("terminations", "id: mpr-to-mpr-by-sender, message: Change Pending", "a key of notices.yaml"),
    ("terminations", "id: mpr-to-mpr-by-sender, by: objector", "no request can fit"),
    ("terminations", f"{NEW}, kinds: [history], notify: [sender]", "no request can fit"),
    ("terminations", f"{NEW}, kinds: [dra-closure], account: [active], notify: [current]", "no request can fit"),
    ("terminations", "id: unlisted-termination, enabled: false", "fitting every case"),
    ("kinds", "id: history, timing: start-of-day", "it has no action date"),
    ("kinds", "id: termination, timing: start-of-day", "it has no action date"),
    ("kinds", "id: special-read, timing: half-hour", "it carries no time"),
    ("kinds", "id: transfer, business_days: 3", "a date of its own"),
    ("kinds", "id: special-read, business_days: null", 'needs "business_days"'),
    ("kinds", "id: history, final_bill: true", "no send-final-bill"),
    ("kinds", "id: load-transfer, final_bill: true", "leaves no aggregator"),
    ("kinds", "id: history, cancelled_by: [sender]", "never pending"),
    ("kinds", "id: involuntary-disconnection, senders: [MPR]", "it has no message"),
    ("kinds", "id: data-file, slow: true", "it has no message"),
    ("kinds", "id: billing-option-change, action_type: Account Closure", "gives it a Change Pending"),
    ("kinds", "id: transfer, action_type: Switch", "change fields.yaml too"),
    ("kinds", "id: transfer, request_type: REG", "no RequestType"),
    ("kinds", "id: dr-transfer, request_type: XYZ", "must be REG, DTF or LTF"),
    ("kinds", "id: transfer, message: Account Closure", "cannot be changed"),
    ("kinds", "id: transfer, follows: true", "cannot be changed"),
    ("kinds", "id: transfer, purpose: terminate", "cannot be changed"),
    ("kinds", "id: transfer, demand_response: true", "cannot be changed"),
    ("kinds", "id: transfer, party: new", "not a follow-up"),
    ("kinds", "id: new-date, when_meter_ready: true", "first row"),
    ("kinds", "id: new-closure-date, about: [history]", "has no event new-date"),
    ("kinds", "id: history, sets: {status: inactive}", "changes no one consumer"),
    ("kinds", "id: history, conflict_as: [{name: past}]", "never waits"),
    ("kinds", "id: history, prompt: 'Ask about {Acount}'", "may hold only account"),
    ("kinds", "id: history, windows: {History: {}}", "no action date"),
    ("kinds", "id: transfer, windows: {Home: {NewSupplierId: MSSL}}", "a window may give only"),
    ("kinds", NEW, "no message and no act"),
    ("kinds", f"{NEW}, message: Account Closure", "the event accept"),
    ("acts", "id: reconnect, kind: transfer", "starts no transaction"),
    ("acts", "id: reconnect, optional: [date]", "can take only account"),
    ("acts", "id: send-invoice, narrowed_by: [meter]", "can take only to"),
    ("acts", "id: close-account, arguments: [account]", "takes just account, date"),
    ("acts", "id: close-account, kind_from_ebs: transfer", "cannot stand in"),
    ("acts", f"{NEW}, by: [MSSL]", "would do nothing"),
    ("acts", f"{NEW}, by: [MSSL], kind: history, arguments: [account, date]", "only from its message"),
    ("lifecycles", "id: schedule, if: [take-effect]", '"take-effect" is not known'),
    ("lifecycles", "id: schedule, do: [take-effects]", 'Did you mean "take-effect"?'),
    ("lifecycles", "id: schedule, if: [date-holds]", "cannot be used"),
    ("lifecycles", "id: accept-batch, do: [send-history]", "has no consumer"),
    ("lifecycles", "id: accept-batch, event: acept", "never happens"),
    ("lifecycles", "id: accept-batch, from: [scheduled]", "never reaches scheduled"),
    ("lifecycles", "id: accept-batch, kinds: [mass-transfer, termination]", "is a follow-up"),
    ("lifecycles", "id: accept-batch, kinds: [mass-transfer, transfer]", '"schedule" comes first'),
    ("lifecycles", "id: accept-batch, then: recheck", "no row for the event recheck"),
    ("lifecycles", "id: date-holds, to: date-check", "for ever"),
    ("lifecycles", "id: terminate, from: [scheduled]", "the event terminate"),
    ("states", "id: rejected, outcome: terminated", "cannot be changed"),
    ("states", "id: scheduled, then: settle", "no row takes the event settle"),
    ("states", f"{NEW}, outcome: pending", "could reach this state"),
    ("periods", f"{NEW}, business_days: 2", "nothing would use this row"),
    ("readings", "id: reply-type, values: [loud]", "can only be silent or acknowledge"),
    ("readings", "id: reply-type, number: true", "a number from 1 to 30"),
    ("readings", "id: srlp-lead, values: [soon]", "cannot take this value"),
    ("readings", "id: sender, values: [header]", "no row takes this switch"),
    ("fields", "id: Result, values: [ok]", "are pairs"),
    ("fields", "id: ErrorCode, values: [BAD]", "writes this element itself"),
    ("fields", "id: MeterId, length: 5", "writes this element itself"),
    ("fields", "id: ActionDate, form: day", "in the form time"),
    ("fields", "id: AccountNumber, optional: true", "cannot be optional"),
    ("fields", "id: UserId, elements: [Name]", "holds text"),
    ("fields", "id: MeterOption, values: [AMI, AMR]", "only on AMI or SRLP"),
    ("fields", "id: RequestType, values: [REG, DTF, LTF, NEW]", "no kind has the request_type NEW"),
    ("fields", "id: PostCode, section: '9', length: 5", 'Did you mean "Postcode"?'),
    ("messages", "id: Change Complete, elements: [TransactionId, ActionDate]", "nothing to write"),
    ("messages", "id: New Action Date Notice, elements: [TransactionId, UserId]", "needs the element ActionDate"),
    ("messages", "id: Special Read, elements: [TransactionId, AccountNumber, UserId]", "has no Postcode"),
    ("messages", "id: Account Closure, fields: {Postcod: {length: 5}}", 'Did you mean "Postcode"?'),
    ("messages", "id: Change Complete, sent_by: participant", "cannot be changed"),
    ("messages", "id: Change Complete, data_file: true", "cannot be changed"),
    ("messages", "id: Change Complete, answered_by: Special Read", "must be Transaction Acknowledgement or"),
    ("messages", f"{NEW}, root: Mine, elements: [TransactionId], sent_by: MSSL", "would never send"),
    ("messages", f"{NEW}, root: Mine, elements: [TransactionId], sent_by: participant", "no row of kinds.yaml"),
    ("documents", "id: CustomerInvoiceContent, elements: [Discount]", "nothing to write"),
    ("invoices", f"{NEW}, tax_statement: a, payment_days: 1, provider: a, address: [a, b, c], email: a, telephone: a,"
     " company_number: a, gst_number: a", "is not known"),
    ("charges", "id: meter-reading, periods: [1, 2]", "monthly charge"),
    ("charges", "id: meter-reading, price: USEP", "not known as a rate"),
    ("charges", f"{NEW}, charge: a, description: a, per: kWh, payers: [RCB]", "no starting rate"),
    ("kinds", f"{NEW}, message: Change Complete", "participants do not send"),
    ("kinds", f"{NEW}, message: Termination Notification", 'must be those of "termination"'),
    ("kinds", [f"{NEW}, message: Special Read", "id: other, section: '9', message: Special Read, party: new",
               "id: later, section: '9', message: Special Read"], "the later row"),
    ("kinds", "id: history, prompt: 'Ask about {account'", "may hold only account"),
    ("acts", f"{NEW}, by: [], kind: account-closure, arguments: [account, date]", "nobody could do"),
    ("acts", "id: reconnect, arguments: []", "needs account"),
    ("lifecycles", "id: schedule, do: [send-termination-notices]", "needs the event terminate"),
    ("lifecycles", f"{NEW}, kinds: [], event: accept, from: [received], to: completed", "could never be taken"),
    ("lifecycles", "id: complete, kinds: [transfer]", "no row that leads out"),
    ("lifecycles", "id: accept-batch, to: scheduled", "cannot be in the state scheduled"),
    ("states", "id: due, then: null", 'needs its "then"'),
    ("messages", "id: Validation Acknowledgement, answered_by: Transaction Acknowledgement", "awaits no"),
    ("messages", "id: Change Complete, elements: ['TransactionId*']", "repeats"),
    ("messages", "id: Change Complete, fields: {TransactionId: {length: 5}}", "writes TransactionId itself"),
    ("fields", "id: ActionType, values: [Account Closure]", 'writes "Consumer Transfer"'),
    ("terminations", "id: closure-mpr-mssl-initiated-by-mssl, notify: [new]", 'has a party "new"'),
    ("readings", "id: reply-type, values: []", "at least one value"),
    ("readings", "id: sender, number: true", "needs a default"),
    ("charges", f"{NEW}, charge: a, description: a, per: kWh, price: USEP, payers: []", "nobody would pay"),
    ("rates", "id: gst-2023, from: 2024-01-01", "from the same day"),
    ("rates", "id: meter-reading, from: 2026-01-01", "no starting rate"),
    ("validations", f"{NEW}, check: lead, business_days: 20, kinds: [transfer], from: [EBS]", 'have "from: EBS"'),
    ("validations", "id: non-market-lead-srlp, from: [MSSL]", 'can have "from: MSSL"'),
    ("kinds", "id: non-market-transfer, final_bill: true", "EBS, which gets no files"),
    ("fields", "id: SelfReadOption, values: [X, N]", "only one"),
    ("notices", "id: pending-transfer, from: [MSSL]", 'has a party "current" to tell'),
    ("terminations", f"{NEW}, kinds: [transfer], by: sender, notify: [sender]", "never told"),
    ("terminations", "id: dr-transfer-by-objector, notify: [current]", "never told"),
    ("rates", f"{NEW}, of: energy, value: 1", '"energy" is not known'),
    ("kinds", "id: involuntary-disconnection, prompt: Ask", "it has no message"),
    ("kinds", "id: involuntary-disconnection, windows: {Cut: {}}", "it has no message"),
    ("kinds", "id: involuntary-disconnection, cancelled_by: [sender]", "it has no sender"),
    ("kinds", "id: facility-closure, cancelled_by: [consumer]", "it has no consumer or sender"),
    ("kinds", "id: transfer, about: [history]", "not a follow-up"),
    ("kinds", "id: transfer, when_meter_ready: true", "not a follow-up"),
    ("kinds", "id: acknowledgement, prompt: Say yes", "nobody is prompted"),
    ("kinds", "id: history, business_days: 3", "never waits"),
    ("kinds", "id: dr-registration, final_bill: true", "leaves no aggregator"),
    ("kinds", "id: history, prompt: 'Ask about {account!r}'", "may hold only account"),
    ("acts", "id: close-account, optional: [day]", "takes just account, date"),
    ("conflicts", "id: closure-after-closure, incoming: [history]", "never pending"),
    ("conflicts", "id: closure-after-closure, pending: [history]", "never pending"),
    ("validations", "id: billing-split, billing: null", 'needs "billing"'),
    ("validations", "id: ebs-account-exists, enabled: false", "cannot handle"),
    ("validations", "id: new-supplier-known, enabled: false", "cannot handle"),
    ("validations", "id: new-dra-known, enabled: false", "cannot handle"),
    ("validations", "id: facility-open, enabled: false", "cannot handle"),
    ("validations", "id: transaction-pending, enabled: false", "cannot handle"),
    ("rates", "id: loss-factor-home, value: 10", "above 0 and below 10"),
]
# fmt: on


@pytest.mark.parametrize(
    ("table", "row", "words"), REFUSED, ids=[f"{table} {row}"[:70] for table, row, _ in REFUSED]
)
def test_what_would_not_be_honoured_is_refused_at_its_line(write, table, row, words):
    with pytest.raises(InputError) as refusal:
        load_rules(write(**{table: row}))
    assert any(
        words in problem.message and str(problem.place).endswith(f"{table}.yaml:2")
        for problem in refusal.value.problems
    ), str(refusal.value)


ONE_KEY_CHANGED = [case for case in REFUSED if re.fullmatch(r"id: (?!mine)[^,]+, \w+: [^:]+", str(case[1]))]
AT_THE_ROW = {
    "no request can fit",
    '"schedule" comes first',
    "a number from 1 to 30",
    'has a party "current" to tell',
}
"""These faults come of several keys together, so their place is the row's first line."""


@pytest.mark.parametrize(
    ("table", "row", "words"),
    ONE_KEY_CHANGED,
    ids=[f"{table} {row}"[:70] for table, row, _ in ONE_KEY_CHANGED],
)
def test_the_line_is_that_of_the_key_which_was_changed(write, table, row, words):
    with pytest.raises(InputError) as refusal:
        load_rules(write(**{table: row.replace(", ", ",\n   ", 1)}))
    lines = {problem.place.line for problem in refusal.value.problems if words in problem.message}
    assert (2 if words in AT_THE_ROW else 3) in lines


# fmt: off
ALWAYS_HONOURED = {"name", "root", "meaning", "declaration", "limit_megabytes", "limit_tags", "illustrative"}
TABLES = {
    rows.Kind: "kinds", rows.Layout: "messages", rows.Rule: "validations", rows.Conflict: "conflicts",
    rows.Notice: "notices terminations", rows.ActRow: "acts", rows.Transition: "lifecycles", rows.StateRow: "states",
    rows.Reading: "readings", rows.Period: "periods", rows.FieldRow: "fields", Charge: "charges", Rate: "rates",
}
# fmt: on


@pytest.mark.parametrize("model", TABLES, ids=TABLES.values())
def test_no_key_has_been_left_out_of_the_review(model):
    tried = " ".join(f" {row}" for table, row, _ in REFUSED if table in TABLES[model].split())
    keys = {field.alias or name for name, field in model.model_fields.items()} - set(rows.Row.model_fields)
    assert {key for key in keys if f" {key}:" not in tried} <= ALWAYS_HONOURED


PING = "id: Ping, section: '9', sent_by: participant, root: Ping"
ASKS_FOR_A_PING = "id: ping, section: '9', message: Ping, senders: [MPR]"
HOLD = {
    "states": "id: held, section: '9', outcome: pending",
    "lifecycles": [f"{NEW}, kinds: [billing-option-change], event: accept, from: [received], to: held"],
}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"messages": f"{PING}, elements: [UserId]", "kinds": ASKS_FOR_A_PING},
            "needs the element TransactionId",
        ),
        (
            {"messages": f"{PING}, elements: [TransactionId], data_file: true", "kinds": ASKS_FOR_A_PING},
            "only for",
        ),
        (
            {"messages": f"{PING}, elements: [TransactionId]", "kinds": f"{ASKS_FOR_A_PING}, follows: true"},
            'needs both "follows" and a "purpose"',
        ),
        (HOLD, "for the event terminate in the state held"),
    ],
)
def test_rows_of_several_tables_are_reviewed_together(write, tables, words):
    with pytest.raises(InputError, match=words):
        load_rules(write(**tables))


def test_a_new_message_with_a_new_element(market):
    story = market(
        messages=f"{PING}, elements: [TransactionId, Tone, Beat], fields: {{Beat: {{length: 1}}}}",
        fields="id: Tone, section: '9', values: [high]",
        kinds=ASKS_FOR_A_PING,
        lifecycles="id: accept-prices, kinds: [prices, ping]",
    )
    ping = (
        "<Ping><TransactionId>9300000001:00000{}</TransactionId><Tone>{}</Tone><Beat>1</Beat></Ping>".format
    )
    assert [story.send(ALPHA, "Ping", ping(*values)).rules for values in ((1, "high"), (2, "low"))] == [
        [],
        ["field-value"],
    ]


def test_a_new_state(market):
    way_out = "id: out, section: '9', kinds: [billing-option-change], event: terminate, from: [held], to: terminated"
    story = market(states=HOLD["states"], lifecycles=[*HOLD["lifecycles"], way_out])
    assert story.ask(ALPHA, BILLING, BillingOption="SB").transaction.state == "held"
    assert story.answer(ALPHA, TERMINATION).transaction.outcome == "terminated"


def test_defaults_acknowledgements_and_the_fallback_conflict_can_be_changed(market):
    story = market(
        readings="id: reply-type, values: [acknowledge]",
        messages="id: Change Pending, answered_by: Termination Transaction Acknowledgement",
        conflicts=[
            "id: silent-pair, later: reject",
            "id: deregistration-after-dr-request, after_objections: reject",
        ],
        fields="id: UserId, text: Who sent it.",
    )
    [reply] = story.ask(BETA).answer(ALPHA, "Termination Transaction Acknowledgement").messages
    assert (reply.reasons, story.transaction.state) == ([], "scheduled")
    assert story.ask(PEAK, DR, RequestType="REG", ActionDate="20250401000000").rules == ["silent-pair"]


def test_a_copy_of_the_shipped_rules_or_of_the_last_releases_is_accepted(tmp_path):
    assert load_rules(shipped("rules")).digest == Rulebook.load().digest
    for name, table in format_1().rules.items():
        (tmp_path / f"{name}.yaml").write_text(json.dumps(table), encoding="utf-8")
    assert Story(load_definition(*market_document("standard"), rules=tmp_path)).ask(BETA).rules == []


@pytest.mark.parametrize(
    ("scope", "hit", "spared"),
    [
        ("to: [MSSL]", (ALPHA, "bakery", RETURN), (BETA, "bakery", {})),
        ("from: [NMPR]", (GAMMA, "laundry", {}), (GAMMA, "bakery", {})),
        ("consumer: {residential: [true]}", (BETA, "condo", {}), (BETA, "bakery", {})),
        ("meter: SRLP", (BETA, "kiosk", {}), (BETA, "bakery", {})),
    ],
)
def test_a_lead_time_applies_only_within_its_scope(market, scope, hit, spared):
    story = market(validations=f"{NEW}, kinds: [transfer], check: lead, business_days: 10, {scope}")

    def ask(sender, about, fields, day):
        return story.ask(sender, about=about, ActionDate=f"202503{day}000000", **fields)

    [reason] = ask(*hit, day=14).step.reasons
    assert (reason.rule, reason.clause) == ("mine", "9")
    assert_says(reason.text, "at least 10 business days ahead", "The earliest date is")
    assert (ask(*spared, day=14).rules, ask(*hit, day=18).rules[:1] != ["mine"]) == ([], True)


def test_a_rule_on_an_act_is_narrowed_too(market):
    story = market(validations=f"{NEW}, acts: [transfer], check: lead, business_days: 10, from: [EBS]")
    assert [
        story.act("transfer", account=name, to="beta", date="2025-03-14").rules
        for name in ("florist", "cafe")
    ] == [["mine"], []]


def test_any_check_can_be_narrowed(market):
    story = market(validations="id: postcode-matches, consumer: {residential: [true]}")
    assert [story.ask(BETA, about=name, Postcode="0").rules for name in ("condo", "cafe")] == [
        ["postcode-matches"],
        [],
    ]


def test_a_rule_on_a_follow_up_is_narrowed_by_its_request(market):
    story = market(validations="id: termination-in-time, to: [MPR]")
    assert story.ask(BETA, ActionDate="20250304000000").answer(BETA, TERMINATION).rules == []
    assert story.ask(GAMMA, ActionDate="20250304000000").answer(GAMMA, TERMINATION).rules == [
        "termination-in-time"
    ]


@pytest.mark.parametrize(
    ("row", "says", "no_longer"),
    [
        ("id: transfer-lead-srlp, business_days: 3", "more than 3 business days", "5"),
        ("id: transfer-lead-ami, meter: SRLP", "the meter option is SRLP", "AMI"),
        ("id: date-ceiling, calendar_days: 60", "at most 60 calendar days", "90"),
        ("id: billing-split, billing: RCB, to: [MSSL]", "must be RCB", "DMP"),
        ("id: special-read-srlp, consumer: {meter: [AMI]}", "the AMI meter option", "SRLP"),
    ],
)
def test_a_rules_text_follows_its_figures(write, row, says, no_longer):
    text = load_rules(write(validations=row)).validations[row.split(",")[0].removeprefix("id: ")].text
    assert says in text and no_longer not in text


def test_a_new_row_of_terminations_wins(market):
    story = market(terminations=f"{NEW}, kinds: [transfer], by: sender, notify: []")
    assert notices(story.ask(BETA).answer(BETA, TERMINATION).messages) == [
        (BETA, "Validation Acknowledgement")
    ]


def test_a_row_of_terminations_wins_the_cases_that_it_is_widened_to(market):
    story = market(terminations="id: mpr-to-ebs-by-sender, to: [EBS, NMPR]")
    assert (ALPHA, TERMINATED) not in notices(story.ask(BETA).answer(BETA, TERMINATION).messages)


def test_the_last_row_of_terminations_stays_last_when_only_its_parties_change(market):
    story = market(terminations="id: unlisted-termination, notify: []")
    assert (ALPHA, TERMINATED) in notices(story.ask(BETA).answer(BETA, TERMINATION).messages)


@pytest.mark.parametrize(
    "row",
    [
        f"{NEW}, incoming: [account-closure], pending: [transfer], earlier: reject, same: reject, later: keep",
        "id: return-after-involuntary, incoming: [account-closure], pending: [transfer-to-retailer], earlier: reject",
    ],
)
def test_a_users_row_of_conflicts_wins(market, row):
    story = market(conflicts=row).ask(BETA)
    assert_says(story.ask(ALPHA, CLOSURE, ActionDate="20250320090000").step.reasons[0].text, "Only a date")
    assert story.ask(ALPHA, CLOSURE, ActionDate="20250401090000").rules == []


def test_a_new_row_of_lifecycles_wins(market):
    row = (
        f"{NEW}, kinds: [transfer], event: accept, from: [received], do: [send-change-pending], to: scheduled"
    )
    story = market(lifecycles=row).ask(BETA)
    assert (story.transaction.state, story.answer(ALPHA).transaction.awaited) == ("scheduled", ())


def test_a_request_waits_for_every_party_that_gets_its_change_pending(market):
    story = market(notices="id: pending-transfer, notify: [current, new, consumer]").ask(BETA)
    assert [note.kind for note in story.notes] == ["off-the-bus"]
    assert story.answer(ALPHA).transaction.state == "awaiting-acknowledgement"
    assert story.answer(BETA).transaction.state == "scheduled"


@pytest.mark.parametrize("party", ["current", "consumer"])
def test_a_request_does_not_wait_for_a_party_that_is_off_the_bus(market, party):
    story = market(notices=f"{NEW}, message: Change Pending, kinds: [transfer], notify: [{party}]")
    assert notices(story.ask(BETA, about="clinic").messages) == [(BETA, "Validation Acknowledgement")]
    assert story.advance("03-21").consumer("clinic").supplier == BETA


@pytest.mark.parametrize(
    ("element", "wrong", "rule"),
    [("Postcode", "000000", "postcode-matches"), ("SendingPartyType", "CE", "sending-party-type")],
)
def test_an_element_that_is_made_optional_may_be_empty_but_not_wrong(market, element, wrong, rule):
    story = market(messages=f"id: Account Closure, fields: {{{element}: {{optional: true}}}}")
    assert [story.ask(ALPHA, CLOSURE, **{element: value}).rules for value in (wrong, "")] == [[rule], []]


def test_the_timing_of_a_new_date(market):
    story = market(kinds="id: new-closure-date, timing: half-hour")
    story.ask(PLANT, CLOSURE, "plant", SendingPartyType="CE").advance("03-21 09:00").answer(EMC).answer(EMC)
    assert story.answer(EMC, NEW_DATE, ActionDate="20250325140000").transaction.action_date == moment(
        "03-25 14:00"
    )


def test_the_timing_of_a_request(market):
    story = market(kinds="id: account-closure, timing: start-of-day").ask(
        ALPHA, CLOSURE, ActionDate="20250321091000"
    )
    assert (story.rules, story.transaction.action_date) == ([], moment("03-21"))


def test_the_values_of_result(market):
    story = market(fields="id: Result, values: [OK, NG]")
    assert "<Result>OK<" in story.ask(BETA).messages[0].body
    assert "<Result>NG<" in story.ask(BETA).messages[0].body


def test_the_other_keys_of_a_kind(market):
    story = market(
        kinds=[
            "id: voluntary-disconnection, final_bill: true, sets: {status: inactive}",
            "id: billing-option-change, name: rebilling, senders: [NMPR]",
            "id: dr-transfer, cancelled_by: []",
        ]
    )
    assert_says(
        story.ask(ALPHA, BILLING, BillingOption="SB").step.reasons[0].text, "rebilling", "the type NMPR"
    )
    assert story.ask(PEAK, DR, "mill").answer(PEAK, TERMINATION, AccountNumber="9301000016").rules == [
        "termination-allowed"
    ]
    story.answer(FLEX).ask(ALPHA, DISCONNECTION, ActionDate="20250320090000").advance("03-20 09:00")
    assert (story.consumer(BAKERY).status, story.messages[0].type) == ("inactive", "Invoice Data")


def test_the_keys_of_a_message_and_of_an_element(market):
    story = market(
        messages=[
            "id: Change Pending, root: Warning, declaration: false",
            "id: Account Closure, limit_tags: 5",
        ],
        fields="id: UserId, length: 6",
    )
    assert story.ask(BETA).messages[1].body.startswith("<Warning>")
    assert story.ask(BETA, about=FLAT, UserId="seventh").rules == ["field-length"]
    assert story.ask(ALPHA, CLOSURE).rules == ["message-size"]


def test_a_new_kind_needs_no_code(market):
    lifecycles = Rulebook.load().lifecycles
    steps = ("schedule", "fall-due", "take-effect", "complete", "terminate", "termination-acknowledged")
    story = market(
        kinds="id: reconnection, section: '9', timing: half-hour, sets: {electricity: connected}",
        acts="id: reconnect-on, section: '9', by: [MSSL], kind: reconnection, arguments: [account, date]",
        lifecycles=[f"id: {id}, kinds: [{', '.join(lifecycles[id].kinds)}, reconnection]" for id in steps],
    )
    story.act("reconnect-on", account="seasonal", date="2025-03-10 09:00").advance("03-10 08:59")
    assert story.consumer("seasonal").electricity == "disconnected-voluntary"
    assert story.advance("03-10 09:00").consumer("seasonal").electricity == "connected"
