# The first date is far off, so that a system that keeps to it is found out when it is asked whom it supplies.
title: The MSSL brings a closure forward
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2"
steps:
  - send: Account Closure
    from: alpha
    as: closure
    with: {AccountNumber: gym, ActionDate: +85d}
    require: {ActionDate: {on_or_after: +85d}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {act: move-closure, by: MSSL, transaction: closure, date: "+5bd 09:00"}
  - {expect: Change Pending, to: alpha, with: {ActionType: Account Closure}}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
