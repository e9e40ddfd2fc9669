# Section 3.1, step 4 III.
title: A new date is tested in its turn
tags: [transfer]
market: standard
steps:
  - include: _new-date-required.yaml
  - {send: Transaction Acknowledgement, from: beta, about: switch, if: $acknowledged}
  - {send: New Action Date Notice, from: $sender, about: switch, with: {ActionDate: $date, SendingPartyType: $party_type}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - check: {transaction: switch, outcome: pending}
examples:
  - {name: the next business day, acknowledged: true, sender: beta, date: +1bd, accepted: true}
  - {name: a day sooner, acknowledged: true, sender: beta, date: +1bd-1d, rules: [new-date-lead]}
  - {name: the 90th day, acknowledged: true, sender: beta, date: +90d, accepted: true}
  - {name: the 91st day, acknowledged: true, sender: beta, date: +91d, rules: [date-ceiling]}
  - {name: from the current supplier, acknowledged: true, sender: alpha, date: +5bd, rules: [new-date-sender]}
  - {name: with CE, acknowledged: true, sender: beta, date: +5bd, party_type: CE, rules: [sending-party-type]}
  - {name: before the notice is acknowledged, sender: beta, date: +5bd, rules: [new-date-awaited]}
