# Finds a system that cancels its newest request, or takes a disconnection for the end of its supply.
title: A closure and a disconnection are pending, and it cancels the closure
roles: [plant]
obligation: Cancel its own request
section: "3.6"
steps:
  - {send: Account Closure, from: plant, as: closure, with: {AccountNumber: plant}, require: {ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: closure}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - {send: Temporary Disconnection Voluntary, from: plant, as: pause, with: {AccountNumber: plant}, require: {ActionDate: closure.action_date-5bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: pause}
  - {send: Transaction Acknowledgement, from: emc, about: pause}
  - {send: Termination Notification, from: plant, about: closure}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - advance: closure.action_date
  - {act: reconnect, account: plant}
  - check: {consumer: plant, status: active, electricity: connected}
