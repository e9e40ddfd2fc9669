# Section 3.1, step 2. A new supplier that is not the sender breaks a second rule too.
title: The new supplier must be an active participant that supplies
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, NewSupplierId: $new, BillingOption: RCB, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules}
examples:
  - {name: unknown, new: "9309999999", rules: [new-supplier-known, new-supplier-is-sender]}
  - {name: an aggregator, new: flex, rules: [new-supplier-known, new-supplier-is-sender]}
  - {name: inactive, new: dormant, rules: [new-supplier-active, new-supplier-is-sender]}
