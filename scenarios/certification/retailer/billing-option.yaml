title: Move a business to split billing as early as possible
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a billing option change
section: "3.4"
scope: [businesses]
steps:
  - send: Billing Option Change
    from: alpha
    as: change
    with: {AccountNumber: gym, BillingOption: SB, ActionDate: +1bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: change.action_date
  - check: {consumer: gym, billing: SB}
