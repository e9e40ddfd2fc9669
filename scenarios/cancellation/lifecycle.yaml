# Section 3.6, steps 1 to 5.
title: A cancelled transfer never happens, and frees the consumer for another
tags: [cancellation]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch, if: $acknowledged_before}
  - {send: Termination Notification, from: beta, about: switch}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha, about: switch}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: switch}
  # Reading owed-acknowledgement: the Change Pending is owed its answer even now.
  - {send: Transaction Acknowledgement, from: alpha, about: switch, if: $acknowledged_after}
  - {send: Termination Notification, from: beta, about: switch}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [transaction-pending]}
  - {send: Consumer Transfer, from: gamma, with: {AccountNumber: bakery, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: +11bd
  - check: {consumer: bakery, supplier: alpha}
  - check: {transaction: switch, state: terminated, missed: 0}
examples:
  - {name: after the acknowledgement, acknowledged_before: true}
  - {name: before the acknowledgement, acknowledged_after: true}
