title: Lose a direct aggregator to an aggregator, and go on supplying it
roles: [emc]
obligation: Ask for and acknowledge a demand response transfer to or from a direct aggregator
section: "9.3.1"
scope: [demand-response]
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: switch
    with: {AccountNumber: refinery, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {expect: Change Pending, to: emc, with: {ActionType: DR Registration Transfer}}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: flex}
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - check: {consumer: refinery, supplier: emc, dra: flex}
