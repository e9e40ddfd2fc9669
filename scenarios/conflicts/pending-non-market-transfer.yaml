# Section 3.1, step 2. Reading two-account-numbers: conflicts go by the consumer, whichever number is quoted.
title: A second retailer asks for a consumer that is leaving the regulated tariff
tags: [conflicts]
market: standard
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, as: first, with: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {send: $message, from: alpha, with: $fields}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: [transfer-after-non-market]}
  - check: {transaction: first, outcome: pending}
examples:
  - {name: earlier, message: Non Market to Market Consumer Transfer, fields: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +39d}}
  - {name: on the same day, message: Non Market to Market Consumer Transfer, fields: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +40d}}
  - {name: later, message: Non Market to Market Consumer Transfer, fields: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +41d}}
  - {name: by its MSSL number, message: Consumer Transfer, fields: {AccountNumber: florist, ActionDate: +40bd+1d}}
