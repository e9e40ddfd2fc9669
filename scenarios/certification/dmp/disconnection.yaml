title: Be disconnected as early as possible
roles: [plant]
obligation: Ask for a voluntary temporary disconnection
section: "3.3"
steps:
  - send: Temporary Disconnection Voluntary
    from: plant
    as: pause
    with: {ActionDate: +7bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: pause}
  - advance: pause.action_date
  - check: {consumer: plant, electricity: disconnected-voluntary}
