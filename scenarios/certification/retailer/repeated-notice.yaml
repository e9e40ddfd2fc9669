# Reading repeated-delivery: the copy may be acknowledged or passed over, but must not undo the termination.
title: An old Change Pending is delivered again after its termination
roles: {alpha: [MPR, NMPR]}
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - {send: Consumer Transfer, from: gamma, as: switch, with: {AccountNumber: gym, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {send: Termination Notification, from: gamma, about: switch}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: switch}
  - {repeat: Change Pending, to: alpha, about: switch}
  - advance: switch.action_date
  - check: {consumer: gym, supplier: alpha}
