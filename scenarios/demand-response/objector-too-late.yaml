# Section 9.3.1, step 5 II: the action date must still be on the third business day or later.
title: The objector cannot stop a transfer that is too close
tags: [demand-response]
market: standard
steps:
  - include: _transfer-pending.yaml
  - advance: move.action_date-5bd
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: $terminated
  - {send: Termination Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - {expect: Transaction Terminated Notification, to: peak, if: $accepted}
examples:
  - {name: three business days before, terminated: move.action_date-3bd, accepted: true}
  - {name: two business days before, terminated: move.action_date-2bd, rules: [termination-in-time]}
