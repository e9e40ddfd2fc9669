# Section 3.1, step 2. In 2025, 15 March, 22 March and 19 April are Saturdays. The barber is read on the 15th.
title: Leaving the regulated tariff with SRLP needs a reading the day before
tags: [non-market]
market:
  base: standard
  consumers:
    - {account: "9302000004", ebs_account: "8902000004", alias: barber, name: Lane Barber, postcode: "199020", supplier: ebs, meter: SRLP, read_day: 15}
start: 2025-03-03
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, with: {EBSAccountNumber: barber, MeterOption: $meter, ActionDate: $date, SelfReadOption: $self_read}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: a Saturday, meter: SRLP, date: 2025-03-22, accepted: true}
  - {name: a Sunday, meter: SRLP, date: 2025-03-23, rules: [transfer-read-day]}
  - {name: a Sunday with self read, meter: SRLP, date: 2025-03-23, self_read: X, accepted: true}
  - {name: the Sunday after the scheduled read, meter: SRLP, date: 2025-03-16, accepted: true}
  - {name: a Sunday with AMI, meter: AMI, date: 2025-04-20, accepted: true}
