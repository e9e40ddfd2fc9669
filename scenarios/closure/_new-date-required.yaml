# Opening steps: the EMC acknowledged a DMP's closure too late, and has just been sent New Date Required.
steps:
  - {send: Account Closure, from: plant, as: closure, with: {AccountNumber: plant, ActionDate: "+10bd 14:30"}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - advance: "+10bd 15:00"
  - check: {consumer: plant, status: active}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - {expect: New Date Required, to: emc, about: closure}
