title: Make an aggregator's consumer a direct aggregator
roles: [emc]
obligation: Ask for and acknowledge a demand response transfer to or from a direct aggregator
section: "9.3.1"
scope: [demand-response]
steps:
  - send: Demand Response Registration Transfer
    from: emc
    as: switch
    with: {AccountNumber: mill, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - check: {consumer: mill, dra: emc}
