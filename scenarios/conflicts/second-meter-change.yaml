# Section 3.9, step 2. The second takes effect on the day of the first, or later if it is sent later.
title: A meter option change is refused while another is pending
tags: [conflicts]
market: standard
readings: {meter-change-time: 5}
steps:
  - {send: Meter Option Change, from: alpha, with: {AccountNumber: condo, MeterOption: SRLP}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: $wait
  - {send: Meter Option Change, from: alpha, with: {AccountNumber: condo, MeterOption: SRLP}}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: [meter-change-after-meter-change]}
examples:
  - {name: on the same day, wait: +1h}
  - {name: later, wait: +1bd}
