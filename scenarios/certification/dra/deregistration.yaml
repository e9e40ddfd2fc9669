title: De-register a consumer as early as possible
roles: [flex]
obligation: De-register a consumer, and acknowledge its completion
section: "9.3.3"
steps:
  - send: Demand Response De-Registration
    from: flex
    as: exit
    with: {AccountNumber: mill, ActionDate: +8d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: exit.action_date
  - {expect: Change Complete, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: exit}
  - check: {consumer: mill, dra: null}
