# Sections 3.1 and 4.1, and reading rejected-id.
title: Whether a rejected request uses up its id
tags: [messages]
market: standard
readings: {rejected-id: $reading}
steps:
  - {send: Consumer Transfer, from: beta, with: {TransactionId: "9300000002:000777", AccountNumber: clinic, ActionDate: +10bd, Postcode: $postcode}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: fail}}
  - {send: Consumer Transfer, from: beta, with: {TransactionId: "9300000002:000777", AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: used by a wrong postcode, reading: used, postcode: "000001", rules: [transaction-id-unique]}
  - {name: used by an empty postcode, reading: used, postcode: "", rules: [transaction-id-unique]}
  - {name: free, reading: free, postcode: "000001", accepted: true}
