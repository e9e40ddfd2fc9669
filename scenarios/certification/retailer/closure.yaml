title: Close an account as early as possible
roles: {alpha: [MPR, NMPR]}
obligation: Ask for an account closure
section: "3.2"
steps:
  - send: Account Closure
    from: alpha
    as: closure
    with: {AccountNumber: gym, ActionDate: +7bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
