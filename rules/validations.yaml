# The tests that a message must pass, in the order in which failures are reported. Only the first stage
# that fails is reported: ill-formed, mandatory, unrecognised, business, then conflicts.yaml.
#
# A business rule lists the `kinds` (kinds.yaml) and `acts` (acts.yaml) that it applies to. It is carried out by the
# function in market/checks/ whose id is its `check`, or else its own id. `enabled: false` switches it off, unless the
# MSSL could not act on a request that breaks it, as with account-exists.
#
# These keys narrow any business rule to some requests:
#   from, to   the types of the current and the new party, as in notices.yaml
#   meter      the meter option that is asked for, or else the consumer's
#   consumer   the consumer's status, electricity, meter or residential
#   about      the kinds of request that a follow-up or an act is about
#
# Four checks take their figures from the row, and their text is made from those figures:
#   lead              the action date is on-or-after, or after (`bound`), the day that is `business_days` and then
#                     `calendar_days` from today
#   date-ceiling      the action date is not after that day
#   consumer-is       the consumer has the attributes in `consumer`, which here narrows nothing
#   transfer-billing  the billing option is `billing`

- {id: message-size, stage: ill-formed, section: "4", text: The body is within the simulator's size limit for its type.}
- {id: well-formed, stage: ill-formed, section: "4.2", reading: printed-dtds, text: "The body is XML, with special characters escaped and no entities of its own."}
- {id: message-elements, stage: ill-formed, section: "4", text: "The elements are those of the type's DTD, in order, with no attributes."}
- {id: mandatory, stage: mandatory, section: "3, 9.3", text: "The type, the sender and every mandatory element hold something."}
- {id: message-type, stage: unrecognised, section: "3, 9.3", text: The type is one that participants send.}
- {id: field-value, stage: unrecognised, section: "4, 9.4", text: An element with a set of values holds one of them.}
- {id: field-form, stage: unrecognised, section: "4, 9.4", text: "A date is a real one in its form, and a count is digits."}
- {id: field-length, stage: unrecognised, section: "4, 9.4", text: No element is longer than its field.}
- id: transaction-id-form
  stage: unrecognised
  section: "4.1"
  reading: transaction-id
  text: A new request's id is the sender's id, a colon, and six capitals or digits from 000001 to ZZZZZZ.

# The sender

- {id: sender-known, section: "3, 9.3", kinds: all, text: The sender is a participant.}
- {id: sender-type, section: "2.1, 3, 9.3", kinds: all, reading: who-may-send, text: The sender is of a type that may send this.}
- {id: sender-active, section: "3, 9.3", kinds: all, text: The sender is active.}
- {id: sending-party-type, section: "3, 4.3.5", kinds: all, text: "A DMP sends CE, and everyone else SE."}
- id: transaction-id-unique
  section: "3, 4.1, 9.3"
  kinds: requests
  reading: rejected-id
  text: The id has not been used before.

# The account

- id: account-exists
  section: "3, 9.3"
  kinds: [transfer, account-closure, voluntary-disconnection, billing-option-change, history, special-read,
    meter-option-change, dr-registration, dr-transfer, load-transfer, dr-deregistration, termination,
    dr-termination, objector-termination]
  acts: all
  text: The account exists.
- id: ebs-account-exists
  section: "3.1"
  kinds: [non-market-transfer]
  reading: two-account-numbers
  text: The number is a consumer's EBS account number.
- id: postcode-matches
  section: "3.1 to 3.3, 3.8, 3.9, 9.3"
  kinds: [transfer, non-market-transfer, account-closure, voluntary-disconnection, special-read,
    meter-option-change, dr-registration, dr-transfer, load-transfer, dr-deregistration]
  text: The postcode is that of the premises.
- id: account-active
  section: "3.2 to 3.4, 3.9, 9.3"
  kinds: [account-closure, voluntary-disconnection, billing-option-change, meter-option-change,
    dr-registration, dr-transfer, load-transfer, dr-deregistration]
  acts: [close-account, disconnect, disconnect-involuntary, reconnect, deregister]
  check: consumer-is
  consumer: {status: [active]}
- id: account-not-pending
  section: "3.5, 3.8"
  kinds: [history, special-read]
  check: consumer-is
  consumer: {status: [active, inactive]}
- id: sender-supplies
  section: "3.2 to 3.5, 3.8, 3.9"
  kinds: [account-closure, voluntary-disconnection, billing-option-change, history, special-read, meter-option-change]
  text: A supplier asks only about a consumer that it supplies.
- id: sender-is-consumer
  section: "3.2, 3.3, 3.5"
  kinds: [account-closure, voluntary-disconnection, history]
  text: A DMP asks only about its own account.
- id: non-residential-only
  section: "3.3 to 3.5"
  kinds: [voluntary-disconnection, billing-option-change, history]
  acts: [disconnect]
  check: consumer-is
  consumer: {residential: [false]}
- id: residential-only
  section: "3.8, 3.9"
  kinds: [special-read, meter-option-change]
  check: consumer-is
  consumer: {residential: [true]}

# Transfers

- id: consumer-contestable
  section: "3.1"
  kinds: [transfer]
  reading: two-account-numbers
  text: A consumer on the regulated tariff leaves it only by a non-market to market transfer.
- id: consumer-non-market
  section: "3.1"
  kinds: [non-market-transfer]
  text: A non-market to market transfer is for a consumer on the regulated tariff.
- id: transfer-account-open
  section: "3.1"
  kinds: &transfers [transfer, non-market-transfer]
  acts: [transfer]
  text: "From the MSSL or EBS, the account is active or pending."
- id: transfer-account-active
  section: "3.1"
  kinds: [transfer]
  acts: [transfer]
  text: "From a retailer or a DMP, the account is active."
- id: transfer-not-cut-off
  section: "3.1"
  kinds: *transfers
  acts: [transfer]
  text: A consumer that is disconnected involuntarily may move only to the MSSL or EBS.
- {id: new-supplier-known, section: "3.1", kinds: *transfers, acts: [transfer], text: The new supplier is a participant that supplies.}
- {id: new-supplier-active, section: "3.1", kinds: *transfers, acts: [transfer], check: new-party-active, text: The new supplier is active.}
- {id: new-supplier-is-sender, section: "3.1", kinds: *transfers, text: "The new supplier is the sender, the MSSL or EBS."}
- id: current-supplier-returns
  section: "3.1"
  kinds: *transfers
  reading: who-may-send
  text: Only the current supplier sends a consumer to the MSSL or EBS.
- {id: new-supplier-differs, section: "3.1", kinds: *transfers, acts: [transfer], text: The new supplier is not the current one.}
- id: billing-split
  section: "3.1"
  kinds: [transfer]
  check: transfer-billing
  to: [MSSL, DMP]
  billing: SB
- id: billing-residential
  section: "3.1"
  kinds: *transfers
  check: transfer-billing
  from: [MPR, NMPR, EBS]
  to: [MPR, NMPR]
  consumer: {residential: [true]}
  billing: RCB
  reading: residential-billing
- id: billing-regulated
  section: "3.1"
  kinds: [transfer]
  check: transfer-billing
  to: [EBS]
  billing: RCB
- {id: self-read-srlp, section: "3.1", kinds: *transfers, reading: self-read, text: Self read is only for the SRLP meter option.}
- id: transfer-lead-ami
  section: "3.1"
  kinds: [transfer]
  check: lead
  meter: AMI
  business_days: 1
- id: transfer-lead-srlp
  section: "3.1"
  kinds: [transfer]
  check: lead
  meter: SRLP
  business_days: 5
  bound: $srlp-lead
  reading: srlp-lead
- id: non-market-lead-ami
  section: "3.1"
  kinds: [non-market-transfer]
  check: lead
  meter: AMI
  calendar_days: 30
  bound: $ami-install-lead
  reading: ami-install-lead
- id: non-market-lead-srlp
  section: "3.1"
  kinds: [non-market-transfer]
  check: lead
  meter: SRLP
  business_days: 5
  bound: $srlp-lead
  reading: srlp-lead
- id: transfer-read-day
  section: "3.1"
  kinds: *transfers
  reading: read-day-test
  text: "Without self read, the day before an SRLP transfer is a business day or the meter's scheduled read day."
- id: regulated-business-day
  section: "3.1"
  kinds: [transfer]
  text: "Without self read, a transfer to the regulated tariff falls on a business day."

# Mass transfers. Each item then meets the rules of a transfer.

- {id: mass-count, section: "4.10.1", kinds: [mass-transfer], reading: mass-transfer, text: The record count is the number of items.}
- id: mass-not-empty
  section: "3.10"
  kinds: [mass-transfer]
  enabled: $reject-empty-batch
  reading: reject-empty-batch
  before: {}
  text: The batch holds at least one transfer.
- {id: mass-business-partner, section: "3.10", kinds: [mass-transfer], reading: mass-transfer, text: The accounts belong to one business partner.}

# Closures, disconnections, options, history and special reads

- {id: closure-lead, section: "3.2", kinds: [account-closure], check: lead, business_days: 7, bound: after}
- {id: disconnection-lead, section: "3.3", kinds: [voluntary-disconnection], check: lead, business_days: 7, bound: after}
- id: half-hour
  section: "3.2, 3.3, 9.4.2"
  kinds: [account-closure, voluntary-disconnection, dr-deregistration, new-closure-date]
  reading: half-hour
  text: The time is on the hour or the half hour.
- id: electricity-connected
  section: "3.3"
  kinds: [voluntary-disconnection]
  acts: [disconnect, disconnect-involuntary]
  check: consumer-is
  consumer: {electricity: [connected]}
- {id: billing-lead, section: "3.4", kinds: [billing-option-change], check: lead, business_days: 1, bound: after, reading: day-after}
- {id: billing-differs, section: "3.4", kinds: [billing-option-change], text: The new billing option is not the current one.}
- {id: history-recipient-is-sender, section: "3.5", kinds: [history], text: A supplier asks for history only for itself.}
- {id: history-recipient-known, section: "3.5", kinds: [history], text: "The recipient is an active retailer, the EMC or the DMP that asks."}
- id: special-read-srlp
  section: "3.8"
  kinds: [special-read]
  check: consumer-is
  consumer: {meter: [SRLP]}
- {id: meter-differs, section: "3.9", kinds: [meter-option-change], text: The new meter option is not the current one.}

# Demand response

- {id: new-dra-known, section: "9.3.1", kinds: &dr [dr-registration, dr-transfer, load-transfer], acts: [create-facility, transfer-facility, close-dra], text: The aggregator is a participant that aggregates.}
- {id: new-dra-active, section: "9.3.1", kinds: *dr, acts: [create-facility, transfer-facility, close-dra], check: new-party-active, text: The aggregator is active.}
- {id: new-dra-is-sender, section: "9.3.1", kinds: *dr, text: The new aggregator is the sender.}
- {id: dr-not-registered, section: "9.3.1", kinds: [dr-registration], text: A consumer registers only once.}
- id: dr-registered
  section: "9.3.1, 9.3.3"
  kinds: [dr-transfer, load-transfer, dr-deregistration]
  acts: [deregister]
  reading: unstated-dr-tests
  text: The consumer has an aggregator.
- {id: new-dra-differs, section: "9.3.1", kinds: [dr-transfer], text: A transfer goes to another aggregator.}
- {id: new-dra-same, section: "9.3.1", kinds: [load-transfer], text: A load transfer stays with the current aggregator.}
- {id: sender-aggregates, section: "9.3.3", kinds: [dr-deregistration], reading: who-may-send, text: Only the current aggregator de-registers a consumer.}
- {id: facility-valid, section: "9.3.1", kinds: *dr, reading: facility-events, text: "The load facility exists, and is the new aggregator's on the action date."}
- {id: dr-meter-ami, section: "9.3.1", kinds: *dr, check: consumer-is, consumer: {meter: [AMI]}}
- {id: dr-lead, section: "9.3.1", kinds: *dr, check: lead, business_days: 12, bound: after, reading: dr-lead}
- {id: deregistration-lead, section: "9.3.3", kinds: [dr-deregistration], check: lead, calendar_days: 7, bound: after}
- {id: objection-by-current-dra, section: "9.3.1", kinds: [objection], text: The objector is the current aggregator in a transfer between aggregators.}
- {id: objection-in-period, section: "9.3.1", kinds: [objection], reading: objection-window, text: "The objection period is open, and this is the first objection."}
- {id: objector-in-period, section: "9.3.1", kinds: [objector-termination], reading: objection-window, text: "The current aggregator terminates only after objecting, and in time."}

# Acknowledgements and new dates

- id: acknowledgement-awaited
  section: "3, 9.3"
  kinds: [acknowledgement, termination-acknowledgement]
  reading: owed-acknowledgement
  text: The sender owes this type of acknowledgement under this id.
- id: transaction-known
  section: "3.1, 3.2, 3.6, 9.3"
  kinds: [new-date, termination, dr-termination, objection]
  acts: [terminate, move-closure]
  text: The id is that of a request that was accepted.
- id: new-dr-date-known
  section: "9.3.1"
  kinds: [new-dr-date]
  check: transaction-known
  before: {}
  text: An aggregator's new date has the id of a request that was accepted.
- id: new-date-awaited
  section: "3.1, 3.2, 9.3.1"
  kinds: &new-dates [new-date, new-closure-date, new-dr-date]
  reading: pending-after-new-date
  text: "A new date was asked for, and that notice has been acknowledged."
- {id: new-date-sender, section: "3.1, 3.2, 9.3.1", kinds: *new-dates, text: "The date comes from the party that was asked, or the request's sender."}
- {id: new-date-lead, section: "3.1, 3.2", kinds: [new-date, new-closure-date], check: lead, business_days: 1}
- {id: new-dr-date-lead, section: "9.3.1", kinds: [new-dr-date], check: lead, business_days: 12, reading: dr-lead}
- {id: early-date-lead, section: "3.1", kinds: [early-date], check: lead, business_days: 1, bound: after, reading: day-after}
- {id: early-date-not-later, section: "3.1", kinds: [early-date], text: An earlier AMI date is not after the date first asked for.}
- id: date-ceiling
  section: "3.1 to 3.4, 9.3"
  kinds: [transfer, non-market-transfer, account-closure, voluntary-disconnection, billing-option-change,
    dr-registration, dr-transfer, load-transfer, dr-deregistration, new-date, new-closure-date, new-dr-date]
  calendar_days: 90

# Cancellation

- id: transaction-pending
  section: "3.6, 9.3.2"
  kinds: &terminations [termination, dr-termination, objector-termination]
  acts: [terminate, move-closure]
  text: The request has neither taken effect nor been terminated.
- {id: termination-account-matches, section: "3.6, 9.3", kinds: *terminations, text: The account number is the one that the request gave.}
- id: termination-allowed
  section: "3.6, 9.3.2"
  kinds: [termination, dr-termination]
  acts: [terminate]
  text: A request is cancelled only by the MSSL or by those that its kind lists under cancelled_by.
- {id: termination-not-mssl-closure, section: "3.6", kinds: [termination], acts: [terminate], about: [account-closure], text: Only the MSSL cancels a closure that it started.}
- id: termination-in-time
  section: "3.6, 9.3"
  kinds: *terminations
  acts: [terminate]
  reading: cancel-window
  text: "The request is still far enough off, unless the MSSL terminates it."

- id: too-late-to-displace
  stage: conflict
  section: "3.1, 3.2, 3.4, 9.3.1"
  reading: too-late-to-displace
  text: A request displaces a pending one only while that could be cancelled.

# Acts

- {id: act-form, stage: unrecognised, section: "7.1, 9.2", text: "The act exists, is done by a party that may, and has its arguments."}
- {id: act-date-future, section: "7.1, 9.2", acts: all, reading: acts, text: An act's date is in the future.}
- id: electricity-disconnected
  section: "3.3"
  acts: [reconnect]
  check: consumer-is
  consumer: {electricity: [disconnected-voluntary, disconnected-involuntary]}
- {id: account-pending, section: "3.1", acts: [activate], check: consumer-is, consumer: {status: [pending]}}
- {id: moves-a-closure, section: "3.2", acts: [move-closure], text: The MSSL moves the date only of a closure.}
- {id: meter-awaited, section: "3.1", acts: [meter-ready], reading: early-ami-date, before: {}, text: The request is a pending non-market to market transfer with the AMI meter option.}
- {id: participant-new, section: "9.2", acts: [create-dra], text: A new aggregator has ten digits of its own.}
- {id: facility-new, section: "9.2", acts: [create-facility], text: A new load facility has a name of its own.}
- {id: facility-open, section: "9.2", acts: [transfer-facility, close-facility], text: The load facility exists and is open.}
