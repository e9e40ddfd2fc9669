# Section 3.9, step 2. The change is read as taking 20 business days, so that it can come after the other.
title: A meter option change is refused while a transfer, closure or disconnection is pending
tags: [conflicts]
market: standard
readings: {meter-change-time: 20}
ignore: [Change Pending]
steps:
  - {act: $act, by: MSSL, account: condo, to: $to, date: $date}
  - {send: Meter Option Change, from: alpha, with: {AccountNumber: condo}}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: [$rule]}
examples:
  - {name: before a transfer to a retailer, act: transfer, to: beta, date: +21bd, rule: meter-change-after-transfer}
  - {name: on the day of a transfer to a retailer, act: transfer, to: beta, date: +20bd, rule: meter-change-after-transfer}
  - {name: after a transfer to a retailer, act: transfer, to: beta, date: +19bd, rule: meter-change-after-transfer}
  - {name: before a transfer to the MSSL, act: transfer, to: mssl, date: +21bd, rule: meter-change-after-transfer}
  - {name: on the day of a transfer to the MSSL, act: transfer, to: mssl, date: +20bd, rule: meter-change-after-transfer}
  - {name: after a transfer to the MSSL, act: transfer, to: mssl, date: +19bd, rule: meter-change-after-transfer}
  - {name: before a transfer to EBS, act: transfer, to: ebs, date: +21bd, rule: meter-change-after-transfer}
  - {name: on the day of a transfer to EBS, act: transfer, to: ebs, date: +20bd, rule: meter-change-after-transfer}
  - {name: after a transfer to EBS, act: transfer, to: ebs, date: +19bd, rule: meter-change-after-transfer}
  - {name: before a closure, act: close-account, date: +21bd, rule: meter-change-after-closure}
  - {name: on the day of a closure, act: close-account, date: +20bd, rule: meter-change-after-closure}
  - {name: after a closure, act: close-account, date: +19bd, rule: meter-change-after-closure}
  - {name: before a disconnection, act: disconnect-involuntary, date: +21bd, rule: meter-change-after-disconnection}
  - {name: on the day of a disconnection, act: disconnect-involuntary, date: +20bd, rule: meter-change-after-disconnection}
  - {name: after a disconnection, act: disconnect-involuntary, date: +19bd, rule: meter-change-after-disconnection}
