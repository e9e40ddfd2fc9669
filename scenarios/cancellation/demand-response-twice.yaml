# Section 9.3.2, step 2, and section 9.3.1, step 5 II.
title: A demand response transfer is terminated only once
tags: [cancellation]
market: standard
steps:
  - include: ../demand-response/_transfer-pending.yaml
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Termination Notification, from: peak, about: move}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: flex}
  - {send: Termination Notification, from: $sender, about: move}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: transaction-pending}
examples:
  - {name: again by its sender, sender: peak}
  - {name: then by the objector, sender: flex}
