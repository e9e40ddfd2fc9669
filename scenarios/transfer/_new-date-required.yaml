# Opening steps: Beta's transfer of the bakery has just been sent New Date Required.
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +1bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: +1bd
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: New Date Required, to: beta}
