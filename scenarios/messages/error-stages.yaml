# Reading error-codes. Each row mends the fault that the row before was told of.
title: Only the first stage that fails is reported
tags: [messages]
market: standard
steps:
  - {send: Consumer Transfer, from: gamma, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: clinic, ActionDate: +10bd, UserId: $user, BillingOption: $billing, Postcode: $postcode}}
  - {expect: Validation Acknowledgement, to: beta, error: [$error], rule: [$rule]}
examples:
  - {name: mandatory, user: "", billing: CB, postcode: "000001", error: FAILED MANDATORY VALIDATION, rule: mandatory}
  - {name: unrecognised, billing: CB, postcode: "000001", error: UNRECOGNISED VALUE, rule: field-value}
  - {name: business, postcode: "000001", error: FAILED BUSINESS VALIDATION, rule: postcode-matches}
  - {name: conflict, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: transfer-after-transfer}
