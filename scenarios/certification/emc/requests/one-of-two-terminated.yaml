# Finds a system that keeps one pending request for each account, or undoes by the account and not by the id.
title: A DMP asks for a closure and a disconnection, and cancels one
roles: [emc]
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {send: Account Closure, from: plant, as: closure, with: {ActionDate: +15bd 09:00}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {send: Temporary Disconnection Voluntary, from: plant, as: pause, with: {ActionDate: +10bd 09:00}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: closure}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - {expect: Change Pending, to: emc, about: pause}
  - {send: Transaction Acknowledgement, from: emc, about: pause}
  - {send: Termination Notification, from: plant, about: $ended}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc, about: $ended}
  - {send: Termination Transaction Acknowledgement, from: emc, about: $ended}
  - advance: closure.action_date
  - {act: reconnect, account: plant, if: $reconnected}
  - check: {consumer: plant, status: $status}
examples:
  - {name: the disconnection, ended: pause, status: inactive}
  - {name: the closure, ended: closure, status: active, reconnected: true}
