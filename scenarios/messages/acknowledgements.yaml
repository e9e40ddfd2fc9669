# Section 3.1, step 3. Reading invalid-acknowledgement: a repeat of the same fault is not answered again.
title: An acknowledgement must be complete, and come from the party that owes it
tags: [messages]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: $message, from: $sender, about: switch, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: $error, rule: $rules}
  - {send: $message, from: $sender, about: switch, with: $fields}
  - expect: nothing
  - check: {transaction: switch, state: awaiting-acknowledgement}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - check: {transaction: switch, state: scheduled}
examples:
  - {name: from the new supplier, message: Transaction Acknowledgement, sender: beta, error: FAILED BUSINESS VALIDATION, rules: [acknowledgement-awaited]}
  - {name: from a bystander, message: Transaction Acknowledgement, sender: gamma, error: FAILED BUSINESS VALIDATION, rules: [acknowledgement-awaited]}
  - {name: under another id, message: Transaction Acknowledgement, sender: alpha, fields: {TransactionId: "9300000002:ZZZZZZ"}, error: FAILED BUSINESS VALIDATION, rules: [acknowledgement-awaited]}
  - {name: of the other kind, message: Termination Transaction Acknowledgement, sender: alpha, error: FAILED BUSINESS VALIDATION, rules: [acknowledgement-awaited]}
  - {name: with no user, message: Transaction Acknowledgement, sender: alpha, fields: {UserId: ""}, error: FAILED MANDATORY VALIDATION, rules: [mandatory]}
  - {name: with an unknown party type, message: Transaction Acknowledgement, sender: alpha, fields: {SendingPartyType: XX}, error: UNRECOGNISED VALUE, rules: [field-value]}
