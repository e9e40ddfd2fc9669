# Section 3.6, step 2, and reading cancel-window: the old date has passed, so only the MSSL can end it.
title: A transfer that waits for a new date can be ended only by the MSSL
tags: [cancellation]
market: standard
steps:
  - include: ../transfer/_new-date-required.yaml
  - {send: Transaction Acknowledgement, from: beta, about: switch, if: $acknowledged}
  - {send: Termination Notification, from: beta, about: switch}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [termination-in-time]}
  - {act: terminate, by: MSSL, transaction: switch}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {expect: Transaction Terminated Notification, to: beta}
  - check: {transaction: switch, outcome: terminated}
examples:
  - {name: before the acknowledgement, acknowledged: false}
  - {name: after it, acknowledged: true}
