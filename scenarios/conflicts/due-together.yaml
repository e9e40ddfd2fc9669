# Reading completion-time.
title: Requests that fall due together go in the order of their acceptance
tags: [conflicts]
market: standard
steps:
  - {send: Billing Option Change, from: alpha, as: billing, with: {AccountNumber: bakery, BillingOption: SB, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, BillingOption: RCB, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: beta}
  - check: {transaction: billing, outcome: completed}
  - check: {consumer: bakery, supplier: beta, billing: RCB}
