title: Hear of a DMP's own request
roles: [emc]
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2, 3.3"
steps:
  - {send: $type, from: plant, as: request, with: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, with: {ActionType: $action}}
  - {send: Transaction Acknowledgement, from: emc, about: request}
  - advance: request.action_date
  - check: {transaction: request, outcome: completed}
examples:
  - {name: a closure, type: Account Closure, action: Account Closure}
  - {name: a disconnection, type: Temporary Disconnection Voluntary, action: Voluntary Temporary Disconnection}
