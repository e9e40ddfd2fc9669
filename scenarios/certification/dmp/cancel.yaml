title: Cancel a request
roles: [plant]
obligation: Cancel its own request
section: "3.6"
steps:
  - {send: $type, from: plant, as: request, with: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: request}
  - {send: Termination Notification, from: plant, about: request}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: a closure, type: Account Closure}
  - {name: a disconnection, type: Temporary Disconnection Voluntary}
