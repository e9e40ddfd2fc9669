title: Move a consumer to another of its own load facilities
roles: [flex]
obligation: Ask for a load transfer, and acknowledge its completion
section: "9.3.1"
scope: [load-transfers]
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: move
    with: {AccountNumber: mill, RequestType: LTF, LoadFacility: FLEX-2, ActionDate: +15bd}
    require: {LoadFacility: FLEX-2}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: move.action_date
  - {expect: Change Complete, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - check: {consumer: mill, dra: flex, load_facility: FLEX-2}
