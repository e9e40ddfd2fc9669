# Reading too-late-to-displace.
title: A request that fails any test displaces nothing
tags: [conflicts]
market: standard
steps:
  - {send: Billing Option Change, from: alpha, as: billing, with: {AccountNumber: bakery, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, ActionDate: +10bd, Postcode: "238802"}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [postcode-matches]}
  - {act: disconnect-involuntary, by: MSSL, account: bakery, date: "+15bd 09:00"}
  - {expect: Change Pending, to: alpha}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: [transfer-after-involuntary]}
  - check: {transaction: billing, outcome: pending}
