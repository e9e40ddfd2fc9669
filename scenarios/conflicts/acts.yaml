# Section 3.2, step 2. Reading acts: an act meets the conflict tests. Reading two-account-numbers:
# they go by the consumer, though the transfer quoted its EBS number.
title: A closure off the bus meets a pending transfer from EBS
tags: [conflicts]
market: standard
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, as: first, with: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {act: close-account, by: consumer, account: florist, date: $date, refused: $rules}
  - {expect: Transaction Terminated Notification, to: beta, about: first, if: $displaces}
  - check: {transaction: first, outcome: $outcome}
examples:
  - {name: earlier, date: "+39d 23:30", displaces: true, outcome: terminated}
  - {name: on the same day, date: "+40d 00:00", rules: [closure-after-transfer], outcome: pending}
  - {name: later, date: "+41d 00:00", rules: [closure-after-transfer], outcome: pending}
