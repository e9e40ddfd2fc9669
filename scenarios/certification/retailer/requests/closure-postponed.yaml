# Each move is a Change Pending under the same id. Finds a system that drops it as a copy, or keeps the earlier date.
title: The MSSL puts a closure off
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2"
steps:
  - {act: $act, by: consumer, as: closure, account: gym, date: +10bd 09:00}
  - {expect: Change Pending, to: alpha, if: $act}
  - {send: Transaction Acknowledgement, from: alpha, about: closure, if: $act}
  - {send: $type, from: alpha, as: closure, with: {AccountNumber: gym}, require: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $type}
  - {act: move-closure, transaction: closure, date: closure.action_date+5bd 14:30}
  - {expect: Change Pending, to: alpha, with: {ActionType: Account Closure}}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
examples:
  - {name: one that the consumer arranged, act: close-account}
  - {name: its own, type: Account Closure}
