# Section 2.1 and Table 3.1. Section 3.7.1: an invoice must be acknowledged, and so must the final bill.
title: A DMP that leaves the EMC may only acknowledge, until it comes back
tags: [transfer]
market: standard
ignore: [Change Pending, Change Complete]
steps:
  - {send: Consumer Transfer, from: alpha, as: switch, with: {AccountNumber: plant, ActionDate: +5bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - advance: switch.action_date
  - {expect: Invoice Data, to: plant, as: bill}
  - {send: Transaction Acknowledgement, from: plant, about: bill}
  - check: {transaction: bill, state: completed}
  - {send: Account Closure, from: plant, with: {AccountNumber: plant, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: plant, error: FAILED BUSINESS VALIDATION, rule: [sender-active]}
  - {act: transfer, account: plant, to: emc, date: +2bd, as: return}
  - advance: return.action_date
  - {send: Account Closure, from: plant, with: {AccountNumber: plant, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
