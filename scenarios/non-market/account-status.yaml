# Section 3.1, step 2.
title: Leaving the regulated tariff needs an open account that is not cut off
tags: [non-market]
market:
  base: standard
  consumers:
    - {account: "9302000008", ebs_account: "8902000008", alias: old-shop, name: Former Shop, postcode: "389390", supplier: ebs, status: inactive}
    - {account: "9302000009", ebs_account: "8902000009", alias: new-shop, name: Future Shop, postcode: "828761", supplier: ebs, status: pending}
    - {account: "9302000010", ebs_account: "8902000010", alias: dark-shop, name: Unlit Shop, postcode: "730306", supplier: ebs, electricity: disconnected-involuntary}
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, with: {EBSAccountNumber: $consumer, MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: pending, consumer: new-shop, accepted: true}
  - {name: closed, consumer: old-shop, rules: [transfer-account-open]}
  - {name: cut off, consumer: dark-shop, rules: [transfer-not-cut-off]}
