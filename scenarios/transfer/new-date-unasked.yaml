# Section 3.1, step 4 III.
title: A new date needs a transfer that waits for one
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {send: New Action Date Notice, from: beta, about: switch, with: {ActionDate: +5bd}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [new-date-awaited]}
  - {send: New Action Date Notice, from: beta, with: {TransactionId: "9300000002:ZZZZZZ", ActionDate: +5bd}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [transaction-known]}
  - check: {transaction: switch, action_date: "+10bd 00:00:01"}
