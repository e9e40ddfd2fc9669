# Section 3.1, step 3, and reading missing-acknowledgement.
title: A transfer whose Change Pending is never acknowledged
tags: [transfer]
market: standard
readings: {missing-acknowledgement: $reading}
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: switch.action_date
  - {expect: Change Complete, to: beta, if: $completes}
  - check: {transaction: switch, outcome: $outcome, missed: 1}
  - check: {consumer: bakery, supplier: $supplier}
examples:
  - {name: waits, reading: wait, outcome: pending, supplier: alpha}
  - {name: proceeds at the deadline, reading: proceed, completes: true, outcome: completed, supplier: beta}
