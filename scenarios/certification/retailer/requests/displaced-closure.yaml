# The termination of its own closure comes with the Change Pending of the transfer that displaced it.
title: An earlier transfer displaces the closure that it asked for
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: gym}, require: {ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Consumer Transfer, from: gamma, as: loss, with: {AccountNumber: gym, ActionDate: closure.action_date-5bd 00:00}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha, about: closure}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: closure}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: loss}
  - advance: closure.action_date
  - {expect: Change Complete, to: gamma}
  - check: {consumer: gym, supplier: gamma, status: active}
