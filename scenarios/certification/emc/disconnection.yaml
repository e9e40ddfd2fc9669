title: Have a DMP disconnected as early as possible
roles: [emc]
obligation: Ask for a voluntary temporary disconnection
section: "3.3"
steps:
  - send: Temporary Disconnection Voluntary
    from: emc
    as: pause
    with: {AccountNumber: plant, ActionDate: +7bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - advance: pause.action_date
  - check: {consumer: plant, supplier: emc, electricity: disconnected-voluntary}
