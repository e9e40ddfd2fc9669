# Section 3.4, step 2, under the other value of reading billing-change-under-ebs.
title: A billing option change can be read as displacing a transfer to EBS
tags: [conflicts]
market: standard
readings: {billing-change-under-ebs: terminate}
steps:
  - {send: Consumer Transfer, from: alpha, as: leave, with: {AccountNumber: bakery, NewSupplierId: ebs, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Billing Option Change, from: alpha, with: {AccountNumber: bakery, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $accepted}
  - {expect: Transaction Terminated Notification, to: alpha, about: leave, if: $accepted}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: earlier, date: +19bd, rules: [billing-change-after-return-to-ebs]}
  - {name: the same day, date: +20bd, accepted: true}
  - {name: later, date: +21bd, accepted: true}
