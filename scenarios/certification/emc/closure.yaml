title: Close a DMP's account as early as possible
roles: [emc]
obligation: Ask for an account closure
section: "3.2"
steps:
  - send: Account Closure
    from: emc
    as: closure
    with: {AccountNumber: plant, ActionDate: +7bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - advance: closure.action_date
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - check: {consumer: plant, status: inactive}
