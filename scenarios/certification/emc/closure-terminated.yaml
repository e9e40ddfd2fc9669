title: A DMP calls off the closure that was asked for on its behalf
roles: [emc]
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {send: Account Closure, from: emc, as: closure, with: {AccountNumber: plant, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {send: Termination Notification, from: plant, about: closure}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - {send: Termination Transaction Acknowledgement, from: emc, about: closure}
  - advance: closure.action_date
  - check: {consumer: plant, supplier: emc, status: active}
