# Section 3.8, steps 3 and 4, and section 4.8.3.
title: A special read comes on the next business day, and is acknowledged whether or not it succeeded
tags: [data, special-read]
readings: {special-read: $days}
steps:
  - {act: fail-read, account: flat, reason: $reason, if: $reason}
  - {send: Special Read, from: alpha, as: read, with: {AccountNumber: flat}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: +${days}bd 00:00:00
  - {expect: Reading Data, absent: true}
  - advance: +1s
  - {expect: Reading Data, to: alpha, about: read, with: {AccountNumber: flat, ReadingRemarks: $remarks, ReasonofFailure: $reason}}
  - check: {transaction: read, awaited: [alpha]}
  - {send: Transaction Acknowledgement, from: alpha, about: read}
  - check: {transaction: read, state: completed}
examples:
  - {name: read, days: 1, remarks: Success}
  - {name: not read, days: 1, remarks: Failure, reason: Premises locked}
  - {name: read after three business days, days: 3, remarks: Success}
