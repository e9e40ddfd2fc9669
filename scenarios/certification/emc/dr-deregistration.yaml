title: De-register a direct aggregator as early as possible
roles: [emc]
obligation: Register and de-register a direct aggregator
section: "9.3.3"
scope: [demand-response]
steps:
  - send: Demand Response De-Registration
    from: emc
    as: exit
    with: {AccountNumber: refinery, ActionDate: +8d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - advance: exit.action_date
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: exit}
  - check: {consumer: refinery, supplier: emc, dra: null}
