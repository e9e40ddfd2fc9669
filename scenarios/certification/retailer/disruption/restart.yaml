# Finds a system that acknowledges before it stores, or keeps in memory its ids, its pending requests or the
# messages that it has seen.
title: The system is killed just after acknowledging, with requests pending
roles: {alpha: [MPR, NMPR]}
obligation: Carry on after a restart
section: "2.2.1"
scope: [disruption]
steps:
  - {send: Consumer Transfer, from: alpha, as: gain, with: {AccountNumber: clinic}, require: {ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: bakery}, require: {ActionDate: gain.action_date}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {include: ../../_shared/send-files.yaml, with: {party: alpha, consumer: gym, invoiced: true}}
  - {send: Consumer Transfer, from: gamma, as: loss, with: {AccountNumber: gym, ActionDate: gain.action_date}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Invoice Data, to: alpha, about: invoice}
  - {send: Transaction Acknowledgement, from: alpha, about: invoice}
  - {expect: Usage Data, to: alpha, about: original}
  - {send: Transaction Acknowledgement, from: alpha, about: original}
  - {expect: Adjusted Usage Data, to: alpha, as: correction}
  - {send: Transaction Acknowledgement, from: alpha, about: correction}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: loss}
  - disrupt: restart
  - {repeat: Usage Data, to: alpha, about: original}
  - check: {consumer: gym, supplier: alpha}
  - {act: terminate, by: MSSL, transaction: closure}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: closure}
  - {send: Consumer Transfer, from: alpha, as: later, with: {AccountNumber: laundry}, require: {ActionDate: gain.action_date}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: beta}
  - {send: Transaction Acknowledgement, from: beta, about: later}
  - advance: closure.action_date+1s
  - {expect: Change Complete, to: gamma}
  - {expect: Change Complete, to: alpha, about: gain}
  - {send: Transaction Acknowledgement, from: alpha, about: gain}
  - {expect: Change Complete, to: alpha, about: later}
  - {send: Transaction Acknowledgement, from: alpha, about: later}
  - check: {consumer: clinic, supplier: alpha}
  - check: {consumer: laundry, supplier: alpha}
  - check: {consumer: bakery, supplier: alpha, status: active}
  - check: {consumer: gym, supplier: gamma}
