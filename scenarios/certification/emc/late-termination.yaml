# Reading cancel-window: only the MSSL can terminate this late.
title: Keep a DMP whose transfer is terminated on its last business day
roles: [emc]
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {send: Consumer Transfer, from: alpha, as: switch, with: {AccountNumber: plant, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - advance: switch.action_date-1bd 18:00
  - {act: terminate, by: MSSL, transaction: switch}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {expect: Transaction Terminated Notification, to: emc}
  - {send: Termination Transaction Acknowledgement, from: emc, about: switch}
  - advance: switch.action_date+1d
  - check: {consumer: plant, supplier: emc}
