# Finds a system that keeps one pending request for each account, or undoes by the account and not by the id.
title: A billing option change and a loss are pending, and one is terminated
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
scope: [businesses]
ignore: [Change Complete, Transaction Terminated Notification]   # to the new supplier
steps:
  - {send: Billing Option Change, from: alpha, as: billing, with: {AccountNumber: gym, BillingOption: SB}, require: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Consumer Transfer, from: gamma, as: loss, with: {AccountNumber: gym, ActionDate: billing.action_date+5bd 00:00}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: loss}
  - {act: terminate, by: MSSL, transaction: $ended}
  - {expect: Transaction Terminated Notification, to: alpha, about: $ended}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: $ended}
  - advance: billing.action_date
  - check: {consumer: gym, supplier: alpha, billing: $option}
  - advance: loss.action_date
  - check: {consumer: gym, supplier: $supplier}
examples:
  - {name: the billing option change, ended: billing, option: RCB, supplier: gamma}
  - {name: the loss, ended: loss, option: SB, supplier: alpha}
