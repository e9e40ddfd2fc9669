title: Lose a consumer without objecting
roles: [flex]
obligation: Acknowledge Change Pending
section: "9.3.1"
steps:
  - send: Demand Response Registration Transfer
    from: $new
    as: switch
    with: {AccountNumber: mill, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - {expect: Change Pending, to: flex, with: {ActionType: DR Registration Transfer}}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: $new}
  - check: {consumer: mill, dra: $new}
examples:
  - {name: to an aggregator, new: peak}
  - {name: to direct aggregation, new: emc}
