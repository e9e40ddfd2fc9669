# Two acknowledgements of different types are owed under one id at once.
title: Keep a consumer whose transfer is cancelled straight away
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {send: Consumer Transfer, from: gamma, as: switch, with: {AccountNumber: gym, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Termination Notification, from: gamma, about: switch}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date
  - check: {consumer: gym, supplier: alpha}
