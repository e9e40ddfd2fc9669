title: Have a business disconnected as early as possible
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a voluntary temporary disconnection
section: "3.3"
scope: [businesses]
steps:
  - send: Temporary Disconnection Voluntary
    from: alpha
    as: pause
    with: {AccountNumber: gym, ActionDate: +7bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: pause.action_date
  - check: {consumer: gym, supplier: alpha, electricity: disconnected-voluntary}
