# Section 3.1, step 2: an AMI meter needs no visit, but the test on transfers to EBS names no meter.
title: An AMI transfer may fall on a Sunday, unless it goes to EBS
tags: [transfer]
market: standard
start: 2025-03-03
ignore: [Change Pending]
steps:
  - {send: Consumer Transfer, from: $sender, with: {AccountNumber: bakery, NewSupplierId: $new, ActionDate: 2025-03-23}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: to a retailer, sender: beta, new: beta, accepted: true}
  - {name: to the MSSL, sender: alpha, new: mssl, accepted: true}
  - {name: to EBS, sender: alpha, new: ebs, rules: [regulated-business-day]}
