# Section 3.1, step 2: an SRLP meter is read the day before a transfer, so that must be a business day
# or its scheduled read. A transfer to EBS must itself be on a business day. Self read lifts both.
# In 2025, 15 and 22 March are Saturdays, and Mon 31 March is Hari Raya Puasa. The stall is read on the 15th.
title: Someone must be able to read the meter
tags: [transfer]
market:
  base: standard
  consumers:
    - {account: "9302000003", alias: stall, name: Market Stall, postcode: "050335", supplier: alpha, meter: SRLP, read_day: 15}
start: 2025-03-03
ignore: [Change Pending]
steps:
  - {send: Consumer Transfer, from: $sender, with: {AccountNumber: stall, NewSupplierId: $new, ActionDate: $date, SelfReadOption: $self_read}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: a Saturday follows a business day, sender: beta, date: 2025-03-22, accepted: true}
  - {name: a Sunday does not, sender: beta, date: 2025-03-23, rules: [transfer-read-day]}
  - {name: nor does a Monday, sender: beta, date: 2025-03-24, rules: [transfer-read-day]}
  - {name: nor the day after a holiday, sender: beta, date: 2025-04-01, rules: [transfer-read-day]}
  - {name: a Monday with self read, sender: beta, date: 2025-03-24, self_read: X, accepted: true}
  - {name: the Sunday after the scheduled read, sender: beta, date: 2025-03-16, accepted: true}
  - {name: two days after the scheduled read, sender: beta, date: 2025-03-17, rules: [transfer-read-day]}
  - {name: to the MSSL on a Monday, sender: alpha, new: mssl, date: 2025-03-24, rules: [transfer-read-day]}
  - {name: to EBS on a Monday, sender: alpha, new: ebs, date: 2025-03-24, accepted: true}
  - {name: to EBS on a Saturday, sender: alpha, new: ebs, date: 2025-03-22, rules: [regulated-business-day]}
  - {name: to EBS on a holiday, sender: alpha, new: ebs, date: 2025-03-31, rules: [regulated-business-day]}
  - {name: to EBS after the scheduled read, sender: alpha, new: ebs, date: 2025-03-16, rules: [regulated-business-day]}
  - {name: to EBS on a Saturday with self read, sender: alpha, new: ebs, date: 2025-03-22, self_read: X, accepted: true}
