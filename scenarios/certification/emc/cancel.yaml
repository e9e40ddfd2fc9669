title: Cancel a request
roles: [emc]
obligation: Cancel its own request
section: "3.6, 9.3.2"
scope: $scope
steps:
  - send: $type
    from: emc
    as: request
    with: {AccountNumber: $consumer, ActionDate: +15bd}
    require: {ActionDate: {on_or_after: +10bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {send: Termination Notification, from: emc, about: request}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - advance: request.action_date
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: a transfer, type: Consumer Transfer, consumer: clinic}
  - {name: a closure, type: Account Closure, consumer: plant}
  - {name: a disconnection, type: Temporary Disconnection Voluntary, consumer: plant}
  - {name: a registration, type: Demand Response Registration Transfer, consumer: plant, scope: [demand-response]}
