steps:
  - {send: Special Read, from: alpha, as: read, with: {AccountNumber: flat}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {act: fail-read, account: flat, if: $locked_out}
  - advance: read.action_date
  - {expect: Reading Data, to: alpha, about: read, with: {ReadingRemarks: $remarks}}
  - {send: Transaction Acknowledgement, from: alpha, about: read}
  - check: {consumer: flat, supplier: alpha}
