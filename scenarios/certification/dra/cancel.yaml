title: Cancel a request
roles: [flex]
obligation: Cancel its own request
section: "9.3.2"
ignore: [Change Pending, Transaction Terminated Notification]   # to the current aggregator
steps:
  - send: $type
    from: flex
    as: request
    with: {AccountNumber: $consumer, ActionDate: +15bd}
    require: {ActionDate: {on_or_after: +10bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Termination Notification, from: flex, about: request}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: request.action_date
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: a registration, type: Demand Response Registration Transfer, consumer: gym}
  - {name: a transfer, type: Demand Response Registration Transfer, consumer: coldstore}
  - {name: a de-registration, type: Demand Response De-Registration, consumer: mill}
