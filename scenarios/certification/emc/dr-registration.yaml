title: Register a direct aggregator as early as possible
roles: [emc]
obligation: Register and de-register a direct aggregator
section: "9.3.1"
scope: [demand-response]
steps:
  - send: Demand Response Registration Transfer
    from: emc
    as: registration
    with: {AccountNumber: plant, RequestType: REG, ActionDate: +12bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - advance: registration.action_date
  - check: {consumer: plant, dra: emc}
