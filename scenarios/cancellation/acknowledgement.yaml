# Section 3.6, step 5, against section 7.1.1: reading termination-acknowledgement.
title: A termination notice needs its own kind of acknowledgement
tags: [cancellation]
market: standard
readings: {termination-acknowledgement: $reading}
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {send: Termination Notification, from: beta, about: switch}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha}
  - advance: $when
  - {send: $message, from: $sender, about: switch}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - check: {transaction: switch, state: $state, missed: $missed}
examples:
  - {name: at the last second, message: Termination Transaction Acknowledgement, sender: alpha, when: "+1bd 23:59:59", state: terminated, missed: 0}
  - {name: a second late, message: Termination Transaction Acknowledgement, sender: alpha, when: "+1bd+1d 00:00:00", state: terminated, missed: 1}
  - {name: from the party that cancelled, message: Termination Transaction Acknowledgement, sender: beta, rules: [acknowledgement-awaited], state: awaiting-termination-acknowledgement}
  - {name: a plain one, reading: strict, message: Transaction Acknowledgement, sender: alpha, rules: [acknowledgement-awaited], state: awaiting-termination-acknowledgement}
  - {name: a plain one where either will do, reading: either, message: Transaction Acknowledgement, sender: alpha, state: terminated}
