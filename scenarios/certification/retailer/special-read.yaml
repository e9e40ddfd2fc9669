title: Ask for a special read
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a special read, and acknowledge the reading
section: "3.8"
scope: [homes, srlp]
steps:
  - {send: Special Read, from: alpha, as: read, with: {AccountNumber: flat}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {act: fail-read, account: flat, if: $locked_out}
  - advance: read.action_date
  - {expect: Reading Data, to: alpha, about: read, with: {ReadingRemarks: $remarks}}
  - {send: Transaction Acknowledgement, from: alpha, about: read}
  - check: {consumer: flat, supplier: alpha}
examples:
  - {name: the meter is read, remarks: Success}
  - {name: the read fails, remarks: Failure, locked_out: true}
