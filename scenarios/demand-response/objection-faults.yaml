# Section 9.3.1, step 5, and reading objection-alone.
title: Objections and terminations out of turn are refused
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
