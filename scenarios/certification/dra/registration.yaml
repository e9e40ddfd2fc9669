title: Register a consumer at the edge of what the rules allow
roles: [flex]
obligation: Register a consumer for demand response
section: "9.3.1"
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: registration
    with: {AccountNumber: gym, RequestType: REG, ActionDate: $date}
    require: {ActionDate: $edge}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: $wait
  - {check: {consumer: gym, dra: flex}, if: $wait}
examples:
  - {name: earliest, edge: earliest, date: +12bd+1d, wait: registration.action_date}
  - {name: latest, edge: latest, date: +90d}
