# Reading cancel-window: only the MSSL can terminate this late.
title: Keep a consumer whose transfer is terminated on its last business day
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {send: Consumer Transfer, from: gamma, as: switch, with: {AccountNumber: gym, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date-1bd 18:00
  - {act: terminate, by: MSSL, transaction: switch}
  - {expect: Transaction Terminated Notification, to: gamma}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date+1d
  - check: {consumer: gym, supplier: alpha}
