# Section 9.3.1, step 5, and reading objection-alone.
title: Objections, terminations and new dates out of turn are refused
tags: [demand-response]
market: standard
steps:
  - include: _transfer-pending.yaml
  - {send: Transaction Acknowledgement, from: flex, about: move, if: $acknowledged}
  - {send: Objection Notification, from: flex, about: move, if: $objected}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $objected}
  - {send: $message, from: $sender, about: move, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules}
  - check: {transaction: move, outcome: pending}
examples:
  - {name: an objection before the acknowledgement, message: Objection Notification, sender: flex, rules: [objection-in-period]}
  - {name: a second objection, acknowledged: true, objected: true, message: Objection Notification, sender: flex, rules: [objection-in-period]}
  - {name: an objection from the new aggregator, acknowledged: true, message: Objection Notification, sender: peak, rules: [objection-by-current-dra]}
  - {name: a termination with no objection, acknowledged: true, message: Termination Notification, sender: flex, rules: [objector-in-period]}
  - {name: a termination for another account, acknowledged: true, objected: true, message: Termination Notification, sender: flex, fields: {AccountNumber: coldstore}, rules: [termination-account-matches]}
  - {name: a termination for an unknown account, acknowledged: true, objected: true, message: Termination Notification, sender: flex, fields: {AccountNumber: "9309999999"}, rules: account-exists}
  - {name: an objection under an unknown id, acknowledged: true, message: Objection Notification, sender: flex, fields: {TransactionId: "9300000006:ZZZZZZ"}, rules: [transaction-known]}
  - {name: a new date that nobody asked for, acknowledged: true, message: New Action Date Notice, sender: peak, fields: {ActionDate: +15bd}, rules: [new-date-awaited]}
